from dataclasses import replace

import pytest

from apps.api.tokens import issue_token
from apps.catalog.changes import touch_term
from apps.catalog.problems import create_term
from apps.planning.checklist import describe_solving
from apps.planning.editor import history
from apps.planning.editor import why_not as asking
from apps.planning.editor.edits import Forbidden, copy_up_to_date, edit_draft
from apps.planning.editor.finding import Order, OutOfDate
from apps.planning.editor.history import StaleDraft
from apps.planning.models import Draft
from apps.planning.runs import Proof
from apps.planning.verdicts import judge_draft
from apps.publishing.checklist import describe_publishing
from apps.publishing.previews import preview_draft
from apps.publishing.releases import StalePreview, publish
from scheduler import InputError, Timetable
from tests.api.script import Script
from tests.planning.terms import MONDAY, PLACED, SMALL, TUESDAY, draft_of, meet

ALG_A, ALG_B, GEO = PLACED.meetings


@pytest.fixture
def draft(term):
    return draft_of(term, PLACED)


def stored(draft):
    return Draft.objects.get(pk=draft.pk)


@pytest.fixture
def edit(office_user):
    def make(draft, action, meeting=None, **fields):
        now = stored(draft)
        order = Order(version=now.version, action=action, meeting=meeting, **fields)
        return edit_draft(now, office_user, order).draft

    return make


def claims(draft):
    return draft.status, draft.cost, draft.edited, judge_draft(draft).headline


def test_an_edit_drops_the_claims_that_no_longer_hold_and_undoing_regains_them(term, edit):
    best = Timetable(SMALL, (ALG_A, ALG_B, replace(GEO, day=MONDAY, period=3)))
    draft = draft_of(term, best, Proof("optimal"), bound=131)

    assert claims(edit(draft, "move", 2, day="Monday", start="10:00")) == (
        ("optimal", 131, True, "Proved best possible")
    )
    assert claims(edit(draft, "move", 2, day="Tuesday", start="07:00")) == (
        ("feasible", 231, True, "Complete, adjusted by hand")
    )
    assert claims(edit(draft, "move", 2, day="Tuesday", start="11:00", force=True)) == (
        ("unknown", 231, True, "Breaks a required rule")
    )
    assert describe_solving(term).summary == "“Draft 1” breaks a required rule."
    assert claims(edit(draft, "unplace", 2)) == ("unknown", 121, True, "Incomplete, adjusted by hand")
    assert describe_solving(term).summary == "“Draft 1” is not a complete timetable."
    for _ in range(4):
        undone = edit(draft, "undo")
    assert (claims(undone), undone.timetable.meetings) == (claims(draft), best.meetings)
    assert edit(draft, "redo").timetable.meetings[2] == replace(GEO, day=MONDAY, period=4)
    edit(draft, "pin", 0)
    with pytest.raises(InputError, match="There is nothing to redo"):
        edit(draft, "redo")


def test_fewest_unplaced_is_claimed_only_while_that_many_are(term, edit):
    draft = draft_of(term, Timetable(SMALL, (ALG_A, ALG_B)), Proof("impossible", fewest_unplaced=True))

    assert edit(draft, "move", 1, day="Tuesday", start="07:00").fewest_unplaced
    emptier = edit(draft, "unplace", 1)
    assert (emptier.status, emptier.unplaced, emptier.fewest_unplaced) == ("impossible", 2, False)
    assert edit(draft, "undo").fewest_unplaced


def test_a_forbidden_move_needs_force_and_marks_every_card(draft, edit, office_client):
    with pytest.raises(Forbidden) as refusal:
        edit(draft, "move", 2, day="Monday", start="07:00")
    assert refusal.value.reasons == ["Ani has 2 classes on Monday at 07:00: ALG A Algebra and GEO A."]
    assert stored(draft).version == 1

    edit(draft, "move", 2, day="Monday", start="07:00", force=True)

    cards = office_client.get(draft.get_absolute_url()).context["grid"].cards
    assert {card.position: [badge.text for badge in card.badges] for card in cards} == (
        {0: ["Conflict"], 1: [], 2: ["Conflict"]}
    )


