from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from apps.planning.forms import SolveForm
from apps.planning.revising.starting import DEFAULT_ALTERNATIVES, DEFAULT_SLACK, MOST_ALTERNATIVES, MOST_SLACK
from apps.submissions.merging import MergingForm


class AlternativesForm(SolveForm):
    count = forms.IntegerField(
        label=_("Timetables"),
        help_text=_("The best one is among them."),
        min_value=2,
        max_value=MOST_ALTERNATIVES,
        initial=DEFAULT_ALTERNATIVES,
    )
    slack_percent = forms.IntegerField(
        label=_("Extra cost allowed, in percent"),
        help_text=_("How much more than the best one each may cost. With 0, they are equally good."),
        min_value=0,
        max_value=MOST_SLACK,
        initial=DEFAULT_SLACK,
    )
    field_order = ["count", "slack_percent"]

    def __init__(self, data: QueryDict | None) -> None:
        super().__init__(data)
        self.fields["time_limit"].help_text = _("For all of them together.")


class NameForm(MergingForm):
    name = forms.CharField(label=_("Name"), max_length=200)
