from django.core.files.uploadedfile import SimpleUploadedFile

from apps.catalog.dependants import Fate, dependants_of
from apps.catalog.problems import problem_of
from scheduler.formats.fet import read_fet
from tests.scheduler.formats.fet.building import activity, among, constraint, fet_file, inside
from tests.scheduler.formats.test_itc import INSTANCE, PROBLEM


def upload(client, name, content):
    return client.post("/terms/upload/", {"file": SimpleUploadedFile(name, content)}, follow=True)


def test_an_itc_instance_becomes_an_ordinary_term(department, office_client):
    upload(office_client, "small.ctt", INSTANCE.encode())
    assert problem_of(department.terms.get()) == PROBLEM


def test_what_a_fet_file_loses_is_shown_and_kept(department, office_client):
    lost = constraint("ActivitiesSameRoomIfConsecutive", **among(1, 2))
    content = fet_file([activity(1, by="Ani"), activity(2)], lost, inside(1, "Lab", 90), rooms={"Lab": 9})
    response = upload(office_client, "school.fet", content)
    sentence = "1 constraint of the file was not carried over, so a timetable may break it:"
    kind = "ConstraintActivitiesSameRoomIfConsecutive: 1"
    assert [str(one) for one in response.context["messages"]] == ["The term was added.", f"{sentence} {kind}"]
    problem = problem_of(department.terms.get())
    assert (problem.description, problem.rules) == (f"{sentence}\n{kind}", read_fet(content).problem.rules)


def test_deleting_the_stand_in_for_no_room_keeps_rooms_free_of_clashes(department, office_client):
    upload(office_client, "school.fet", fet_file([activity(1)], inside(1, "Lab", 90), rooms={"Lab": 9}))
    term = department.terms.get()
    assert [one for one in dependants_of(term.rooms.get(name="(no room)")) if one.fate is Fate.DELETED] == []