def test_a_stale_edit_is_refused_with_who_changed_what(draft, edit, office_user):
    read_before = stored(draft)
    edit(draft, "change_room", 2, room="R10")

    # The first is read after the change, and the second loses the race for the row.
    for copy in (stored(draft), read_before):
        with pytest.raises(StaleDraft) as refusal:
            edit_draft(copy, office_user, Order(version=1, action="pin", meeting=0))
        assert str(refusal.value) == (
            "Siti Rahma has changed this draft since you opened it: GEO A on Tuesday at 07:00 gets room R10."
        )
    assert (stored(draft).pins, draft.edits.count()) == ([], 1)


def test_a_pinned_meeting_is_changed_by_nothing(draft, edit):
    assert edit(draft, "pin", 2).pinned == {GEO}
    for action, meeting, fields in [
        ("move", 2, {"day": "Monday", "start": "10:00"}),
        ("change_room", 2, {"room": "R10"}),
        ("swap", 1, {"other": 2}),
        ("unplace", 2, {}),
    ]:
        with pytest.raises(InputError, match=r"GEO A on Tuesday at 07:00 is pinned\. Unpin it first\."):
            edit(draft, action, meeting, force=True, **fields)
    assert (edit(draft, "unpin", 2).pinned, edit(draft, "undo").pinned) == (set(), {GEO})
    assert not stored(draft).edited


def test_a_pooled_section_is_placed_meeting_by_meeting_and_changes_lecturer_whole(department, edit):
    pooled = replace(SMALL.sections[2], credits=3, pattern=(2, 1), lecturers=(), pool=("Ani", "Budi <b>&"))
    problem = replace(SMALL, sections=(*SMALL.sections[:2], pooled))
    draft = draft_of(create_term(department, problem), Timetable(problem, (ALG_A, ALG_B)))
    geo = {"course": "GEO", "section": "A"}

    assert edit(draft, "move", day="Tuesday", start="07:00", **geo).status == "unknown"
    placed = edit(draft, "move", day="Monday", start="11:00", **geo)
    assert (placed.status, placed.timetable.meetings[2:]) == (
        "feasible",
        (
            meet("GEO A", MONDAY, 5, 1, "Budi <b>&", room="R10"),
            meet("GEO A", TUESDAY, 1, 2, "Budi <b>&", room="R10"),
        ),
    )
    changed = edit(draft, "change_lecturer", 3, lecturer="Ani")
    assert [one.lecturers for one in changed.timetable.meetings[2:]] == [("Ani",), ("Ani",)]


def test_a_swap_exchanges_times_and_each_keeps_its_room(draft, edit):
    swapped = edit(draft, "swap", 0, other=2)

    assert swapped.timetable.meetings == (replace(ALG_A, day=TUESDAY), ALG_B, replace(GEO, day=MONDAY))
    edit(draft, "move", 2, day="Monday", start="11:00")
    with pytest.raises(InputError, match="one would run past the end of the day"):
        edit(draft, "swap", 0, other=2)


def test_history_is_bounded(draft, edit, monkeypatch):
    monkeypatch.setattr(history, "EDITS_KEPT", 2)
    for start in ("08:00", "09:00", "10:00"):
        edit(draft, "move", 2, day="Tuesday", start=start)
    edit(draft, "undo")

    assert edit(draft, "undo").timetable.meetings[2].period == 2
    with pytest.raises(InputError, match="There is nothing to undo"):
        edit(draft, "undo")


def test_an_out_of_date_draft_takes_pins_and_is_moved_in_a_copy(term, draft, edit):
    term.rooms.filter(name="R2").update(name="Hall")
    touch_term(term)

    with pytest.raises(OutOfDate):
        edit(draft, "move", 2, day="Monday", start="10:00")
    copy = copy_up_to_date(edit(draft, "pin", 0))

    assert (copy.name, copy.pinned) == ("Draft 2", {replace(ALG_A, room="Hall")})
    moved = edit(copy, "move", 2, day="Monday", start="10:00")
    assert moved.timetable.meetings[2] == meet("GEO A", MONDAY, 4, 1, "Ani", room="Hall")


def test_publishing_notices_an_edit(term, draft, edit, office_user, office_client):
    publish(draft, office_user)
    seen = preview_draft(edit(draft, "move", 2, day="Monday", start="10:00")).fingerprint

    with pytest.raises(StalePreview):
        publish(edit(draft, "move", 2, day="Monday", start="11:00"), office_user, seen=seen)
    assert "Draft 1 is newer than the release." in repr(describe_publishing(term))
    assert office_client.get(f"/terms/{term.pk}/releases/").context["draft_is_out"] is False
    assert "grip" not in office_client.get(term.publication.get_absolute_url(), follow=True).text


