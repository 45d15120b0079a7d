"""One form field for each column, which cells and the plain forms share."""

import re
from collections.abc import Iterable
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.catalog.changes import stale_edit
from apps.catalog.lengths import read_lengths
from apps.catalog.models import Section
from apps.catalog.pickers import NamePicker, read_names
from apps.catalog.record_checks import limits_of
from apps.catalog.record_rows import read_stored
from apps.catalog.searching import fold, name_key
from apps.catalog.teaching.notation import read_listings, read_room_need, read_section_names, write_listings
from apps.catalog.teaching.renames import NAMED_BY, Followed, Renames
from apps.catalog.teaching.sections import LINKS, Refused
from apps.catalog.teaching.sheet import COLUMNS, Row, Sheet
from apps.catalog.wording import describe_listed_time
from apps.submissions.merging import Inputs, MergingForm, read_inputs, write_inputs
from scheduler.fields import LONGEST_NAME
from scheduler.language import all_of
from scheduler.records import ListedTime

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
    "pattern": _(
        "In periods, such as 2+1, or in minutes, such as 100 min or 3 x 50. "
        "Leave it empty to follow the credits, or write “none” for a thesis."
    ),
    "lecturers": _("All of them teach every meeting."),
    "pool": _("A pool of lecturers, from which the solver chooses one."),
    "size": _("Leave it empty to add up the groups."),
    "room": _("A type of room, or “No room”. Leave it empty for any room."),
    "tags": _("Words of your own, by which a rule can pick out sections."),
}
RARE_FIELDS = ("also_listed_as", "listed_times")  # in a section's form, and no columns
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
            return ReadField(read_lengths, **options)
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
    """Bind it while the term is held. The names that were sent are then replaced by today's."""

    as_of = forms.IntegerField(widget=forms.HiddenInput, required=False, min_value=0, max_value=2**63 - 1)

    def __init__(self, *args: Any, sheet: Sheet, columns: Iterable[str], **options: Any) -> None:
        super().__init__(*args, **options)
        self.sheet, self.columns = sheet, list(columns)
        self.fields.update({column: field_for(column, sheet) for column in self.columns})
        self.initial["as_of"] = sheet.as_of
        self.doubts: dict[str, Followed] = {}
        self.people = [column for column in self.columns if column in LINKS]
        for column in self.people:
            # The names that are meant to be new. The picker sends one for each that it marks so.
            self.fields[f"{column}-new"] = forms.Field(widget=forms.MultipleHiddenInput, required=False)
        if self.is_bound:
            self._follow_renames()

    def _follow_renames(self) -> None:
        try:
            as_of = self.fields["as_of"].clean(self["as_of"].data)
        except forms.ValidationError:
            as_of = 0
        self.renames, sent = Renames(self.sheet.term, as_of), read_inputs(self.data)
        for column in NAMED_BY.keys() & self.columns:
            followed = self.renames.follow(column, self[column].data or "")
            sent[self.add_prefix(column)] = [followed.text]
            if followed.doubt:
                self.doubts[column] = followed
        self.data = write_inputs(sent | {self.add_prefix("as_of"): [str(self.sheet.as_of)]})

    def clean(self) -> None:
        for column in self.people:
            self.ask_about_new_names(column)
        for column, followed in self.doubts.items():
            if self[column].data == followed.text:  # a merge may have replaced it
                self.add_error(column, followed.doubt)

    def list_new_names(self, column: str) -> list[str]:
        known = set(map(name_key, self._known_names(column)))
        return [name for name in self.cleaned_data.get(column, []) if name_key(name) not in known]

    def _known_names(self, column: str) -> list[str]:
        records = self.sheet.groups.values() if column == "groups" else self.sheet.lecturers
        return [record.name for record in records]

    def ask_about_new_names(self, column: str) -> None:
        """Part of a known name is more often that name than a new one, so it is added when sent twice."""
        meant, unknown = self.cleaned_data[f"{column}-new"] or [], self.list_new_names(column)
        for name in unknown:
            fuller = [other for other in self._known_names(column) if _begins_words(name, other)]
            if fuller and name not in meant:
                question = gettext(
                    "This term has no “%(name)s”, but it has %(others)s. "
                    "Correct the name, or send the form again to add it as new."
                )
                self.add_error(column, question % {"name": name, "others": all_of(fuller[:3])})
        self.data = write_inputs(read_inputs(self.data) | {self.add_prefix(f"{column}-new"): unknown})

    @property
    def values(self) -> dict[str, Any]:
        return {column: self.cleaned_data[column] for column in self.columns}

    def show_refusals(self, refused: Refused, *, naming: bool = False) -> None:
        for refusal in refused.refusals[:10]:
            row = self.sheet.rows.get(refusal.section or 0)
            cause = f"{row}: {refusal.cause}" if naming else refusal.cause
            self.add_error(refusal.column if refusal.column in self.fields else None, cause)


