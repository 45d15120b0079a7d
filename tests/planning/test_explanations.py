import re

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from apps.api.tokens import issue_token
from apps.catalog import counting
from apps.catalog.changes import touch_term
from apps.catalog.models import Term
from apps.catalog.problems import create_term, problem_of
from apps.planning.explanations.fixing import OutdatedFix, apply_fix
from apps.planning.runs import Busy, Proof, start_run
from apps.planning.working import work_on
from scheduler import Options, load_example, solve
from scheduler.diagnosis import changed
from scheduler.records import Availability, Group, Lecturer, Room
from scheduler.rules import USUAL_RULES, AllowedDays, NoClashes
from tests.planning.terms import draft_of
from tests.scheduler.building import MON, TUE, section, slots, timed, week
from tests.scheduler.building import term as small_term
from tests.scheduler.clock_terms import starting_at

ALL_DAY = slots(MON, 1, 2)
AWAY = Availability(unavailable=ALL_DAY)
IMPOSSIBLE = {
    "week": {"week": week(1, 2, closed=ALL_DAY)},
    "lecturer": {"lecturers": [Lecturer(name="Ani", availability=AWAY)]},
    "load": {"lecturers": [Lecturer(name="Ani", max_load=0.5)]},
    "group": {"groups": [Group(name="Year", availability=AWAY), Group(name="1A", parent="Year")]},
    "room": {"rooms": (Room(name="R1", unavailable=ALL_DAY),)},
    "rule": {"week": week(2, 2, closed=slots(TUE, 1, 2)), "rules": (*USUAL_RULES, AllowedDays(days=(TUE,)))},
}


def impossible_draft(department, cause):
    fields = {"week": week(1, 2), "rules": USUAL_RULES} | IMPOSSIBLE[cause]
    term = create_term(department, small_term(section("ALG A", 1, by="Ani", groups="1A"), **fields))
    result = solve(problem_of(term), Options(time_limit=120))
    proof = Proof(result.status, True, list(result.explanation), result.diagnosis.to_data())
    return draft_of(term, result.timetable, proof), result


@pytest.mark.parametrize("cause", IMPOSSIBLE)
def test_a_fix_makes_the_term_that_was_confirmed(cause, department, office_user):
    draft, result = impossible_draft(department, cause)
    before, fix = problem_of(draft.term), result.diagnosis.fixes[0]

    run = apply_fix(draft, 1, office_user)

    assert fix.changes[0].target == {"load": "lecturer"}.get(cause, cause)
    assert problem_of(draft.term) == changed(before, fix.changes) != before
    assert run.active
    assert [change.actor_name for change in draft.term.changes.all()] == ["Siti Rahma"]


@pytest.mark.parametrize(
    ("cause", "route"), [("lecturer", "availability:lecturer"), ("load", "catalog:edit-lecturer")]
)
def test_a_lecturer_is_linked_to_the_page_that_holds_the_cause(cause, route, department, office_client):
    draft, _ = impossible_draft(department, cause)
    address = reverse(route, args=[draft.term_id, draft.term.lecturers.get().pk])

    assert f'<a href="{address}">Ani</a>' in office_client.get(draft.get_absolute_url()).text
    assert office_client.get(address).status_code == 200


def test_a_lecturer_is_asked_and_her_answer_stays_until_she_agrees(
    department, office_client, settings, mailoutbox
):
    draft, _ = impossible_draft(department, "lecturer")
    term, settings.MAIL_IS_SET_UP = draft.term, True
    term.lecturers.update(email="ani@example.org")
    fix, ask = (reverse(route, args=[term.pk, draft.pk, 1]) for route in ("planning:fix", "planning:ask"))
    assert f'href="{ask}"' in office_client.get(draft.get_absolute_url()).text
    assert office_client.post(fix).url == ask

    for _press in range(2):
        office_client.post(ask, {"lecturer": term.lecturers.get().pk})
    [mail] = mailoutbox
    assert (mail.to, mail.reply_to) == (["Ani <ani@example.org>"], ["siti@example.org"])
    [start] = re.findall(r"Could you teach at (0[89]):00–\d\d:00, although", mail.body)
    assert (problem_of(term).lecturers[0].availability, term.runs.count()) == (AWAY, 1)

    office_client.post(fix, {"agreed": ""})
    assert problem_of(term).lecturers[0].availability.unavailable == slots(MON, 2 if start == "08" else 1)
    assert term.lecturers.get().respondent.answered_by == "Siti Rahma"


def test_a_request_that_could_not_be_sent_can_be_sent_again_or_by_hand(department, office_client):
    draft, _ = impossible_draft(department, "lecturer")
    draft.term.lecturers.update(email="ani@example.org")
    ask = reverse("planning:ask", args=[draft.term_id, draft.pk, 1])

    page = office_client.post(ask, {"lecturer": draft.term.lecturers.get().pk}, follow=True).text

    assert "No mail server is set up." in page
    assert 'href="mailto:ani@example.org?subject=Could%20you%20teach' in page


