"""The catalog's own steps of a term's checklist, and its tabs."""

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from apps.catalog.checklist import Finding, Progress, State, register_step, register_tab
from apps.catalog.counting import warn_of_student_clashes
from apps.catalog.models import Section, Term
from apps.catalog.problems import problem_of
from apps.catalog.wording import week_of
from scheduler.language import all_of, periods
from scheduler.rules import MayOverlap, NoClashes

register_tab("overview", _("Overview"), "catalog:term")
register_tab("week", _("Week"), "catalog:week")
register_tab("teaching", _("Teaching"), "catalog:teaching")
register_tab("courses", _("Courses"), "catalog:courses")
register_tab("lecturers", _("Lecturers"), "catalog:lecturers")
register_tab("groups", _("Groups"), "catalog:groups")
register_tab("programmes", _("Programmes"), "catalog:programmes")
register_tab("rooms", _("Rooms"), "catalog:rooms")
register_tab("rules", _("Rules"), "catalog:rules")
register_tab("log", _("Log"), "catalog:log")


@register_step("week", _("Week"))
def describe_week(term: Term) -> Progress:
    week = week_of(term)
    if not week.slots:
        summary = gettext("The term has no teaching days or no bells yet.")
        return Progress(State.TO_DO, summary, _url("bells", term), gettext("Set the days and bells"))
    summary = gettext("%(days)s, with %(periods)s, %(hours)s.") % {
        "days": all_of(day.label for day in week.days),
        "periods": periods(len(week.periods)),
        "hours": week.span(1, len(week.periods)),
    }
    if own := [day.label for day in week.days if week.periods_on(day) != week.periods]:
        summary += " " + gettext("The bells differ on %(days)s.") % {"days": all_of(own)}
    if term.credit_minutes:
        credit = ngettext(
            "A credit is %(minutes)s minute.", "A credit is %(minutes)s minutes.", term.credit_minutes
        )
        summary += " " + credit % {"minutes": term.credit_minutes}
    state, warnings = State.DONE, []
    if week.closed >= set(week.slots):
        state = State.ATTENTION
        warnings.append(Finding(gettext("Every period is closed.")))
    if not (term.starts_on and term.ends_on):
        undated = gettext("Set the first and last day, which calendars need.")
        warnings.append(Finding(undated, _url("term-settings", term)))
    return Progress(state, summary, _url("week", term), gettext("Edit the week"), warnings)


@register_step("teaching", _("Teaching"))
def describe_teaching(term: Term) -> Progress:
    url, sections = _url("teaching", term), term.sections.all()
    count, unstaffed = sections.count(), sections.filter(needs_time=True, lecturers=None, pool=None).count()
    if not count:
        summary = gettext("Enter each course’s sections, who teaches them and who attends.")
        return Progress(State.TO_DO, summary, url, gettext("Enter the teaching"))
    summary = ngettext("%(count)d section is entered.", "%(count)d sections are entered.", count)
    warnings = []
    if unstaffed:
        sentence = ngettext(
            "%(count)d section has no lecturer.", "%(count)d sections have no lecturer.", unstaffed
        )
        warnings.append(Finding(sentence % {"count": unstaffed}))
    if count > 1 and (caution := warn_of_student_clashes(term, problem_of(term))):
        warnings.append(caution)
    state = State.STARTED if unstaffed == count else State.DONE
    return Progress(state, summary % {"count": count}, url, gettext("Edit the teaching"), warnings)


@register_step("rooms", _("Rooms"))
def describe_rooms(term: Term) -> Progress:
    if not (count := term.rooms.count()):
        summary = gettext("With no rooms, classes are given times alone.")
        return Progress(State.OPTIONAL, summary, _url("rooms", term), gettext("Add rooms"))
    summary = ngettext("%(count)d room is entered.", "%(count)d rooms are entered.", count) % {"count": count}
    warnings = [
        Finding(gettext("Some sections need a room of type “%(type)s”, and there is none.") % {"type": name})
        for name in _missing_room_types(term)
    ]
    state = State.ATTENTION if warnings else State.DONE
    return Progress(state, summary, _url("rooms", term), gettext("Edit the rooms"), warnings)


def _missing_room_types(term: Term) -> QuerySet[Section, str]:
    needing = term.sections.filter(needs_time=True, needs_room=True).exclude(room_type="")
    unmet = needing.exclude(room_type__in=term.rooms.values("type"))
    return unmet.order_by("room_type").values_list("room_type", flat=True).distinct()


@register_step("rules", _("Rules"))
def describe_rules(term: Term) -> Progress:
    url, demands = _url("rules", term), term.rules.filter(enabled=True).exclude(kind=MayOverlap.kind)
    active = list(demands.values_list("kind", "weight"))
    if not active:
        summary = gettext("No rules limit this term’s timetable, so classes may clash.")
        return Progress(State.TO_DO, summary, url, gettext("Add rules"))
    required = [kind for kind, weight in active if weight is None]
    wishes = len(active) - len(required)
    summary = gettext("%(rules)s and %(wishes)s are switched on.") % {
        "rules": ngettext("%(count)d required rule", "%(count)d required rules", len(required))
        % {"count": len(required)},
        "wishes": ngettext("%(count)d wish", "%(count)d wishes", wishes) % {"count": wishes},
    }
    warnings = []
    if NoClashes.kind not in required:
        warnings.append(Finding(gettext("No required rule keeps one person’s classes from clashing.")))
    return Progress(State.DONE, summary, url, gettext("Review the rules"), warnings)


def _url(route: str, term: Term) -> str:
    return reverse(f"catalog:{route}", args=[term.pk])