def _begins_words(typed: str, name: str) -> bool:
    words = re.findall(r"\w+", fold(name))
    parts = re.findall(r"\w+", fold(typed))
    return bool(parts) and all(any(word.startswith(part) for word in words) for part in parts)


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


class SectionForm(ColumnsForm, MergingForm):
    def __init__(self, *args: Any, sheet: Sheet, row: Row | None) -> None:
        columns = [column for column in COLUMNS if column != "course_name"]
        super().__init__(*args, sheet=sheet, columns=columns, initial=dict(row.cells) if row else {})
        self.row, self.merges = row, row is not None
        self.unmerged = tuple(self.fields.keys() - columns)
        self.fields["also_listed_as"] = ReadField(
            read_listings,
            label=_("Also listed as"),
            help_text=_(
                "For a class that is taught under several names. "
                "Write each on its own line as a code, a section and a name, such as PH101; A; Optics."
            ),
            initial=write_listings(row.also_listed_as) if row else "",
            max_length=10_000,
            widget=forms.Textarea({"rows": 2}),
        )
        if row and row.listed_times:
            self.fields["listed_times"] = _listed_times_field(row)

    @property
    def values(self) -> dict[str, Any]:
        rare = {name: self.cleaned_data[name] for name in RARE_FIELDS if name in self.fields}
        return super().values | rare

    @property
    def folded(self) -> bool:
        """Most sections have one name, and their form does not ask for more."""
        return not (self["also_listed_as"].value() or self.has_error("also_listed_as"))

    def read_original(self) -> Inputs | None:
        """A rename is no change to the section."""
        original = super().read_original()
        return original and {
            column: [self.renames.follow(column, text).text for text in texts]
            for column, texts in original.items()
        }

    def explain_conflict(self) -> str:
        assert self.row is not None
        return str(stale_edit(Section(pk=self.row.pk)))


def _listed_times_field(row: Row) -> forms.Field:
    times = {
        f"{listed.day.english} {listed.start:%H:%M} {listed.minutes}": listed
        for listed in read_stored(ListedTime, row.listed_times)
    }
    labels = {key: describe_listed_time(listed) for key, listed in times.items()}
    for key, listed in times.items():
        if listed.minutes not in row.meetings.minutes:
            labels[key] = gettext("%(time)s (unused: it has no meeting of this length)") % {
                "time": labels[key]
            }
    return forms.TypedMultipleChoiceField(
        label=_("Listed times"),
        help_text=_("Besides the usual starts, it may meet at these times. Untick one to remove it."),
        choices=labels,
        coerce=times.get,
        initial=list(times),
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )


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

    def ask_about_new_names(self, column: str) -> None:
        if self.cleaned_data.get("way") != "remove":
            super().ask_about_new_names(column)
        elif unknown := self.list_new_names(column):
            self.add_error(column, gettext("This term has no “%(name)s”.") % {"name": unknown[0]})

    def values_for(self, row: Row) -> dict[str, Any]:
        value = self.cleaned_data[self.column]
        if self.cleaned_data.get("way") == "add":
            value = [*getattr(row, self.column), *value]
        elif self.cleaned_data.get("way") == "remove":
            going = {name_key(name) for name in value}
            value = [name for name in getattr(row, self.column) if name_key(name) not in going]
        return {self.column: value}
