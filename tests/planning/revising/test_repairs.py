from dataclasses import replace

import pytest
from django.urls import reverse

from apps.catalog.changes import touch_term
from apps.catalog.rules import save_rule
from apps.planning.models import Draft
from apps.planning.naming import delete_draft, rename_draft
from apps.planning.revising.origins import latest_with_pins, repair_of
from apps.planning.runs import start_run
from apps.planning.verdicts import judge_draft
from apps.publishing.releases import publish
from scheduler.rules import USUAL_RULES
from tests.planning.revising.terms import (
    PLACES,
    TIGHT,
    drafted,
    lose_a_day,
    made_when_the_week_was,
    only_at,
    places_of,
    published_itb,
)
from tests.planning.terms import draft_of
from tests.scheduler.building import MON, TUE, WED


def press_repair(client, draft, **buttons):
    return client.post(reverse("planning:repair", args=[draft.term_id, draft.pk]), buttons, follow=True)


def press_fix(client, draft, number, **buttons):
    return client.post(reverse("planning:fix", args=[draft.term_id, draft.pk, number]), buttons)


def moves_of(draft):
    return [
        (one.section, *(side and side.when for side in (one.before, one.after)))
        for one in repair_of(draft).moves
    ]


def test_a_repair_keeps_pins_and_claims_the_fewest_moves_until_it_is_edited(
    department, office_client, finish
):
    draft = drafted(department, pinned=["CHE A"])
    term = draft.term
    save_rule(term, only_at("ALG", MON, 2))
    save_rule(term, replace(only_at("BIO", MON, 1), weight=1000))
    term.lecturers.filter(name="Ani").update(name="Ani <i>")
    assert "A repair moves as few meetings as possible" in office_client.get(draft.get_absolute_url()).text

    press_repair(office_client, draft)
    repaired = finish(term)
    assert (repaired.name, repaired.status, repaired.bound) == ("Repair 1", "feasible", None)
    assert places_of(repaired.pinned) == [("CHE A", TUE, 1)]
    assert moves_of(repaired) == [
        ("ALG A", "Monday 08:00–09:00", "Monday 09:00–10:00"),
        ("BIO A", "Monday 09:00–10:00", "Monday 08:00–09:00"),
    ]
    page = office_client.get(repaired.get_absolute_url()).text
    assert "2 meetings moved, proved to be the fewest" in page
    assert "Monday 09:00–10:00 · Ani &lt;i&gt;" in page

    Draft.objects.filter(pk=repaired.pk).update(version=2, edited=True)
    page = office_client.get(repaired.get_absolute_url()).text
    assert "proved to be the fewest" not in page
    assert "The draft has been edited since." in page


def test_pins_that_cannot_hold_do_not_make_the_term_impossible(
    department, office_client, office_user, finish
):
    draft = drafted(department, pinned=["BIO A", "DRA A"])
    term, release = draft.term, publish(draft, office_user).release
    save_rule(term, only_at("ALG", MON, 2))
    address = reverse("publishing:repair", args=[term.pk, release.number])

    office_client.post(address)
    blocked = finish(term)
    assert (blocked.status, blocked.unplaced, blocked.explanation) == ("unknown", 1, [])
    page = office_client.get(blocked.get_absolute_url()).text
    assert "No repair keeps these pins" in page
    assert "Edit the rule" in page
    assert "BIO A is pinned to Monday at 09:00." in page
    assert "No complete timetable exists" not in page
    assert "Unpin BIO A on Monday at 09:00." in page
    assert latest_with_pins(term) == draft

    press_fix(office_client, blocked, 1)
    freed = finish(term)
    assert (freed.name, places_of(freed.pinned)) == ("Repair 2", [("DRA A", TUE, 2)])
    assert "Repaired from “Release 1”" in office_client.get(freed.get_absolute_url()).text
    assert judge_draft(freed).headline == "2 meetings moved, proved to be the fewest"


def test_a_blocked_repair_with_no_fix_gives_up_only_the_pins_that_it_names(department, office_client, finish):
    draft = drafted(department, pinned=["BIO A", "DRA A"])
    save_rule(draft.term, only_at("ALG", MON, 2))
    press_repair(office_client, draft)
    blocked = finish(draft.term)
    blocked.origin["diagnosis"]["fixes"] = []
    blocked.save()
    assert "Repair without these pins" in office_client.get(blocked.get_absolute_url()).text
    press_repair(office_client, blocked, without_pins="")
    assert places_of(finish(draft.term).pinned) == [("DRA A", TUE, 2)]


def test_a_fix_after_a_repair_moves_only_what_it_must(department, office_client, finish):
    release = published_itb(department)
    term = release.term
    lose_a_day(term, "L05", TUE)
    office_client.post(reverse("publishing:repair", args=[term.pk, release.number]))
    failed = finish(term)
    assert failed.status == "impossible"
    targets = [fix["changes"][0]["target"] for fix in failed.diagnosis["fixes"]]

    press_fix(office_client, failed, targets.index("rule") + 1)
    assert judge_draft(finish(term)).headline == "2 meetings moved, proved to be the fewest"


