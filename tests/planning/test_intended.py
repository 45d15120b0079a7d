from dataclasses import replace

import pytest
from django.urls import reverse

from apps.api.tokens import issue_token
from apps.catalog.problems import problem_of
from apps.catalog.rules import save_rule
from apps.importing.drafts import load_draft
from apps.planning.editor.history import record, undo
from apps.planning.models import Draft
from apps.planning.overlaps.intending import ClashGone, intend, list_clashes, list_intended, take_back
from apps.planning.runs import Proof, start_run
from apps.planning.stored import report_of
from apps.planning.verdicts import judge_draft
from apps.publishing.previews import Refused
from apps.publishing.releases import publish
from scheduler import Timetable
from scheduler.fields import SectionKey
from scheduler.moves import Move
from scheduler.rules import ClassesPerDay, MayOverlap
from scheduler.selections import Sections
from tests.api.script import Script
from tests.planning.terms import MONDAY, PLACED, SMALL, draft_of, meet

CLASHING = Timetable(SMALL, (*PLACED.meetings[:2], meet("GEO A", MONDAY, 1, 1, "Ani", room="R2")))
SENTENCE = (
    "Algebra (ALG A, 07:00–08:50) and GEO A (07:00–07:50) overlap on Monday, and share Ani and room R2."
)
BOTH = Sections(sections=(SectionKey("ALG", "A"), SectionKey("GEO", "A")))
ALLOWED = MayOverlap(sections=BOTH, students=False, lecturers=True, rooms=True)


@pytest.fixture
def draft(term):
    return load_draft(term, CLASHING, "old.xlsx")


def again(draft):
    return Draft.objects.get(pk=draft.pk)


def intend_all(draft, user):
    intend(draft, [clash.id for clash in list_clashes(again(draft))], user)
    return again(draft)


def test_an_intended_clash_becomes_a_rule_and_the_draft_can_be_published(term, draft, office_user):
    with pytest.raises(Refused) as refusal:
        publish(draft, office_user)
    assert refusal.value.reasons == (SENTENCE,)

    draft = intend_all(draft, office_user)

    assert problem_of(term).rules == (*SMALL.rules, ALLOWED)
    assert (draft.out_of_date, draft.edited, judge_draft(draft).headline) == (
        False,
        False,
        "Complete, as imported",
    )
    assert publish(draft, office_user).created
    assert start_run(term).problem["rules"][-1]["kind"] == "may_overlap"


def test_taking_back_brings_the_clash_back(term, draft, office_user):
    [allowed] = list_intended(intend_all(draft, office_user))
    assert [overlap.sentence for overlap in allowed.overlaps] == [SENTENCE]

    take_back(draft, allowed.rule, office_user)

    draft = again(draft)
    assert problem_of(term).rules == SMALL.rules
    assert (draft.out_of_date, draft.status, list_intended(draft)) == (False, "unknown", [])
    assert [clash.sentence for clash in list_clashes(draft)] == [SENTENCE]


def test_an_answer_to_a_clash_that_is_gone_changes_nothing(term, draft, office_user):
    [clash] = list_clashes(draft)
    with pytest.raises(ClashGone):
        intend(draft, [clash.id, "another"], office_user)
    assert problem_of(term).rules == SMALL.rules

    intend(draft, [clash.id], office_user)
    with pytest.raises(ClashGone):
        intend(draft, [clash.id], office_user)
    assert problem_of(term).rules == (*SMALL.rules, ALLOWED)


def test_an_out_of_date_draft_is_answered_under_todays_names_and_stays_so(term, draft, office_user):
    term.courses.filter(code="GEO").update(code="MAP")
    save_rule(term, ClassesPerDay(limit=5))

    draft = intend_all(draft, office_user)

    assert problem_of(term).rules[-1].sections.sections == (("ALG", "A"), ("MAP", "A"))
    assert (draft.out_of_date, len(list_intended(draft))) == (True, 1)
    assert publish(draft, office_user).created


def test_no_proof_outlasts_a_new_permission_even_by_an_undo(term, office_user):
    draft = draft_of(term, PLACED, Proof("optimal"), bound=231)
    move = Move(PLACED.meetings[2], CLASHING.meetings[2])
    draft = intend_all(record(draft, office_user, "Moved", moves=[move]).draft, office_user)
    assert (draft.status, draft.bound) == ("feasible", None)

    draft = undo(draft, office_user).draft

    verdict = judge_draft(draft, report_of(draft.timetable))
    assert (draft.status, draft.edited, verdict.headline) == ("feasible", False, "Complete, not proved best")
    assert "What may overlap has changed since the search." in verdict.detail


def test_a_solved_draft_that_loses_a_permission_is_no_longer_called_complete(term, office_user):
    rule = save_rule(term, ALLOWED)
    timetable = Timetable(replace(SMALL, rules=(*SMALL.rules, ALLOWED)), CLASHING.meetings)
    draft = draft_of(term, timetable, Proof("optimal"), bound=report_of(timetable).cost)

    take_back(draft, rule.pk, office_user)

    assert judge_draft(again(draft)).headline == "Breaks a required rule"


def test_only_a_permission_can_be_taken_back(term, draft, office_client):
    address = reverse("planning:take-back", args=[term.pk, draft.pk])
    office_client.post(address, {"rule": term.rules.first().pk})
    assert problem_of(term).rules == SMALL.rules


def test_a_script_answers_and_takes_back(term, draft, department, office_user):
    api = Script(issue_token(department, office_user, "Tests"), f"terms/{term.pk}/drafts/{draft.pk}/")
    [clash] = api("GET", "")["clashes"]
    assert clash == {
        "id": clash["id"],
        "sentence": SENTENCE,
        "day": "Monday",
        "meetings": [
            {"course": "ALG", "course_name": "Algebra", "section": "A", "start": "07:00", "end": "08:50"},
            {"course": "GEO", "course_name": "", "section": "A", "start": "07:00", "end": "07:50"},
        ],
        "lecturers": ["Ani"],
        "rooms": ["R2"],
        "groups": [],
    }

    answered = api("POST", "intended/", {"clashes": [clash["id"]]})

    assert (answered["clashes"], answered["out_of_date"], answered["status"]) == ([], False, "feasible")
    assert api("POST", "intended/", {"clashes": [clash["id"]]}, 409)["code"] == "stale"
    [allowed] = answered["intended"]
    assert api("POST", "take-back/", {"rule": allowed["rule"]})["clashes"] == [clash]
    assert list(api.faults("POST", "take-back/", {"rule": allowed["rule"]})) == ["rule"]


def test_the_office_answers_in_the_browser(draft, office_page, assert_accessible):
    office_page.goto(draft.get_absolute_url())
    assert SENTENCE in office_page.get_by_role("region", name="1 thing to repair").inner_text()
    assert_accessible(office_page)

    office_page.get_by_role("button", name="This is intended").click()

    office_page.get_by_role("heading", name="Complete, as imported").wait_for()
    office_page.get_by_text("1 overlap is intended").click()
    office_page.get_by_role("button", name="Take back").click()
    office_page.get_by_role("region", name="1 thing to repair").wait_for()
