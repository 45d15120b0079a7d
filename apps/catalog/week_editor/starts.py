"""The form for a term's minutes a credit, and for where meetings in minutes usually start."""

import re
from collections.abc import Iterator
from datetime import time
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.catalog.models import Term
from apps.catalog.record_form import RecordForm
from apps.catalog.week_editor.forms import day_choices
from apps.catalog.wording import week_of
from apps.submissions.merging import Inputs, Part
from scheduler.errors import InputError
from scheduler.fields import LONGEST_NAME
from scheduler.formats.plain import from_plain, to_plain
from scheduler.week import LAST_MINUTE, UsualStarts, clock, minute_of, read_clock, read_weekday

COLUMNS = ("minutes", "tag", "days", "times", "remove")
MOST_LISTS = 1000


class StartTimesField(forms.CharField):
    """'07:30, 9.10 13:00' cleans to those times, in order."""

    def clean(self, value: Any) -> list[time]:
        times = set()
        for word in filter(None, re.split(r"[\s,;]+", super().clean(value))):
            try:
                times.add(read_clock(word))
            except ValueError as error:
                raise forms.ValidationError(f"{error}.") from None
        return sorted(times)


class StartsForm(RecordForm):
    class Meta:
        model = Term
        fields = ["credit_minutes", "longest_meeting"]
        labels = {"longest_meeting": _("Most credits in one meeting")}
        help_texts = {
            "credit_minutes": _(
                "Sections with no lengths of their own then meet in minutes. "
                "Leave it empty for a period a credit."
            ),
            "longest_meeting": _("With 2, and 50 minutes a credit, three credits meet as 100+50 min."),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.week = week_of(self.term)
        sent = [number for number in range(MOST_LISTS) if f"times_{number}" in self.data]
        # The page may have more lists than are stored, if a colleague has removed some.
        self.count = min(max([len(self.week.usual_starts), *sent]) + 1, MOST_LISTS)
        for number in range(self.count):
            self.fields |= {f"{column}_{number}": field for column, field in self._row_fields().items()}
        for number, starts in enumerate(self.week.usual_starts):
            stored = {
                f"minutes_{number}": starts.minutes,
                f"tag_{number}": starts.tag,
                f"days_{number}": to_plain(starts.days),
                f"times_{number}": ", ".join(map(clock, starts.times)),
            }
            self.initial.update(stored)

    def _row_fields(self) -> dict[str, forms.Field]:
        every = {"placeholder": gettext("All")}
        return {
            "minutes": forms.IntegerField(
                label=_("Length in minutes"),
                required=False,
                min_value=1,
                max_value=LAST_MINUTE,
                widget=forms.NumberInput(every),
            ),
            "tag": forms.CharField(
                label=_("Sections tagged"),
                required=False,
                max_length=LONGEST_NAME,
                widget=forms.TextInput(every),
            ),
            "days": forms.TypedMultipleChoiceField(
                label=_("Only on"),
                choices=day_choices(self.week.days),
                coerce=read_weekday,
                required=False,
                widget=forms.CheckboxSelectMultiple,
            ),
            "times": StartTimesField(
                label=_("Starts"),
                required=False,
                widget=forms.Textarea({"rows": 1, "placeholder": gettext("Such as 07:30, 09:10")}),
            ),
            "remove": forms.BooleanField(label=_("Remove this list"), required=False),
        }

    @property
    def rows(self) -> list[dict[str, Any]]:
        stored = len(self.week.usual_starts)
        return [
            {"stored": number < stored, **{column: self[f"{column}_{number}"] for column in COLUMNS}}
            for number in range(self.count)
        ]

    def list_parts(self) -> Iterator[Part]:
        """The lists are one part, since a list's number says nothing of which list it is."""
        lists: Inputs = {}
        for part in super().list_parts():
            if part.stored.keys() & set(self.Meta.fields):
                yield part
            else:
                lists |= part.stored
        yield Part(gettext("Usual starts"), lists, self._describe_lists)

    def _describe_lists(self, inputs: Inputs) -> str:
        kept = (number for number in range(self.count) if not inputs.get(f"remove_{number}"))
        rows = (
            [text for column in COLUMNS for text in inputs.get(f"{column}_{n}", []) if text] for n in kept
        )
        return "; ".join(" · ".join(row) for row in rows if row)

    def clean(self) -> None:
        self.lists = [starts for number in range(self.count) if (starts := self._clean_row(number))]

    def _clean_row(self, number: int) -> UsualStarts | None:
        names = [f"{column}_{number}" for column in COLUMNS]
        minutes, tag, days, times, remove = map(self.cleaned_data.get, names)
        if remove:
            for name in names:
                self.errors.pop(name, None)
        if remove or any(map(self.has_error, names)) or not (minutes or tag or days or times):
            return None
        if not times:
            cause = gettext("Enter at least one time, such as 07:30.")
        elif minute_of(times[-1]) + (minutes or 0) > LAST_MINUTE:
            cause = gettext("A meeting must end before midnight.")
        else:
            try:
                plain = {"times": times, "minutes": minutes, "days": days, "tag": tag or None}
                return from_plain(UsualStarts, plain)
            except InputError as error:
                cause = str(error)
        self.add_error(f"times_{number}", cause)
        return None

    def fill(self) -> None:
        self.instance.usual_starts = to_plain(tuple(self.lists))
