import json
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import time
from threading import Barrier

import pytest
from django.db import connection
from django.forms.models import model_to_dict

from apps.planning.models import Draft
from apps.publishing import releases
from apps.publishing.exports import FORMATS, export
from apps.publishing.models import Notice, Publication, Release
from apps.publishing.previews import Refused, preview_draft, preview_restoring
from apps.publishing.releases import (
    StalePreview,
    UnplacedSections,
    current_release,
    publish,
    restore,
    withdraw,
)
from tests.publishing.terms import (
    ALG_02,
    ALG_MON,
    ALG_WED,
    GEO,
    MEETINGS,
    MOVED,
    ROOT,
    draft_with,
    edit,
    release_with,
    told,
)


def refusal(draft):
    with pytest.raises(Refused) as refused:
        publish(draft, None, allow_unplaced=True)
    return list(refused.value.reasons)


def test_releases_are_numbered_and_logged(term, office_user):
    first = publish(draft_with(term), office_user, note="Welcome").release
    second = release_with(term, MOVED)
    assert [(one.number, one.note, one.published_by) for one in term.releases.all()] == [
        (2, "", None),
        (1, "Welcome", office_user),
    ]
    assert (current_release(term), first.timetable.meetings) == (second, MEETINGS)
    assert [(one.actor_name, one.label) for one in term.changes.all()] == [
        ("Jadwal", "2"),
        ("Siti Rahma", "1"),
    ]
    with pytest.raises(TypeError):
        first.save()


def test_what_could_not_be_read_back_is_not_published(term):
    draft = draft_with(term)
    edit(term, term.courses.filter(code="ALG"), name="Two\nlines")
    assert refusal(draft) == ["courses, item 1 (ALG Two\nlines), name: must be one line of ordinary text"]
    assert not Release.objects.exists()


def test_a_release_holds_nothing_private(release):
    stored = json.dumps(model_to_dict(Release.objects.get()), default=str)
    assert [word for word in ("@", "Hospital", "avail", "avoided", "dean", "pool") if word in stored] == []
    assert release.problem["rules"] == []


def test_renaming_or_deleting_a_course_leaves_the_release_as_it_was(term, release, client):
    def everything():
        fresh = Release.objects.get()
        return [export(fresh, name) for name in FORMATS], client.get(f"{ROOT}course/alg/").content

    before = everything()
    edit(term, term.courses.filter(code="ALG"), code="MAT", name="Mathematics")
    term.courses.filter(code="GEO").delete()
    term.drafts.all().delete()
    Publication.objects.update(stamp="0" * 32)  # so that the page is built again
    assert everything() == before


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize(("second", "outcomes"), [(MEETINGS, ["False", "True"]), (MOVED, ["True", "stale"])])
def test_two_people_at_once_make_one_release(term, second, outcomes):
    drafts = [draft_with(term), draft_with(term, second)]
    seen = {draft.pk: preview_draft(draft).fingerprint for draft in drafts}
    together = Barrier(2)

    def press(draft_id):
        try:
            together.wait()
            return str(publish(Draft.objects.get(pk=draft_id), None, seen=seen[draft_id]).created)
        except StalePreview:
            return "stale"
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        assert sorted(pool.map(press, seen)) == outcomes
    assert (Release.objects.count(), Notice.objects.count()) == (1, 3)


