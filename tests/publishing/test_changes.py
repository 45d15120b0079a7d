from dataclasses import replace

from hypothesis import given, settings
from hypothesis import strategies as st

from apps.planning.carrying import Renames
from apps.planning.changes import match_meetings
from apps.publishing.previews import preview_draft
from scheduler import Timetable
from tests.planning.terms import meet
from tests.publishing.terms import (
    ALG_02,
    ALG_MON,
    ALG_WED,
    BUDI,
    GEO,
    MEETINGS,
    MON,
    MOVED,
    ROOT,
    SPRING,
    THU,
    TUE,
    WED,
    draft_with,
    edit,
    release_with,
    told,
)


def test_each_kind_of_change_is_listed(term):
    release_with(term, (ALG_MON, ALG_WED, GEO), allow_unplaced=True)
    meetings = (replace(ALG_MON, room="R2"), replace(ALG_WED, period=4), replace(ALG_02, day=THU))
    ani = "Ani Núñez"
    assert told(preview_draft(draft_with(term, (*meetings, replace(GEO, lecturers=(BUDI,))))).changes) == [
        ("ALG 01", ["new_room"], f"Monday 07:00–08:50 · R1 · {ani}", f"Monday 07:00–08:50 · R2 · {ani}"),
        ("ALG 01", ["moved"], f"Wednesday 07:00–08:50 · R1 · {ani}", f"Wednesday 10:00–11:50 · R1 · {ani}"),
        ("ALG 02", ["added"], None, f"Thursday 08:00–09:50 · R2 · {BUDI}"),
        (
            "GEO 01",
            ["new_lecturer"],
            "Tuesday 09:00–09:50 · R1 · Citra",
            f"Tuesday 09:00–09:50 · R1 · {BUDI}",
        ),
    ]
    assert told(preview_draft(draft_with(term, (ALG_MON, ALG_WED))).changes) == [
        ("GEO 01", ["unplaced"], "Tuesday 09:00–09:50 · R1 · Citra", None)
    ]
    term.sections.filter(course__code="GEO").delete()
    assert told(preview_draft(draft_with(term, (ALG_MON, ALG_WED))).changes) == [
        ("GEO 01", ["removed"], "Tuesday 09:00–09:50 · R1 · Citra", None)
    ]


def test_new_groups_are_a_change_that_both_groups_see_and_a_new_name_is_none(term, release, client):
    edit(term, term.groups.filter(name="1A"), name="Alpha")
    term.sections.get(course__code="ALG", name="02").groups.set([term.groups.create(name="1C")])
    place = f"Monday 08:00–09:50 · R2 · {BUDI}"
    assert told(release_with(term).listed_changes) == [
        ("ALG 02", ["new_groups"], f"{place} · 1B", f"{place} · 1C")
    ]
    assert ["New groups" in client.get(f"{ROOT}group/{slug}/").text for slug in ("1b", "1c")] == [True, True]


def test_a_meeting_that_moves_past_its_twin_keeps_its_uid_and_is_the_only_change(term, release):
    second = release_with(term, MOVED)
    assert [(one.before.day, one.after.day) for one in second.listed_changes] == [("Monday", "Thursday")]
    assert [second.snapshot.uids[one] for one in MOVED] == [release.snapshot.uids[one] for one in MEETINGS]


def test_sections_that_swap_names_are_told_apart_and_one_entered_again_is_known(term, release):
    for old, new in (("01", "x"), ("02", "01"), ("x", "02")):
        edit(term, term.sections.filter(course__code="ALG", name=old), name=new)
    term.sections.filter(course__code="GEO").delete()
    again = term.sections.create(course=term.courses.get(code="GEO"), name="01", credits=1)
    again.lecturers.set(term.lecturers.filter(name="Citra"))
    swapped = [replace(one, section=ALG_02.section) for one in (ALG_MON, ALG_WED)]
    swapped += [replace(ALG_02, section=ALG_MON.section), GEO]
    second = release_with(term, swapped)
    assert second.changes == []
    assert [second.snapshot.uids[one] for one in swapped] == [release.snapshot.uids[one] for one in MEETINGS]


weeks = st.dictionaries(
    st.tuples(st.sampled_from([MON, TUE, WED]), st.sampled_from([1, 3])), st.integers(1, 2), max_size=4
).map(lambda starts: tuple(meet("ALG 01", *start, length) for start, length in starts.items()))


@settings(derandomize=True, max_examples=80, deadline=None)
@given(weeks, weeks)
def test_matching_uses_every_meeting_once_and_changes_the_fewest(olds, news):
    ids = {"section": [[1, ["ALG", "01"]]]}
    pairs = match_meetings(Timetable(SPRING, olds), Timetable(SPRING, news), Renames(ids, ids))
    assert sorted(old.slots for old, _ in pairs if old) == sorted(one.slots for one in olds)
    assert sorted(new.slots for _, new in pairs if new) == sorted(one.slots for one in news)
    assert sum(old != new for old, new in pairs) == max(len(olds), len(news)) - len(set(olds) & set(news))
