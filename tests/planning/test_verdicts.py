from dataclasses import replace
from datetime import timedelta

import pytest
from django.utils import timezone

from apps.planning.models import Draft, Run
from apps.planning.verdicts import describe_run, judge_draft
from scheduler import Timetable, check
from tests.planning.terms import PLACED, SMALL

COMPLETE = "Every section is placed and every required rule is kept."


@pytest.mark.parametrize(
    ("fields", "headline", "detail"),
    [
        (
            {"status": "optimal", "bound": 1200},
            "Proved best possible",
            "Every section is placed, every required rule is kept, and no timetable costs less.",
        ),
        (
            {"status": "feasible", "bound": 1100},
            "Complete, not proved best",
            f"{COMPLETE} The search ran out of time. A better timetable may exist.",
        ),
        (
            {"status": "feasible", "stopped": True},
            "Complete, not proved best",
            f"{COMPLETE} The search was stopped early. A better timetable may exist.",
        ),
        (
            {"status": "unknown", "unplaced": 2},
            "No complete timetable found yet",
            "The search ran out of time. A complete timetable may still exist. "
            "This one leaves 2 sections unplaced.",
        ),
        (
            {"status": "impossible", "unplaced": 1},
            "No complete timetable exists",
            "It is proved that no timetable places every section and keeps every required rule. "
            "This one leaves 1 section unplaced. Another may leave fewer.",
        ),
    ],
)
def test_a_draft_claims_only_what_was_proved(fields, headline, detail):
    verdict = judge_draft(Draft(**{"cost": 1200, "unplaced": 0} | fields))
    assert (verdict.headline, verdict.detail) == (headline, detail)


def test_a_fresh_check_overrules_a_stored_proof():
    draft = Draft(status="optimal", cost=200, bound=200, unplaced=0)
    assert judge_draft(draft, check(PLACED)).headline == "Complete, not proved best"
    one_room = Timetable(SMALL, tuple(replace(meeting, room="R2") for meeting in PLACED.meetings))
    assert judge_draft(draft, check(one_room)).headline == "Breaks a required rule"


def test_a_waiting_run_says_what_it_waits_for():
    now = timezone.now()
    runs = [
        Run(created_at=now, sent_at=now),
        Run(created_at=now - timedelta(minutes=1), sent_at=now),
        Run(created_at=now - timedelta(minutes=1)),
    ]
    headlines = [describe_run(run).headline for run in runs]
    assert headlines == ["Starting", "Still waiting for a worker", "Waiting for the queue"]
