"""One form field for each column, which cells and the plain forms share."""

from collections.abc import Iterable
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.catalog.models import Section
from apps.catalog.pickers import NamePicker, read_names
from apps.catalog.record_checks import limits_of
from apps.catalog.record_form import Conflict
from apps.catalog.teaching.notation import read_pattern, read_room_need, read_section_names
from apps.catalog.teaching.sections import Refused
from apps.catalog.teaching.sheet import COLUMNS, Row, Sheet
from scheduler.fields import LONGEST_NAME

# The suggestions that a column's picker offers, and whether it takes many.
SOURCES = {
    "course": ("course-names", False),
    "lecturers": ("lecturer-names", True),
    "pool": ("lecturer-names", True),
    "groups": ("group-names", True),
    "room": ("room-names", False),
    "tags": ("tag-names", True),
}
HELP = {
    "pattern": _("The periods of each meeting, such as 2+1. Leave it empty to follow the credits."),
    "lecturers": _("All of them teach every meeting."),
    "pool": _("A pool of lecturers, from which the solver chooses one."),
    "size": _("Leave it empty to add up the groups."),
    "room": _("A type of room, or “No room”. Leave it empty for any room."),
    "tags": _("Words of your own, by which a rule can pick out sections."),
}
BULK_COLUMNS = [column for column in COLUMNS if column not in ("course_name", "name")]


class CreditsField(forms.DecimalField):
    def to_python(self, value: Any) -> Any:
        return super().to_python(value.replace(",", ".") if isinstance(value, str) else value)


class ReadField(forms.CharField):
    """Text that `read` turns into the column's value."""

    def __init__(self, read: Any, **options: Any) -> None:
        super().__init__(required=False, **options)
        self.read = read

    def clean(self, value: Any) -> Any:
        return self.read(super().clean(value))


def field_for(column: str, sheet: Sheet) -> forms.Field:
    options: dict[str, Any] = {"label": COLUMNS[column], "help_text": HELP.get(column, "")}
    if column in SOURCES:
        source, many = SOURCES[column]
        options["widget"] = NamePicker(source, many=many)
    if column in (limits := limits_of(Section)):
        options["min_value"], options["max_value"] = limits[column]
        options["widget"] = forms.TextInput({"inputmode": "decimal", "autocomplete": "off"})
    match column:
        case "credits":
            return CreditsField(decimal_places=2, **options)
        case "size":
            return forms.IntegerField(required=False, **options)
        case "pattern":
            return ReadField(read_pattern, **options)
        case "room":
            return ReadField(lambda text: read_room_need(text, sheet.room_types), **options)
        case "lecturers" | "pool":
            return ReadField(read_names, **options)
        case "groups":
            return ReadField(
                lambda text: read_names(text, [one.name for one in sheet.groups.values()]), **options
            )
        case "tags":
            return ReadField(lambda text: read_names(text, sheet.tags), **options)
    return forms.CharField(max_length=LONGEST_NAME, required=column != "course_name", **options)


class ColumnsForm(forms.Form):
    def __init__(self, *args: Any, sheet: Sheet, columns: Iterable[str], **options: Any) -> None:
        super().__init__(*args, **options)
        self.sheet, self.columns = sheet, list(columns)
        self.fields.update({column: field_for(column, sheet) for column in self.columns})

    @property
    def values(self) -> dict[str, Any]:
        return {column: self.cleaned_data[column] for column in self.columns}

    def show_refusals(self, refused: Refused, *, naming: bool = False) -> None:
        for refusal in refused.refusals[:10]:
            row = self.sheet.rows.get(refusal.section or 0)
            cause = f"{row}: {refusal.cause}" if naming else refusal.cause
            self.add_error(refusal.column if refusal.column in self.fields else None, cause)

    def resend(self, name: str, value: str) -> None:
        """Gives a hidden field the value with which the form is sent next."""
        self.data = {**{key: self.data[key] for key in self.data}, name: value}


class AddForm(ColumnsForm):
    prefix = "add"

    def __init__(self, *args: Any, sheet: Sheet) -> None:
        super().__init__(
            *args, sheet=sheet, columns=["course", "course_name", "name", "credits", "lecturers", "groups"]
        )
        self.fields["name"] = ReadField(read_section_names, label=_("Sections"), max_length=1000)
        self.fields["credits"].required = False
        self.fields["lecturers"].help_text = ""
        hints = {
            "course": gettext("Code"),
            "course_name": gettext("For a new course"),
            "name": gettext("A, or A-D"),
        }
        for column, hint in hints.items():
            self.fields[column].widget.attrs |= {
                "placeholder": hint,
                "data-hint": hint,
                "autocomplete": "off",
            }


class SectionForm(ColumnsForm):
    version = forms.IntegerField(widget=forms.HiddenInput)
    conflict: Conflict | None = None

    def __init__(self, *args: Any, sheet: Sheet, row: Row | None) -> None:
        columns = [column for column in COLUMNS if column != "course_name"]
        initial = {**row.cells, "version": row.version} if row else {}
        super().__init__(*args, sheet=sheet, columns=columns, initial=initial)


class BulkForm(ColumnsForm):
    def __init__(self, *args: Any, sheet: Sheet, column: str) -> None:
        super().__init__(*args, sheet=sheet, columns=[column])
        self.column = column
        if SOURCES.get(column, ("", False))[1]:
            ways = {
                "replace": gettext("Replace what they have"),
                "add": gettext("Add to what they have"),
                "remove": gettext("Take away from what they have"),
            }
            self.fields["way"] = forms.ChoiceField(
                label=gettext("How"), choices=ways, initial="replace", widget=forms.RadioSelect
            )

    def values_for(self, row: Row) -> dict[str, Any]:
        value = self.cleaned_data[self.column]
        if self.cleaned_data.get("way") == "add":
            value = [*getattr(row, self.column), *value]
        elif self.cleaned_data.get("way") == "remove":
            going = {name.casefold() for name in value}
            value = [name for name in getattr(row, self.column) if name.casefold() not in going]
        return {self.column: value}