@pytest.fixture
def api(department, office_user, draft):
    return Script(issue_token(department, office_user, "Tests"), f"terms/{draft.term_id}/drafts/{draft.pk}/")


@pytest.mark.parametrize(
    ("order", "faults"),
    [
        ({"meeting": 3}, {"meeting": "is not one of this draft’s meetings"}),
        ({"day": "Friday"}, {"day": "Friday is not a teaching day"}),
        ({"start": "07:30"}, {"start": "is not the start of a period"}),
        ({"start": "11:00"}, {"start": "is too late for the meeting to end on the same day"}),
        ({"start": "07:00"}, {"": "That would change nothing."}),
        ({"action": "change_room", "room": "R3"}, {"room": "is not one of this draft’s rooms"}),
        ({"action": "change_lecturer", "lecturer": "Ani"}, {"lecturer": "is not in the pool of ALG A"}),
        ({"action": "accept", "proposal": "x"}, {"proposal": "was not made for this version of the draft"}),
    ],
)
def test_a_bad_order_is_refused_at_its_place(api, order, faults):
    usual = {"version": 1, "action": "move", "meeting": 0, "day": "Monday", "start": "10:00"}

    assert api.faults("POST", "edit/", usual | order) == faults


def test_a_script_asks_why_not_and_accepts_the_way_as_one_edit(api, draft, monkeypatch):
    monkeypatch.setattr(asking, "SEARCH_SECONDS", 60)
    monkeypatch.setattr(asking, "PATIENCE_SECONDS", 120)
    wanted = {"version": 1, "meeting": 2, "day": "Monday", "start": "07:00"}
    clash = "Ani has 2 classes on Monday at 07:00: ALG A Algebra and GEO A."

    options = api("POST", "options/", {"version": 1, "meeting": 2})
    assert options["slots"][0] == {
        "state": "forbidden",
        "cost_change": -109,
        "reasons": [clash],
        "day": "Monday",
        "start": "07:00",
        "end": "07:50",
        "room": "R10",
        "notes": ["GEO A would be in R10."],
    }
    assert {room["name"]: room["state"] for room in options["rooms"]} == {"R10": "free", "R2": "current"}
    refusal = api("POST", "edit/", wanted | {"action": "move"}, 409)
    assert (refusal["code"], refusal["faults"]) == ("breaks_rules", [{"place": "", "cause": clash}])
    assert api("POST", "why-not/", wanted | {"start": "10:00"})["outcome"] == "allowed"

    way = api("POST", "why-not/", wanted)
    assert (way["outcome"], way["fewest"], len(way["moves"])) == ("possible", True, 2)
    accept = {"action": "accept", "proposal": way["proposal"]}
    done = api("POST", "edit/", accept | {"version": 1})["draft"]
    assert (done["version"], done["broken"], done["cost"]) == (2, [], 231 + way["cost_change"])
    assert (done["meetings"][2]["day"], done["meetings"][2]["start"]) == ("Monday", "07:00")
    assert api("POST", "edit/", accept | {"version": 1}, 409)["code"] == "stale"
    assert api("POST", "edit/", {"version": 2, "action": "undo"})["draft"]["meetings"] == draft.meetings

    closed = api("POST", "why-not/", wanted | {"version": 3, "day": "Tuesday", "start": "11:00"})
    assert (closed["outcome"], closed["proposal"]) == ("impossible", None)


def test_a_search_that_is_cut_off_or_has_no_turn_claims_nothing(draft, monkeypatch, office_client):
    order = Order(version=1, meeting=2, day="Monday", start="07:00")
    monkeypatch.setattr(asking, "PATIENCE_SECONDS", 0.001)

    assert asking.why_not(draft, order)["outcome"] == "unknown"
    monkeypatch.setattr(asking, "PATIENCE_SECONDS", 120)
    monkeypatch.setattr(asking.settings, "SOLVER_MEMORY_MB", 1)
    assert asking.why_not(draft, order)["outcome"] == "unknown"
    with asking._searches, asking._searches:
        fields = {"version": 1, "meeting": 2, "day": "Monday", "start": "07:00"}
        dialog = office_client.post(f"{draft.get_absolute_url()}why-not/", fields).json()["html"]
    assert "Ani has 2 classes on Monday at 07:00: ALG A Algebra and GEO A." in dialog
    assert "Other searches are under way." in dialog