def test_a_fix_waits_for_a_run_of_the_term_as_it_was(department, office_user):
    draft, _ = impossible_draft(department, "lecturer")
    before = problem_of(start_run(draft.term).term)

    with pytest.raises(Busy):
        apply_fix(draft, 1, office_user)

    assert problem_of(draft.term) == before


def test_a_fix_for_a_term_that_has_changed_is_refused(department, office_user):
    draft, _ = impossible_draft(department, "lecturer")
    touch_term(draft.term)

    with pytest.raises(OutdatedFix):
        apply_fix(draft, 1, office_user)

    assert problem_of(draft.term).lecturers[0].availability == AWAY


def test_the_api_gives_the_same_explanation_and_applies_a_fix(department, office_user, client):
    draft, result = impossible_draft(department, "room")
    secret = issue_token(department, office_user, "Tests")
    address, headers = (
        f"/api/v1/terms/{draft.term_id}/drafts/{draft.pk}/",
        {"Authorization": f"Bearer {secret}"},
    )

    shown = client.get(address, headers=headers).json()
    answers = [
        client.post(f"{address}fix/", {"fix": number}, content_type="application/json", headers=headers)
        for number in (9, 1, 1)
    ]

    assert shown["explanation"] == list(result.explanation)
    assert {
        name: shown[name] for name in ("conflicts", "more_conflicts", "fixes")
    } == result.diagnosis.to_data()
    assert [answer.status_code for answer in answers] == [400, 202, 409]


def test_a_large_terms_checks_follow_its_page(department, office_page, monkeypatch):
    monkeypatch.setattr("apps.catalog.views.QUICKLY_CHECKED_SECTIONS", 0)
    monkeypatch.setattr(counting, "MOST_SHOWN", 1)
    lessons = [section(f"ALG {name}", 1, size=50) for name in "AB"]
    term = create_term(department, small_term(*lessons, rooms=(Room(name="R1", seats=9),), rules=USUAL_RULES))

    office_page.goto(reverse("catalog:term", args=[term.pk]))

    expect(office_page.get_by_text("And 1 more.")).to_be_visible()
    office_page.get_by_role("link", name="No room is large enough for ALG A").click()
    expect(office_page).to_have_url(
        office_page.url.split("/terms/")[0]
        + reverse("catalog:section", args=[term.pk, term.sections.first().pk])
    )


def test_from_an_explanation_to_a_solved_term(department, office_page, assert_accessible):
    page, term = office_page, create_term(department, load_example("itera-strict"))
    count = "Semester 6 has 15 classes, one at a time."
    page.goto(reverse("catalog:term", args=[term.pk]))
    expect(page.get_by_role("link", name=count)).to_be_visible()

    work_on(start_run(term, time_limit=120).pk)
    page.goto(term.drafts.get().get_absolute_url())

    why = page.get_by_role("region", name="Why it does not fit")
    expect(why).to_contain_text(count)
    expect(why.get_by_role("listitem")).to_have_count(2)
    rule = term.rules.all()[10]
    expect(why.get_by_role("link", name="Edit the rule").last).to_have_attribute(
        "href", reverse("catalog:rule", args=[term.pk, rule.pk])
    )
    expect(page.get_by_role("complementary", name="What does not fit").get_by_role("listitem")).to_have_count(
        1
    )
    assert_accessible(page)
    page.get_by_role("link", name="Bahasa Indonesia").click()
    expect(page.locator(".conflict")).to_contain_text("Jumat")
    expect(page.locator(".diagnosis")).not_to_contain_text(re.compile("classes|week|rule"))
    page.get_by_role("link", name="English").click()

    with page.expect_navigation():
        page.get_by_role("button", name="Apply and solve").first.click()
    work_on(term.runs.latest("pk").pk)

    expect(page.get_by_role("heading", name="Proved best possible")).to_be_visible(timeout=60_000)
    expect(page.locator(".verdict details dd").first).to_have_text("5")


def test_a_fix_adds_a_start_to_the_week(department, office_user):
    sections = [timed("ALG A", 60, by="Ani"), timed("BIO A", 60, by="Ani")]
    week = starting_at("08:00", days=1, periods=2)
    term = create_term(department, small_term(*sections, week=week, rules=[NoClashes()]))
    work_on(start_run(term, time_limit=120).pk)

    apply_fix(term.drafts.get(), 1, office_user)

    problem = problem_of(Term.objects.get(pk=term.pk))
    assert [start.first_minute for start in problem.starts_of(sections[0])] == [8 * 60, 9 * 60]
