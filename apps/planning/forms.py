from django import forms
from django.utils.translation import gettext_lazy as _

from apps.planning.runs import DEFAULT_TIME_LIMIT


class SolveForm(forms.Form):
    time_limit = forms.TypedChoiceField(
        label=_("Time limit"),
        help_text=_("Jadwal ends sooner when it has proved that no timetable is better."),
        coerce=int,
        initial=DEFAULT_TIME_LIMIT,
        choices=[
            (10, _("10 seconds")),
            (60, _("1 minute")),
            (300, _("5 minutes")),
            (900, _("15 minutes")),
            (3600, _("1 hour")),
        ],
    )
