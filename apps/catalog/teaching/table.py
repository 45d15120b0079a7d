"""What the table's templates show."""

import json
from collections.abc import Iterable
from typing import Any, NamedTuple

from django.urls import reverse
from django.utils.safestring import SafeString
from django.utils.translation import gettext

from apps.catalog.pickers import repeat_html, suggestions
from apps.catalog.searching import natural_order
from apps.catalog.teaching.filters import FilterForm
from apps.catalog.teaching.forms import SOURCES
from apps.catalog.teaching.loads import MEASURES, Load, list_loads, measure_of
from apps.catalog.teaching.notation import RoomNeed
from apps.catalog.teaching.sheet import COLUMNS, Row, Sheet
from scheduler.language import all_of

BADGE = '<span class="load {}" data-load-of="{}">{}</span>'


class Heading(NamedTuple):
    column: str
    label: str
    source: str
    many: bool
    sorted: str  # for aria-sort
    sort: str  # what its link sorts by


def list_headings(filters: FilterForm) -> list[Heading]:
    by, descending = filters.order
    direction = "descending" if descending else "ascending"
    return [
        Heading(
            column,
            str(label),
            *SOURCES.get(column, ("", False)),
            sorted=direction if column == by else "",
            sort=f"-{column}" if column == by and not descending else column,
        )
        for column, label in COLUMNS.items()
    ]


def describe_rows(sheet: Sheet, rows: Iterable[Row]) -> dict[str, Any]:
    """The context of rows.html, loads.html and suggestions."""
    measure = measure_of(sheet.term)
    loads = list_loads(sheet, measure)
    address = reverse("catalog:teaching", args=[sheet.term.pk])
    lines = [
        {
            "pk": str(row.pk),
            "label": str(row),
            "url": f"{address}{row.pk}/",
            "cells": row.cells,
            "meetings": str(row.meetings),
            "joint": all_of(listing.key for listing in row.also_listed_as),
            "lecturers": [
                (name, repeat_html(BADGE, [loads[name].badge_values]))
                for name in row.lecturers
                if name in loads
            ],
            "size": str(sheet.size_of(row) or ""),
            "lacks_room": sheet.lacks_room(row),
        }
        for row in rows
    ]
    return {
        "lines": lines,
        "loads": _load_items(loads.values(), address),
        "measure": MEASURES[measure],
        "suggestions": _suggestions(sheet, loads),
    }


def _load_items(loads: Iterable[Load], address: str) -> SafeString:
    # A template takes several times as long over 500 lecturers, and this is sent after every save.
    return repeat_html(
        '<li><a href="{}?lecturer={}">{}</a>' + BADGE + "<small>{}</small></li>",
        ((address, load.lecturer.pk, load.lecturer.name, *load.badge_values, load.remark) for load in loads),
    )


def _suggestions(sheet: Sheet, loads: dict[str, Load]) -> list[SafeString]:
    courses = sorted(sheet.courses.values(), key=lambda course: natural_order(course.code))
    rooms = [gettext("Any room"), *sheet.room_types, str(RoomNeed(False))]
    return [
        suggestions("course-names", ((course.code, course.name) for course in courses)),
        suggestions("lecturer-names", ((one.name, loads[one.name].figure) for one in sheet.lecturers)),
        suggestions("group-names", ((group.name, "") for group in sheet.groups.values())),
        suggestions("room-names", ((name, "") for name in rooms)),
        suggestions("tag-names", ((tag, "") for tag in sheet.tags)),
    ]


def script_words() -> str:
    """What the modules in static/js/teaching say."""
    words = {
        "saving": gettext("Saving…"),
        "saved": gettext("Saved."),
        "undone": gettext("Undone."),
        "unsaved": gettext("The marked cells are not saved."),
        "failed": gettext("This could not be saved. Check that you are online and still signed in."),
        "again": gettext("Try again"),
        "discard": gettext("Discard"),
        "rule": gettext("Open the rule"),
        "editing": gettext("%(column)s of %(section)s"),
    }
    return json.dumps(words)
