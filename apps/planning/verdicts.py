"""What may honestly be said of a draft, and of a run that is under way."""

from dataclasses import dataclass, replace
from datetime import timedelta

from django.contrib.humanize.templatetags.humanize import intcomma
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.planning.models import Draft, Goal, Run, State
from apps.planning.revising.origins import Repaired, repair_of
from scheduler.checking import Report
from scheduler.result import Status
from scheduler.verdict.caveats import proof_scope

LONG_WAIT = timedelta(seconds=10)


@dataclass(frozen=True)
class Verdict:
    tone: str  # a class of badges and notices
    headline: str
    detail: str = ""
    proved: bool = False  # it says that no other timetable does better


def judge_draft(draft: Draft, report: Report | None = None) -> Verdict:
    """A fresh report overrules what was stored."""
    verdict = _judge(draft, report)
    if verdict.proved and report and (scope := proof_scope(report.timetable.problem)):
        return replace(verdict, detail=f"{verdict.detail} {scope}")
    return verdict


def _judge(draft: Draft, report: Report | None) -> Verdict:
    cost, unplaced = (report.cost, len(report.unplaced)) if report else (draft.cost, draft.unplaced)
    if report and report.breaches:
        return Verdict("error", _("Breaks a required rule"), _("The rules below say which, and for whom."))
    if draft.edited and (verdict := _judge_edited(draft, unplaced)):
        return verdict
    if draft.as_made.get("new_rules") and draft.status == Status.UNKNOWN and not (unplaced or draft.imported):
        return Verdict("error", _("Breaks a required rule"), _("The rules below say which, and for whom."))
    if draft.imported:
        return _judge_imported(report.valid if report else draft.status == Status.FEASIBLE)
    if (repair := repair_of(draft)) and not repair.edited and (repair.blocked or not unplaced):
        return _judge_blocked(repair) if unplaced else _judge_repair(repair)
    if unplaced:
        return _judge_partial(draft, unplaced)
    if draft.status == Status.OPTIMAL and cost == draft.bound:
        detail = _("Every section is placed, every required rule is kept, and no timetable costs less.")
        return Verdict("success", _("Proved best possible"), detail, proved=True)
    sentences = [_("Every section is placed and every required rule is kept."), _why_it_ended(draft)]
    sentences.append(_("A better timetable may exist."))
    return Verdict("info", _("Complete, not proved best"), " ".join(sentences))


def _judge_edited(draft: Draft, unplaced: int) -> Verdict | None:
    """None when a proof about the whole term still decides it."""
    if draft.status == Status.OPTIMAL or (unplaced and draft.status == Status.IMPOSSIBLE):
        return None
    if unplaced:
        detail = ngettext("%(count)d section is unplaced.", "%(count)d sections are unplaced.", unplaced)
        return Verdict("warning", _("Incomplete, adjusted by hand"), detail % {"count": unplaced})
    if draft.status != Status.FEASIBLE:
        return Verdict("error", _("Breaks a required rule"), _("It was adjusted by hand."))
    detail = _("Every section is placed and every required rule is kept. A better timetable may exist.")
    return Verdict("info", _("Complete, adjusted by hand"), detail)


def _judge_imported(valid: bool) -> Verdict:
    if valid:
        detail = _("Every section is placed and every required rule is kept. A better timetable may exist.")
        return Verdict("info", _("Complete, as imported"), detail)
    detail = _("This imported timetable leaves a section unplaced, or breaks a required rule.")
    return Verdict("warning", _("Needs repair"), detail)


def _judge_repair(repair: Repaired) -> Verdict:
    sentences = [_("Every section is placed and every required rule is kept.")]
    if placed := repair.placed:
        news = ngettext("%(count)d meeting is newly placed.", "%(count)d meetings are newly placed.", placed)
        sentences.append(news % {"count": placed})
    if not (moved := repair.moved):
        return Verdict("success", _("No meeting had to move"), " ".join(sentences))
    if not repair.fewest_moves:
        headline = ngettext("%(count)d meeting moved", "%(count)d meetings moved", moved)
        sentences.append(_("A repair with fewer moves may exist."))
        return Verdict("info", headline % {"count": moved}, " ".join(sentences))
    headline = ngettext(
        "%(count)d meeting moved, proved to be the fewest",
        "%(count)d meetings moved, proved to be the fewest",
        moved,
    )
    sentences.append(
        _("No repair that keeps the pins moves fewer.") if repair.pins else _("No repair moves fewer.")
    )
    return Verdict("success", headline % {"count": moved}, " ".join(sentences), proved=True)


