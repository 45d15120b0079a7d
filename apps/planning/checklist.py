"""The solve step of a term's checklist, and planning's tabs."""

from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.catalog.checklist import Progress, State, register_step, register_tab
from apps.catalog.models import Term
from apps.planning.models import ACTIVE, Goal
from scheduler.result import Status

register_tab("solve", _("Solve"), "planning:solve", also=["planning:run"])
register_tab("timetables", _("Timetables"), "planning:drafts")


@register_step("solve", _("Solve"))
def describe_solving(term: Term) -> Progress:
    solve = reverse("planning:solve", args=[term.pk])
    if run := term.runs.filter(state__in=ACTIVE).exclude(goal=Goal.STUDY).only("term", "goal").first():
        summary = gettext("A timetable is being made.")
        return Progress(State.STARTED, summary, run.get_absolute_url(), gettext("Watch the progress"))
    draft = term.drafts.defer("problem", "meetings").first()
    if draft is None:
        summary = gettext("No timetable has been made yet.")
        return Progress(State.TO_DO, summary, solve, gettext("Make a timetable"))
    if draft.out_of_date:
        summary = gettext("The term has changed since “%(name)s” was made.") % {"name": draft.name}
        return Progress(State.ATTENTION, summary, draft.get_absolute_url(), gettext("Open the timetable"))
    if draft.status in (Status.OPTIMAL.value, Status.FEASIBLE.value):
        summary = gettext("“%(name)s” is complete and up to date.") % {"name": draft.name}
        return Progress(State.DONE, summary, draft.get_absolute_url(), gettext("Open the timetable"))
    if draft.unplaced:
        summary = gettext("“%(name)s” is not a complete timetable.") % {"name": draft.name}
    else:
        summary = gettext("“%(name)s” breaks a required rule.") % {"name": draft.name}
    return Progress(State.ATTENTION, summary, draft.get_absolute_url(), gettext("See why"))
