"""The availability step of a term's checklist, and its tab."""

from django.urls import reverse
from django.utils.formats import date_format
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from apps.availability.models import round_of
from apps.availability.overview import list_standings
from apps.availability.wishes import unread_wishes
from apps.catalog.checklist import Finding, Progress, State, register_step, register_tab
from apps.catalog.models import Term
from apps.catalog.wording import week_of

register_tab("availability", _("Availability"), "availability:round")


@register_step("availability", _("Availability"))
def describe_round(term: Term) -> Progress:
    url = reverse("availability:round", args=[term.pk])
    round_, standings = round_of(term), list_standings(term, week_of(term))
    warnings = []
    if short := sum(bool(one.shortage) for one in standings):
        sentence = ngettext(
            "%(count)d lecturer has too little time left for their teaching.",
            "%(count)d lecturers have too little time left for their teaching.",
            short,
        )
        warnings.append(Finding(sentence % {"count": short}, f"{url}?show=short#lecturers"))
    if round_ and (unread := unread_wishes(term)):
        sentence = gettext("No rule of this term reads these wishes, so no timetable heeds them: %(wishes)s.")
        warnings.append(Finding(sentence % {"wishes": ", ".join(unread.values())}, url))
    answered = sum(bool(one.respondent.answered_at) for one in standings)
    if round_ is None:
        if answered or not all(one.answer.blank for one in standings):
            state = State.OPTIONAL
            summary = gettext(
                "Some lecturers’ times are entered already. They have not been asked this term."
            )
        else:
            state, summary = State.TO_DO, gettext("Lecturers have not been asked when they can teach.")
        return Progress(state, summary, url, gettext("Ask the lecturers"), warnings)
    words = {"answered": answered, "all": len(standings), "day": date_format(round_.deadline, "j F")}
    if round_.is_open:
        state = State.DONE if answered == len(standings) else State.STARTED
        summary = gettext("%(answered)d of %(all)d answered. The round is open until %(day)s.") % words
    else:
        state, summary = (
            State.DONE,
            gettext("%(answered)d of %(all)d answered. The round has closed.") % words,
        )
    return Progress(State.ATTENTION if short else state, summary, url, gettext("See the answers"), warnings)
