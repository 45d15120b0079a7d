from functools import cache
from typing import Any
from zoneinfo import available_timezones

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Department
from apps.catalog.changes import Actor
from apps.catalog.forms import ParagraphField
from apps.catalog.models import Term
from apps.catalog.pickers import Picker
from apps.catalog.record_checks import check_record
from apps.catalog.record_form import RecordForm, version_field
from apps.catalog.record_pages.forms import DatePicker
from apps.catalog.term_pages.lifecycle import copy_term, count_records, start_term, usual_time_zone
from apps.catalog.term_pages.presets import PRESETS, describe_preset
from scheduler.problem import Problem
from scheduler.rules import starting_rules
from scheduler.validation import is_time_zone

CALENDAR_FIELDS = ["name", "starts_on", "ends_on", "time_zone"]


@cache
def _time_zones() -> frozenset[str]:
    return frozenset(filter(is_time_zone, available_timezones()))


def time_zone_field(current: str) -> forms.ChoiceField:
    choices = [(name, name.replace("_", " ")) for name in sorted(_time_zones() | {current})]
    return forms.ChoiceField(label=_("Time zone"), choices=choices, initial=current, widget=Picker)


class NewTermForm(forms.Form):
    """What a term from a preset and a copied one both need."""

    name = Term._meta.get_field("name").formfield(help_text=_("Such as “Odd semester 2027”."))
    starts_on = forms.DateField(label=_("First day"), required=False, widget=DatePicker)
    ends_on = forms.DateField(label=_("Last day"), required=False, widget=DatePicker)

    def __init__(self, data: Any, department: Department) -> None:
        super().__init__(data)
        self.department = department
        self.last_term = department.terms.first()
        zone = usual_time_zone(department)
        self.fields["time_zone"] = time_zone_field(zone)
        if not self.is_bound and not self.last_term and zone == "UTC":
            self.fields["time_zone"].widget.attrs["data-suggest-zone"] = True

    def clean(self) -> None:
        if not self.errors:
            check_record(Term(department=self.department, slug="new", **self._calendar()), {})

    def start(self, actor: Actor) -> Term:
        """Raises InputError."""
        raise NotImplementedError

    def _calendar(self) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in CALENDAR_FIELDS}


class PresetTermForm(NewTermForm):
    def __init__(self, data: Any, department: Department) -> None:
        super().__init__(data, department)
        self.fields["preset"] = forms.ChoiceField(
            label=_("The week"),
            help_text=_("Choose the nearest. You can change its days and bells afterwards."),
            choices=[(key, describe_preset(week)) for key, week in PRESETS.items()],
            initial=next(iter(PRESETS)),
            widget=forms.RadioSelect,
        )

    def start(self, actor: Actor) -> Term:
        week = PRESETS[self.cleaned_data["preset"]]
        return start_term(
            self.department, actor, Problem(week=week, rules=starting_rules(week), **self._calendar())
        )


class CopiedTermForm(NewTermForm):
    def __init__(self, data: Any, department: Department) -> None:
        super().__init__(data, department)
        self.fields["source"] = forms.ModelChoiceField(
            department.terms.all(),
            label=_("Term to copy"),
            help_text=_(
                "Its week, teaching, people, rooms and rules are copied. Holidays and timetables are not."
            ),
            initial=self.last_term,
            empty_label=None,
        )
        self.fields["keep_answers"] = forms.BooleanField(
            label=_("Copy the lecturers’ availability too"),
            help_text=_("Leave it off to ask them afresh."),
            required=False,
        )
        self.order_fields(["source", *CALENDAR_FIELDS])

    def start(self, actor: Actor) -> Term:
        source, keep_answers = self.cleaned_data["source"], self.cleaned_data["keep_answers"]
        return copy_term(source, actor, keep_answers=keep_answers, **self._calendar())


class TermSettingsForm(RecordForm):
    description = ParagraphField(label=_("Description"))

    class Meta:
        model = Term
        fields = [*CALENDAR_FIELDS, "longest_meeting", "description"]
        widgets = {"starts_on": DatePicker, "ends_on": DatePicker}
        help_texts = {
            "longest_meeting": _(
                "For sections with no pattern of their own. With 2, three credits meet as 2+1."
            )
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["time_zone"] = time_zone_field(self.instance.time_zone)


class DeleteTermForm(forms.Form):
    name = forms.CharField(
        label=_("To confirm, type the term’s name"), widget=forms.TextInput({"autocomplete": "off"})
    )
    revision = version_field()
    records = version_field()

    def __init__(self, data: Any, term: Term) -> None:
        super().__init__(data, initial={"revision": term.revision, "records": count_records(term)})
        self.term = term

    def clean_name(self) -> str:
        name: str = self.cleaned_data["name"]
        if name.casefold().split() != self.term.name.casefold().split():
            raise forms.ValidationError(gettext("The term is called “%(name)s”.") % {"name": self.term.name})
        return name
