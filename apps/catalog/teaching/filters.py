"""Which rows the table shows, and in what order."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.catalog.pickers import NOT_IN_TERM, Picker
from apps.catalog.searching import matches, natural_order
from apps.catalog.teaching.sheet import COLUMNS, Row, Sheet
from apps.catalog.wording import describe_listing

SHOWN = {
    "": _("All sections"),
    "no-lecturer": _("Without a lecturer"),
    "pool": _("With a pool"),
    "no-group": _("Without a group"),
    "no-such-room": _("Without a room of their type"),
}


def _one_of(label: Any, widget: forms.Widget | None = None) -> forms.TypedChoiceField:
    errors = {"invalid_choice": NOT_IN_TERM}
    return forms.TypedChoiceField(
        label=label, coerce=int, required=False, widget=widget, error_messages=errors
    )


class FilterForm(forms.Form):
    """A filter that cannot be read says so, and filters nothing."""

    q = forms.CharField(label=_("Search"), required=False, max_length=200, widget=forms.SearchInput)
    lecturer = _one_of(_("Taught by"), Picker({"data-hint": _("Anyone")}))
    group = _one_of(_("Attended by"), Picker({"data-hint": _("Any group")}))
    programme = _one_of(_("Programme"))
    year = _one_of(_("Year"))
    show = forms.ChoiceField(label=_("Show"), required=False, choices=SHOWN)
    sort = forms.CharField(required=False, widget=forms.HiddenInput)

    def __init__(self, query: QueryDict, sheet: Sheet) -> None:
        super().__init__(query)
        self.sheet = sheet
        years = sorted({course.year for course in sheet.courses.values() if course.year})
        self._offer("lecturer", [(one.pk, one.name) for one in sheet.lecturers])
        self._offer("group", [(pk, group.name) for pk, group in sheet.groups.items()])
        self._offer("programme", list(sheet.term.programmes.values_list("pk", "name")))
        self._offer("year", [(year, str(year)) for year in years])
        self.is_valid()

    def _offer(self, name: str, choices: list[tuple[int, str]]) -> None:
        if choices or self.data.get(name):
            self.fields[name].choices = [("", gettext("All")), *choices]  # type: ignore[attr-defined]
        else:
            del self.fields[name]

    @property
    def narrows(self) -> bool:
        return any(value for name, value in self.cleaned_data.items() if name != "sort")

    @property
    def order(self) -> tuple[str, bool]:
        """The column, and whether it descends."""
        sort = self.cleaned_data.get("sort", "")
        column = sort.removeprefix("-")
        return (column, sort != column) if column in COLUMNS else ("course", False)

    def rows(self) -> list[Row]:
        tests = list(self._tests())
        return self.in_order(row for row in self.sheet.rows.values() if all(test(row) for test in tests))

    def in_order(self, rows: Iterable[Row]) -> list[Row]:
        column, descending = self.order
        codes = {pk: natural_order(course.code) for pk, course in self.sheet.courses.items()}
        rows = sorted(rows, key=lambda row: (codes[row.course.pk], row.course.pk, natural_order(row.name)))
        keys: dict[str, Callable[[Row], Any]] = {
            "course": lambda row: codes[row.course.pk],
            "credits": lambda row: row.credits,
            "pattern": lambda row: (sum(row.meetings.minutes), row.meetings),
            "size": self.sheet.size_of,
        }
        key = keys.get(column, lambda row: (not row.cells[column], natural_order(row.cells[column])))
        return sorted(rows, key=key, reverse=descending)

    def _tests(self) -> Iterator[Callable[[Row], bool]]:
        wanted, sheet = self.cleaned_data, self.sheet
        if wanted.get("lecturer"):
            name = next(one.name for one in sheet.lecturers if one.pk == wanted["lecturer"])
            yield lambda row: name in row.lecturers or name in row.pool
        if wanted.get("group"):
            sharing = sheet.groups_sharing(sheet.groups[wanted["group"]].name)
            yield lambda row: not sharing.isdisjoint(row.groups)
        if wanted.get("programme"):
            yield lambda row: row.course.programme == wanted["programme"]
        if wanted.get("year"):
            yield lambda row: row.course.year == wanted["year"]
        match wanted.get("show"):
            case "no-lecturer":
                yield lambda row: not (row.lecturers or row.pool)
            case "pool":
                yield lambda row: bool(row.pool)
            case "no-group":
                yield lambda row: not row.groups
            case "no-such-room":
                yield sheet.lacks_room
        if wanted.get("q"):
            yield lambda row: matches(wanted["q"], *_searched(row))


def _searched(row: Row) -> list[str]:
    joint = map(describe_listing, row.also_listed_as)
    return [
        str(row),
        row.course.name,
        *joint,
        row.room.type,
        *row.lecturers,
        *row.pool,
        *row.groups,
        *row.tags,
    ]