def _judge_blocked(repair: Repaired) -> Verdict:
    if repair.only_unplaced:
        detail = _("Nothing was moved. A repair, which may move meetings, may place the rest.")
        return Verdict("warning", _("Not everything fits without a move"), detail, proved=True)
    detail = _("It is proved that no complete timetable keeps all the pins. One may exist without them.")
    return Verdict("warning", _("No repair keeps these pins"), detail, proved=True)


def _judge_partial(draft: Draft, unplaced: int) -> Verdict:
    left_out = ngettext(
        "This one leaves %(count)d section unplaced.",
        "This one leaves %(count)d sections unplaced.",
        unplaced,
    ) % {"count": unplaced}
    if draft.status != Status.IMPOSSIBLE:
        sentences = [_why_it_ended(draft), _("A complete timetable may still exist."), left_out]
        return Verdict("warning", _("No complete timetable found yet"), " ".join(sentences))
    sentences = [
        _("It is proved that no timetable places every section and keeps every required rule."),
        left_out,
        _("No timetable leaves fewer.") if draft.fewest_unplaced else _("Another may leave fewer."),
    ]
    return Verdict("error", _("No complete timetable exists"), " ".join(sentences), proved=True)


def _why_it_ended(draft: Draft) -> str:
    if draft.as_made.get("new_rules"):
        return _("What may overlap has changed since the search.")
    if draft.origin.get("goal") == Goal.ALTERNATIVES and not draft.origin["first"]:
        return _("It was chosen to differ from the other alternatives.")
    return _("The search was stopped early.") if draft.stopped else _("The search ran out of time.")


def describe_run(run: Run) -> Verdict:
    """For a run that is under way, or that ended without a draft."""
    if run.state == State.QUEUED:
        return _describe_wait(run)
    if run.state == State.RUNNING:
        return _describe_search(run)
    if run.state == State.FAILED:
        return Verdict("error", _("The last run failed"), run.get_failure_display())
    if run.state == State.STOPPED:
        return Verdict("info", _("The last run was stopped"), _("It had not found a timetable yet."))
    detail = _("It had not found a timetable yet. Try a longer time limit.")
    return Verdict("warning", _("The last run ran out of time"), detail)


def _describe_wait(run: Run) -> Verdict:
    if run.sent_at is None:
        detail = _("The queue of runs cannot be reached. This run is saved, and starts when it is back.")
        return Verdict("warning", _("Waiting for the queue"), detail)
    if run.attempt:
        detail = _(
            "This run was interrupted. It goes on from its best timetable as soon as a worker is free."
        )
        return Verdict("warning", _("Starting again"), detail)
    if timezone.now() - run.created_at < LONG_WAIT:
        return Verdict("info", _("Starting"), _("The run is on its way to a worker."))
    detail = _(
        "Every worker is busy, or none is running. This run starts as soon as one is free. "
        "If nothing happens, tell whoever looks after Jadwal."
    )
    return Verdict("warning", _("Still waiting for a worker"), detail)


def _describe_search(run: Run) -> Verdict:
    if run.stop_requested:
        return Verdict("info", _("Stopping"), _("The best timetable so far is being saved."))
    if run.goal == Goal.REPAIR:
        return Verdict("info", _("Repairing"), _("Looking for the fewest moves."))
    if run.goal == Goal.ALTERNATIVES and "others" in run.outcome:
        words = {"found": len(run.outcome["others"]) + 1, "asked": run.request["count"]}
        detail = _("Timetables found so far: %(found)d of %(asked)d.") % words
        return Verdict("info", _("Looking for alternatives"), detail)
    if run.unplaced is None:
        detail = _("Looking for a first timetable.")
    elif run.unplaced:
        detail = ngettext(
            "The best timetable so far leaves %(count)d section unplaced.",
            "The best timetable so far leaves %(count)d sections unplaced.",
            run.unplaced,
        ) % {"count": run.unplaced}
    else:
        detail = _("Every section is placed, at a cost of %(cost)s. Looking for a better timetable.")
        detail %= {"cost": intcomma(run.cost or 0)}
    return Verdict("info", _("Solving"), detail)