def test_a_failure_half_way_leaves_the_last_release_standing(term, release, monkeypatch):
    monkeypatch.setattr(releases, "log_change", lambda *args, **kwargs: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        release_with(term, MOVED)
    assert (list(term.releases.all()), current_release(term)) == ([release], release)


def test_a_broken_rule_is_refused_whatever_the_draft_says_of_itself(term):
    draft = draft_with(term, (ALG_MON, ALG_WED, replace(ALG_02, room="R1"), GEO))
    [reason] = refusal(draft)
    assert reason.endswith("overlap on Monday, and share room R1.") and "08:00–" in reason
    assert not Release.objects.exists()


def test_an_out_of_date_draft_must_keep_the_rules_as_they_stand(term):
    draft = draft_with(term)
    edit(term, term.lecturers.filter(name="Citra"), name="Dr Citra", unavailable={"Tuesday": [3]})
    [reason] = refusal(draft)
    assert "Dr Citra" in reason and "Tuesday" in reason
    edit(term, term.lecturers.filter(name="Dr Citra"), unavailable={})
    edit(term, type(term).objects.all(), days=["Monday", "Tuesday", "Friday"])
    assert refusal(draft) == ["ALG 01 meets on Wednesday at 07:00, which the week no longer has."]


def test_an_out_of_date_draft_is_published_with_the_names_and_lecturers_of_today(term, release):
    edit(term, term.courses.filter(code="ALG"), code="MAT")
    edit(term, term.rooms.filter(name="R1"), name="Hall")
    term.sections.get(name="02").lecturers.set(term.lecturers.filter(name="Citra"))
    second = publish(Draft.objects.get(), None).release
    assert [(str(one.section), one.room) for one in second.timetable.meetings] == [
        ("MAT 01", "Hall"),
        ("MAT 01", "Hall"),
        ("MAT 02", "R2"),
        ("GEO 01", "Hall"),
    ]
    assert [(change.section, change.kinds) for change in second.listed_changes] == [
        ("MAT 02", ["new_lecturer"])
    ]
    assert list(second.snapshot.uids.values()) == list(release.snapshot.uids.values())


def test_classes_keep_their_hours_when_a_period_is_added_and_follow_a_retimed_bell(term, release):
    term.periods.create(start=time(6), end=time(6, 50))
    edit(term, term.lecturers.all(), unavailable={})
    assert preview_draft(Draft.objects.get()).changes == []
    term.periods.filter(start=time(6)).delete()
    edit(term, term.periods.filter(start=time(9)), start=time(9, 10))
    assert told(preview_draft(Draft.objects.get()).changes) == [
        ("GEO 01", ["moved"], "Tuesday 09:00–09:50 · R1 · Citra", "Tuesday 09:10–09:50 · R1 · Citra")
    ]


def test_classes_keep_their_hours_when_one_period_goes_and_another_comes(term):
    draft = draft_with(term, [ALG_02, GEO])
    term.periods.filter(start=time(7)).delete()
    term.periods.create(start=time(17), end=time(17, 50))
    edit(term, term.lecturers.all(), unavailable={})
    carried = preview_draft(Draft.objects.get(pk=draft.pk)).snapshot.timetable
    times = [carried.problem.week.when(one.start) for one in carried.meetings]
    assert times == ["Monday at 08:00", "Tuesday at 09:00"]


def test_a_departments_new_name_is_published_with_the_same_draft(department, release, client):
    department.name = "Applied Mathematics"
    department.save()
    assert publish(Draft.objects.get(), None).created
    assert "Applied Mathematics" in client.get(ROOT).text


def test_unplaced_sections_need_a_yes_and_a_new_section_counts_as_one(term):
    draft = draft_with(term)
    term.sections.create(course=term.courses.get(code="GEO"), name="02", credits=1)
    with pytest.raises(UnplacedSections, match="1 section has no time yet"):
        publish(draft, None)
    release = publish(draft, None, allow_unplaced=True).release
    assert [section.label for section in release.timetable.unplaced] == ["GEO 02"]


def test_a_draft_with_no_class_left_is_refused(term):
    draft = draft_with(term, [GEO])
    term.courses.filter(code="GEO").delete()
    assert refusal(draft) == ["This draft places no class, so there is nothing to publish."]


def test_restoring_makes_a_new_release_and_tells_what_it_would_break(term, release):
    release_with(term, MOVED)
    edit(term, term.lecturers.filter(name="Ani Núñez"), unavailable={"Monday": [1]})
    [conflict] = preview_restoring(release).conflicts
    assert "Ani Núñez" in conflict
    third, created = restore(release, None)
    assert (created, third.number, third.restores) == (True, 3, 1)
    assert (third.problem, third.meetings) == (release.problem, release.meetings)
    assert restore(release, None) == (third, False)


def test_withdrawing_keeps_the_releases_and_the_address(term, release):
    assert (withdraw(term, None), withdraw(term, None)) == (True, False)
    assert (current_release(term), list(Release.objects.public())) == (None, [])
    edit(term, type(term).objects.all(), slug="renamed")
    again = restore(Release.objects.get(), None).release
    assert list(Release.objects.public()) == [again, release]
    assert Publication.objects.get().get_absolute_url() == ROOT
