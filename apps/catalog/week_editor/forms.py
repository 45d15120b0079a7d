from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.catalog.changes import stale_edit
from apps.catalog.forms import ClockField
from apps.catalog.models import Term
from apps.catalog.painter import WEEK_BRUSHES
from apps.catalog.record_form import PaintedForm
from apps.catalog.week_editor.bells import (
    WEEK_STARTS,
    generate_bells,
    minutes_shared,
    order_days,
    week_start_of,
)
from apps.submissions.merging import Inputs, MergingForm, Part
from scheduler.errors import InputError
from scheduler.language import periods
from scheduler.week import MOST_PERIODS, DayBells, Period, Week, Weekday, clock, minute_of, read_weekday

SPARE_ROWS = 2
BREAKS = (1, 2, 3)


class ClosedPeriodsForm(PaintedForm):
    brushes = WEEK_BRUSHES
    marks_label = _("Closed and discouraged periods")
    marks_help = _("No class is held in a closed period. A discouraged one is used only when that helps.")

    class Meta:
        model = Term
        fields: list[str] = []


class BellRow(NamedTuple):
    number: int
    start: forms.BoundField
    end: forms.BoundField
    remove: forms.BoundField


class BellTableForm(MergingForm):
    """Cleans to `bells`, in the order of the clock. `stored` are those that it replaces."""

    def __init__(self, data: Any, term: Term, stored: Sequence[Period], bells: Sequence[Period]) -> None:
        super().__init__(data)
        self.term, self.stored = term, tuple(stored)
        sent = [number for number in range(1, MOST_PERIODS + 1) if f"start_{number}" in self.data]
        self.count = max(sent, default=min(len(bells) + SPARE_ROWS, MOST_PERIODS))
        if self.is_bound:
            self.count = max(self.count, len(stored))  # a colleague may have added some
        for number in range(1, self.count + 1):
            self._add_row(number)
        for number, bell in enumerate(bells, 1):
            self.initial.update({f"start_{number}": bell.start, f"end_{number}": bell.end})

    def _add_row(self, number: int) -> None:
        words = {"period": number}
        self.fields |= {
            f"start_{number}": ClockField(
                label=gettext("Start of period %(period)d") % words, required=False
            ),
            f"end_{number}": ClockField(label=gettext("End of period %(period)d") % words, required=False),
            f"remove_{number}": forms.BooleanField(
                label=gettext("Remove period %(period)d") % words, required=False
            ),
        }

    def explain_conflict(self) -> str:
        return str(stale_edit(self.term))

    def list_parts(self) -> Iterator[Part]:
        """The bells are one part, since a row's number says nothing of which bell it is."""
        numbers = range(1, MOST_PERIODS + 1)
        bells: Inputs = {f"{name}_{number}": [] for number in numbers for name in ("start", "end", "remove")}
        yield from (part for part in super().list_parts() if not part.stored.keys() & bells.keys())
        for number, bell in enumerate(self.stored, 1):
            bells |= {f"start_{number}": [f"{bell.start:%H:%M}"], f"end_{number}": [f"{bell.end:%H:%M}"]}
        yield Part(gettext("Bells"), bells, _describe_bells)

    @property
    def rows(self) -> list[BellRow]:
        return [
            BellRow(number, self[f"start_{number}"], self[f"end_{number}"], self[f"remove_{number}"])
            for number in range(1, self.count + 1)
        ]

    def clean(self) -> dict[str, Any]:
        cleaned = self.cleaned_data
        rows = sorted(self._filled_rows(), key=lambda row: row[1].start)
        for (earlier, before), (number, bell) in pairwise(rows):
            if bell.start < before.end:
                message = gettext("This starts before period %(period)d ends at %(time)s.")
                self.add_error(f"start_{number}", message % {"period": earlier, "time": clock(before.end)})
        if not rows and not self.errors:
            self.add_error("start_1", gettext("A day needs at least one period."))
        if not self.errors:
            cleaned["bells"] = tuple(bell for _number, bell in rows)
        return cleaned

    def new_week(self) -> dict[str, Any]:
        """The arguments for `change_week`."""
        raise NotImplementedError

    def _filled_rows(self) -> Iterator[tuple[int, Period]]:
        for number in range(1, self.count + 1):
            names = f"start_{number}", f"end_{number}"
            start, end = map(self.cleaned_data.get, names)
            if self.cleaned_data[f"remove_{number}"] or any(map(self.has_error, names)):
                continue
            if start and end and start < end:
                yield number, Period(start, end)
            elif start and end:
                self.add_error(names[1], gettext("The period must end after it starts."))
            elif start or end:
                self.add_error(names[bool(start)], gettext("Give both times, or neither."))


class BellsForm(BellTableForm):
    """The teaching days and their usual bells."""

    first_day = forms.TypedChoiceField(label=_("The week starts on"), coerce=read_weekday)
    days = forms.TypedMultipleChoiceField(
        label=_("Teaching days"),
        coerce=read_weekday,
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": _("Choose at least one day.")},
    )

    def __init__(self, data: Any, term: Term, week: Week, bells: Sequence[Period]) -> None:
        super().__init__(data, term, week.periods, bells)
        self.week, self.week_start = week, week_start_of(week.days)
        self.initial.update(days=term.days, first_day=self.week_start.english)
        self.fields["first_day"].choices = day_choices(WEEK_STARTS)  # type: ignore[attr-defined]
        self.fields["days"].choices = day_choices(order_days(list(Weekday), self.week_start))  # type: ignore[attr-defined]

    def new_week(self) -> dict[str, Any]:
        days, first = set(self.cleaned_data["days"]), self.cleaned_data["first_day"]
        untouched = days == set(self.week.days) and first == self.week_start
        return {
            "days": self.week.days if untouched else order_days(days, first),
            "bells": self.cleaned_data["bells"],
        }


