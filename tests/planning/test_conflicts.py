from datetime import time

import pytest

from apps.availability.links import find_link
from apps.planning.conflicts import Conflicts, find_conflicts
from scheduler import check
from tests.availability.terms import answer_data, open_round
from tests.planning.terms import PLACED, draft_of


@pytest.fixture
def conflicts_now(term):
    draft = draft_of(term, PLACED)
    return lambda: find_conflicts(draft, check(PLACED))


def sentences(conflicts):
    return [one.sentence for one in conflicts]


def test_a_late_answer_outdates_the_draft_and_shows_what_conflicts(
    client, office_page, term, assert_accessible
):
    draft, budi = draft_of(term, PLACED), term.lecturers.get(name="Budi <b>&")
    open_round(term)
    office_page.goto(draft.get_absolute_url())
    assert "Out of date" not in office_page.content()

    client.post(find_link(budi), answer_data(budi, unavailable={"Monday": [3]}))

    office_page.reload()
    conflicts = office_page.get_by_role("region", name="What now conflicts")
    assert "New availability has come in for: Budi <b>&" in conflicts.inner_text()
    assert conflicts.get_by_role("listitem").first.inner_text() == (
        "Budi <b>& is unavailable for ALG B on Monday at 09:00. Show Budi <b>&"
    )
    assert_accessible(office_page)
    conflicts.get_by_role("link", name="Show Budi <b>&").first.click()
    assert office_page.get_by_role("heading", name="Budi <b>&").is_visible()


def test_a_new_name_is_no_conflict_and_links_to_the_drafts_own_grid(term, conflicts_now):
    term.lecturers.filter(name="Ani").update(name="Dr Ani")
    term.courses.filter(code="ALG").update(code="MA1")
    assert conflicts_now() == Conflicts([], [], [])

    term.lecturers.filter(name="Dr Ani").update(unavailable={"Tuesday": [1]})

    [conflict] = conflicts_now().required
    assert (conflict.sentence, conflict.view.key) == (
        "Dr Ani is unavailable for GEO A on Tuesday at 07:00.",
        "Ani",
    )


def test_only_wishes_that_were_not_missed_before_are_listed(term, conflicts_now):
    term.lecturers.filter(name="Ani").update(avoided={"Monday": [2], "Tuesday": [1]})

    conflicts = conflicts_now()

    assert (conflicts.answered, conflicts.required, sentences(conflicts.wishes)) == (
        ["Ani"],
        [],
        ["Ani would rather not have GEO A on Tuesday at 07:00."],
    )


def test_times_that_have_gone_are_named(term, conflicts_now):
    term.periods.get(start=time(9)).delete()

    assert sentences(conflicts_now().required) == [
        "ALG B meets on Monday at 08:00, which the week no longer has."
    ]


def test_a_room_that_has_gone_and_a_new_section_are_named(term, conflicts_now):
    term.rooms.get(name="R10").delete()
    term.sections.create(course=term.courses.get(code="GEO"), name="B", credits=1)

    assert sentences(conflicts_now().required) == [
        "ALG B has no room on Monday at 08:00.",
        "GEO B is new, and has no place in this draft.",
    ]


def test_a_term_with_mistakes_is_not_checked(term, conflicts_now):
    term.sections.update(pattern=[9])

    assert conflicts_now() is None
