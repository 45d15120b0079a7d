"""A release, or any view of it, as a file."""

from collections.abc import Callable
from typing import NamedTuple

from django.utils.translation import gettext as _

from apps.publishing.addresses import slug_of
from apps.publishing.exports.boards import PAGES, Job
from apps.publishing.exports.calendar import calendar_warnings, write_calendar
from apps.publishing.exports.fonts import font_warnings
from apps.publishing.exports.pdf import write_pdf
from apps.publishing.exports.rows import write_csv, write_json
from apps.publishing.exports.workbook import write_workbook
from apps.publishing.models import Release
from apps.publishing.selections import Filters, select
from scheduler.errors import InputError
from scheduler.language import any_of
from scheduler.timetable import Timetable


class Export(NamedTuple):
    content: bytes
    content_type: str
    filename: str


class Format(NamedTuple):
    content_type: str
    write: Callable[[Job], bytes]


FORMATS = {
    "pdf": Format("application/pdf", write_pdf),
    "xlsx": Format("application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", write_workbook),
    "ics": Format("text/calendar; charset=utf-8", write_calendar),
    "csv": Format("text/csv; charset=utf-8", write_csv),
    "json": Format("application/json", write_json),
}
SLOW_FORMATS = ("pdf", "xlsx")


def export(release: Release, format: str, filters: Filters | None = None, *, pages: str = "") -> Export:
    """The same arguments give the same bytes. Raises InputError for an unknown format, filter or name.

    `filters` is as for `select`. `pages` asks a PDF or a workbook for one grid per group, lecturer, room
    and so on.
    """
    job, filename = describe_export(release, format, filters, pages)
    content_type, write = FORMATS[format]
    return Export(write(job), content_type, filename)


def describe_export(release: Release, format: str, filters: Filters | None, pages: str) -> tuple[Job, str]:
    """What is to be written, and the file's name."""
    for place, value, known in (("format", format, FORMATS), ("pages", pages or PAGES[0], PAGES)):
        if value not in known:
            raise InputError.at(place, _("must be %(choices)s") % {"choices": any_of(known)})
    selection = select(release.snapshot, filters or {})
    name = slug_of(f"{release.term_name} {selection.view.title if selection.names else ''} {pages}")
    return Job(release, selection, pages), f"{name or 'timetable'}.{format}"


def export_warnings(timetable: Timetable) -> list[str]:
    """Whatever any export of this timetable would warn of."""
    return [*font_warnings(timetable), *calendar_warnings(timetable)]