class DayBellsForm(BellTableForm):
    """The bells of one day, and of those that share them."""

    days = forms.TypedMultipleChoiceField(
        label=_("Days with these bells"),
        help_text=_("A day that you untick goes back to the usual bells."),
        coerce=read_weekday,
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )

    def __init__(self, data: Any, term: Term, week: Week, bells: Sequence[Period], day: Weekday) -> None:
        super().__init__(data, term, week.periods_on(day), bells)
        self.week = week
        self.sharing = next((own.days for own in week.day_bells if day in own.days), (day,))
        self.initial["days"] = [day.english for day in self.sharing]
        self.fields["days"].choices = day_choices(week.days)  # type: ignore[attr-defined]

    def clean(self) -> dict[str, Any]:
        cleaned = super().clean()
        if cleaned.get("days") and len(cleaned.get("bells", ())) > len(self.week.periods):
            sentence = gettext(
                "A day can have at most %(periods)s, like the usual bells. Add to those first."
            )
            self.add_error(None, sentence % {"periods": periods(len(self.week.periods))})
        return cleaned

    def new_week(self) -> dict[str, Any]:
        week, chosen = self.week, self.cleaned_data["days"]
        bells = {day: week.periods_on(None if day in self.sharing else day) for day in week.days}
        bells |= dict.fromkeys(chosen, self.cleaned_data["bells"])
        own = [
            DayBells(days=tuple(day for day in week.days if bells[day] == shared), periods=shared)
            for shared in dict.fromkeys(bells.values())
            if shared != week.periods
        ]
        return {"days": week.days, "bells": week.periods, "day_bells": own}


def day_choices(days: Iterable[Weekday]) -> list[tuple[str, str]]:
    return [(day.english, day.label) for day in days]


def _describe_bells(inputs: Inputs) -> str:
    kept = (number for number in range(1, MOST_PERIODS + 1) if not inputs.get(f"remove_{number}"))
    spans = ([*inputs.get(f"start_{number}", []), *inputs.get(f"end_{number}", [])] for number in kept)
    return ", ".join("\N{EN DASH}".join(span) for span in spans if any(span))


class GeneratorForm(forms.Form):
    """Cleans to `bells`."""

    prefix = "generate"

    start = ClockField(label=_("First period starts at"))
    length = forms.IntegerField(label=_("Minutes in a period"), min_value=5, max_value=600)
    count = forms.IntegerField(label=_("Periods a day"), min_value=1, max_value=MOST_PERIODS)
    gap = forms.IntegerField(label=_("Minutes between periods"), min_value=0, max_value=600, required=False)

    def __init__(self, data: Any, bells: Sequence[Period]) -> None:
        super().__init__(data, initial=_recipe_of(bells))
        for number in BREAKS:
            words = {"number": number}
            self.fields[f"after_{number}"] = forms.IntegerField(
                label=gettext("Break %(number)d is after period") % words, min_value=1, required=False
            )
            self.fields[f"minutes_{number}"] = forms.IntegerField(
                label=gettext("Minutes in break %(number)d") % words,
                min_value=0,
                max_value=600,
                required=False,
            )

    def clean(self) -> dict[str, Any]:
        cleaned = self.cleaned_data
        breaks = {} if self.errors else self._clean_breaks()
        if not self.errors:
            recipe = cleaned["start"], cleaned["length"], cleaned["count"]
            try:
                cleaned["bells"] = generate_bells(*recipe, gap=cleaned["gap"] or 0, breaks=breaks)
            except InputError as error:
                self.add_error("count", error.faults[0].cause)
        return cleaned

    def _clean_breaks(self) -> dict[int, int]:
        breaks: dict[int, int] = {}
        for number in BREAKS:
            after, minutes = self.cleaned_data[f"after_{number}"], self.cleaned_data[f"minutes_{number}"]
            if (after is None) != (minutes is None):
                missing = f"after_{number}" if after is None else f"minutes_{number}"
                self.add_error(missing, gettext("Give both the period and the minutes, or neither."))
            elif after in breaks:
                self.add_error(f"after_{number}", gettext("There is already a break after this period."))
            elif after and after >= self.cleaned_data["count"]:
                self.add_error(f"after_{number}", gettext("A break must come before the last period."))
            elif after:
                breaks[after] = minutes
        return breaks


def _recipe_of(bells: Sequence[Period]) -> dict[str, Any]:
    """What would generate the present bells, or come near, so that one figure can be changed."""
    if not bells:
        return {}
    first = bells[0]
    gaps = {number: -minutes_shared(*pair) for number, pair in enumerate(pairwise(bells), 1)}
    gap = min(gaps.values(), default=0)
    length = minute_of(first.end) - minute_of(first.start)
    recipe = {"start": first.start, "length": length, "count": len(bells), "gap": gap}
    longer = [(after, minutes) for after, minutes in gaps.items() if minutes > gap]
    for number, (after, minutes) in zip(BREAKS, longer, strict=False):
        recipe |= {f"after_{number}": after, f"minutes_{number}": minutes}
    return recipe