def test_solving_afresh_says_that_it_leaves_the_pins(department, office_client):
    draft, sentence = drafted(department, pinned=["BIO A", "DRA A"]), "will not keep the 2 pins in “Draft 1”"
    addresses = [
        reverse(route, args=[draft.term_id]) for route in ("planning:solve", "planning:alternatives")
    ]
    assert [sentence in office_client.get(address).text for address in addresses] == [True, True]
    Draft.objects.update(pins=[])
    assert "will not keep" not in office_client.get(addresses[0]).text


def test_a_repair_follows_its_sources_name_and_is_compared_with_no_other(department, office_client, finish):
    draft = drafted(department)
    press_repair(office_client, draft)
    repaired = finish(draft.term)
    other = draft_of(draft.term, draft.timetable)
    pages = repaired.get_absolute_url(), reverse("planning:compare", args=[draft.term_id, repaired.pk])

    rename_draft(draft, "Monday’s plan")
    own, compared = (office_client.get(page).text for page in pages)
    assert "Repaired from “Monday’s plan”" in own
    assert "Compare Repair 1 with Monday’s plan" in compared

    delete_draft(draft)
    own, compared = (office_client.get(page).text for page in pages)
    assert "Repaired from a draft that has been deleted" in own
    assert "Choose a draft to compare it with" in compared
    assert f"Compare Repair 1 with {other.name}" in office_client.get(pages[1], {"with": other.pk}).text


@pytest.mark.parametrize("pinned", [[], ["DRA A"]])
def test_an_impossible_term_is_called_so_whatever_the_pins(pinned, department, office_client, finish):
    draft = drafted(department, pinned=pinned)
    for course in ("ALG", "BIO"):
        save_rule(draft.term, only_at(course, MON, 1))
    press_repair(office_client, draft)
    failed = finish(draft.term)
    assert judge_draft(failed).headline == "No complete timetable exists"
    assert "Apply and repair" in office_client.get(failed.get_absolute_url()).text

    press_fix(office_client, failed, 1)
    repaired = finish(draft.term)
    assert (repaired.unplaced, [str(pin.section) for pin in repaired.pinned]) == (0, pinned)
    assert repaired.origin["source"]["draft"] == draft.pk


def test_a_meeting_whose_day_is_gone_has_moved(department, office_client, finish):
    draft = drafted(department)
    made_when_the_week_was(draft, 3, ("ALG A", WED, 1), *PLACES[1:])
    save_rule(draft.term, only_at("ALG", TUE, 2))
    press_repair(office_client, draft)
    repaired = finish(draft.term)
    assert moves_of(repaired) == [("ALG A", "Wednesday 08:00–09:00", "Tuesday 09:00–10:00")]
    assert places_of(repaired.pinned) == PLACES[1:]
    assert judge_draft(repaired).headline == "1 meeting moved, proved to be the fewest"
    assert "1 pin was dropped" in office_client.get(repaired.get_absolute_url()).text


def test_placing_only_what_is_unplaced_moves_nothing(department, office_client, finish, script):
    problem = replace(TIGHT, rules=(*USUAL_RULES, only_at("CHE", MON, 1), only_at("DRA", TUE, 2)))
    draft = drafted(department, PLACES[:2], problem=problem)
    assert "Place only what is unplaced" in office_client.get(draft.get_absolute_url()).text
    press_repair(office_client, draft, only_unplaced="")
    filled = finish(draft.term)
    assert (filled.status, moves_of(filled)) == ("unknown", [("DRA A", None, "Tuesday 09:00–10:00")])
    assert judge_draft(filled).headline == "Not everything fits without a move"

    api = script(draft.term)
    assert api("POST", f"drafts/{filled.pk}/repair/", {}, 202)["goal"] == "repair"
    repair = api("GET", f"drafts/{finish(draft.term).pk}/")["repair"]
    assert [(move["section"], bool(move["before"])) for move in repair.pop("moves")] == [
        ("ALG A", True),
        ("CHE A", False),
    ]
    assert repair == {
        "from_draft": filled.pk,
        "from_release_number": None,
        "only_unplaced": False,
        "fewest_moves": True,
        "blocked": False,
        "reasons": [],
        "lost_pins": 0,
        "edited": False,
    }


def test_a_repair_that_cannot_start_says_why(department, office_client):
    draft = drafted(department, [("ALG A", MON, 1), ("BIO A", MON, 1)])
    assert "so it needs a full repair" in press_repair(office_client, draft, only_unplaced="").text
    touch_term(draft.term)
    start_run(draft.term)
    assert "Another run of this term is under way" in press_repair(office_client, draft).text
    assert list(draft.term.runs.values_list("goal", flat=True)) == ["solve", "solve"]
