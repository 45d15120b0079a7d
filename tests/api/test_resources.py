import json
from dataclasses import replace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from apps.catalog.problems import problem_of
from scheduler.formats.term_file import write_term
from tests.access.world import build_world
from tests.planning.terms import PLACED, SMALL, draft_of


def test_a_second_editor_is_caught(in_term, term):
    path = f"rooms/{term.rooms.first().pk}/"
    read = in_term("GET", path)

    saved = in_term("PATCH", path, read | {"seats": 40, "tags": ["b", "a", "b"]})
    stale = in_term("PATCH", path, read | {"seats": 50}, 409)

    assert saved == read | {"seats": 40, "tags": ["a", "b"], "version": 2}
    assert stale == {
        "code": "stale",
        "message": "Siti Rahma changed this while you were editing it.",
        "faults": [],
    }
    assert in_term("DELETE", f"{path}?version=1", status=409) == stale
    assert in_term("GET", path) == saved
    assert in_term.listed("log/", "differences") == [
        [{"field": "seats", "old": "", "new": "40"}, {"field": "tags", "old": "", "new": "a, b"}]
    ]


def test_what_is_read_can_be_sent_back_and_changes_nothing(in_world):
    before = in_world("GET", "")
    kinds = ["holidays", "programmes", "groups", "lecturers", "rooms", "courses", "sections", "rules"]
    for kind in [*kinds, "availability"]:
        for row in in_world("GET", f"{kind}/")["results"]:
            in_world("PUT" if kind in ("rules", "availability") else "PATCH", f"{kind}/{row['id']}/", row)
    for path in ("week/", "round/"):
        in_world("PUT", path, in_world("GET", path))

    assert in_world("PATCH", "", before) == before


@pytest.mark.parametrize(
    ("path", "body", "faults"),
    [
        ("rooms/", {"name": "R2"}, {"name": "This term already has a room called “R2”."}),
        ("rooms/", {"name": "R3", "seat": 3}, {"seat": 'is not a known field. Did you mean "seats"?'}),
        (
            "rooms/",
            {"name": "R3", "unavailable": {"Sunday": [1]}},
            {"unavailable": "The week has no such day or period."},
        ),
        ("lecturers/", {"name": "Cici", "email": "cici"}, {"email": "Enter a valid email address."}),
        ("rules/", {"rule": {"kind": "classes_per_day"}}, {"rule.limit": "is missing"}),
    ],
)
def test_a_mistake_is_named(in_term, path, body, faults):
    assert in_term.faults("POST", path, body) == faults


def test_another_departments_ids_are_refused_inside_bodies(
    api, in_world, world, other_department, other_office_user
):
    theirs = build_world(other_department, other_office_user)
    fields = {
        "section": {"course": "course", "lecturers": "lecturer", "pool": "lecturer", "groups": "group"},
        "group": {"parent": "group", "programme": "programme"},
        **{kind: {"programme": "programme"} for kind in ("lecturer", "room", "course")},
    }
    for kind, named in fields.items():
        ids = {name: theirs[f"{other}_id"] for name, other in named.items()}
        body = {name: [pk] if name in ("lecturers", "pool", "groups") else pk for name, pk in ids.items()}
        refusals = {name: f"This term has none with the id {pk}." for name, pk in ids.items()}

        assert in_world.faults("PATCH", f"{kind}s/{world[f'{kind}_id']}/", body) == refusals
    assert api.faults("POST", "terms/", {"name": "Copy", "copy_of": theirs["term_id"]}) == {
        "copy_of": "The department has no such term."
    }


def test_a_section_cannot_be_changed_so_as_to_break_a_rule(in_term, term):
    rule = {"kind": "starts_at", "section": ["ALG", "A"], "day": "Monday", "period": 4}
    made = in_term("POST", "rules/", {"rule": rule}, 201)
    path = f"sections/{term.sections.first().pk}/"

    assert made["rule"] == rule
    assert "This would break the rule" in in_term.faults("PATCH", path, {"pattern": [3]})["pattern"]
    assert [(one["name"], one["fate"]) for one in in_term("GET", f"{path}dependants/")["dependants"]] == [
        (made["sentence"], "deleted")
    ]
    in_term("DELETE", path, status=204)
    in_term("GET", f"rules/{made['id']}/", status=404)


def test_a_shorter_week_says_what_goes_and_needs_a_yes(in_term):
    week = in_term("GET", "week/")
    shorter = week | {"periods": week["periods"][:4]}

    asked = in_term("PUT", "week/", shorter, 409)

    assert (asked["code"], [one["place"] for one in asked["faults"]]) == (
        "needs_agreement",
        ["Closed periods"],
    )
    assert in_term("GET", "week/") == week
    assert in_term("PUT", "week/", shorter | {"accept_effects": True}) == shorter | {"version": 2}


def test_an_answer_is_replaced_whole_and_its_link_can_be_ended(in_world, world, public):
    path = f"availability/{world['lecturer_id']}/"

    saved = in_world("PUT", path, {"unavailable": {"monday": [2, 1]}})

    assert (saved["unavailable"], saved["reason"], saved["daily_limit"]) == ({"Monday": [1, 2]}, "", None)
    assert in_world.listed("availability/?awaited=true", "name") == ["Ani"]
    assert list(in_world.faults("PUT", path, {"avoided": {"Monday": [9]}})) == ["avoided"]
    assert in_world("PUT", path, {"version": 1}, 409)["code"] == "stale"
    renewed = in_world("POST", f"{path}renew-link/")
    assert [public.client.get(one["link"]).status_code == 200 for one in (saved, renewed)] == [False, True]
    assert in_world("POST", f"{path}revoke-link/")["link"] is None
    assert in_world("POST", "round/close/")["is_open"] is False


def test_lists_are_paged_and_filtered(in_term, term):
    page = in_term("GET", "sections/?page_size=2")
    ani = term.lecturers.first().pk

    assert (page["count"], len(page["results"]), page["previous"]) == (3, 2, None)
    assert len(in_term.client.get(page["next"]).json()["results"]) == 1
    assert in_term.listed(f"sections/?lecturer={ani}&search=algebra", "name") == ["A"]
    assert in_term.listed("courses/?year=2", "code") == ["GEO"]
    assert len(in_term.listed("rules/?required=false", "id")) == 3
    assert list(in_term.faults("GET", f"sections/?lecturers={ani}")) == ["lecturers"]


def test_a_term_is_copied_or_uploaded(api, term):
    copy = api("POST", "terms/", {"name": "Next", "copy_of": term.pk, "keep_answers": True}, 201)
    uploaded = api.form("terms/upload/", file=SimpleUploadedFile("t.json", write_term(SMALL).encode())).json()

    found = term.department.terms.in_bulk()
    assert problem_of(found[copy["id"]]) == replace(SMALL, name="Next")
    assert (problem_of(found[uploaded["id"]]), uploaded["not_carried_over"]) == (SMALL, [])


def test_a_run_is_started_once_and_stopped(in_term):
    run = in_term("POST", "runs/", {"time_limit": 5, "seed": 7}, 202)

    assert in_term("POST", "runs/", status=202) == run
    stopped = in_term("POST", f"runs/{run['id']}/stop/")
    assert (stopped["state"], stopped["active"], stopped["seed"]) == ("stopped", False, 7)


def test_publishing_refuses_what_the_pages_refuse(in_term, term):
    path = f"drafts/{draft_of(term, replace(PLACED, meetings=PLACED.meetings[:2])).pk}/"

    assert in_term("GET", path)["unplaced_sections"] == ["GEO A"]
    assert in_term("POST", f"{path}publish/", status=409)["code"] == "unplaced_sections"
    assert (
        in_term("POST", f"{path}publish/", {"allow_unplaced": True, "fingerprint": "x"}, 409)["code"]
        == "stale"
    )
    in_term("PATCH", "", {"closed": {"Monday": [1]}})
    refused = in_term("POST", f"{path}publish/", {"allow_unplaced": True}, 409)
    assert (refused["code"], len(refused["faults"])) == ("refused", 1)
    assert in_term("GET", f"{path}preview/")["refusals"] == [refused["faults"][0]["cause"]]
    assert not term.releases.exists()


def test_an_import_asks_first_and_a_dry_run_writes_nothing(in_term, term):
    table = b"code,section,lecturer\nTOP,01,Ani\n"

    def send(**fields):
        return in_term.form("imports/", file=SimpleUploadedFile("teaching.csv", table), **fields)

    asked = send(dry_run="true").json()
    assert (asked["ready"], [one["key"] for one in asked["questions"] if one["blocks"]]) == (
        False,
        ["credits"],
    )
    assert [(one["letter"], one["meaning"]) for one in asked["columns"]] == [
        ("A", "code"),
        ("B", "section"),
        ("C", "lecturers"),
    ]
    assert [one["place"] for one in send().json()["faults"]] == ["credits"]
    answers = json.dumps({"credits": "3"})
    rehearsed = send(dry_run="true", answers=answers).json()
    assert rehearsed["records"][-1] == {
        "kind": "sections",
        "added": ["TOP 01"],
        "changed": [],
        "left_alone": 3,
    }
    assert send(answers=answers, fingerprint="another").status_code == 409
    assert in_term.form("imports/?dry_run=true", text=table.decode(), answers=answers).status_code == 400
    assert problem_of(term) == SMALL

    assert send(answers=answers, fingerprint=rehearsed["fingerprint"]).json() == rehearsed | {"applied": True}
    assert term.sections.get(course__code="TOP").credits == 3
    again = in_term("POST", "imports/", {"text": table.decode(), "answers": {"credits": "3"}})
    assert [one["added"] + one["changed"] for one in again["records"]] == [[]] * 6


def test_the_exported_workbook_comes_back_unchanged(in_term, term):
    workbook = SimpleUploadedFile("term.xlsx", in_term.send("GET", "term.xlsx").content)

    assert in_term.form("imports/", file=workbook).json()["applied"] is True
    assert problem_of(term) == SMALL


def test_a_section_takes_minutes_and_a_program_that_knows_only_patterns_loses_nothing(in_term, term):
    path = f"sections/{term.sections.first().pk}/"
    new = {
        "minutes": [100, 50],
        "listed_times": [{"day": "Monday", "start": "07:10", "minutes": 100}],
        "also_listed_as": [{"course": "PH", "name": "A", "title": "Optics"}],
    }

    saved = in_term("PATCH", path, new)

    assert (new | {"pattern": [], "needs_time": True}).items() <= saved.items()
    assert in_term("PATCH", path, {"pattern": []}) == saved
    assert in_term("PATCH", path, {"pattern": [1, 1]})["minutes"] == []
    assert in_term("PATCH", path, {"needs_time": False})["needs_time"] is False
    for body in ({"pattern": [1], "minutes": [50]}, {"minutes": [0]}):
        assert list(in_term.faults("PATCH", path, body)) == ["minutes"]
    late = {"listed_times": [{"day": "Monday", "start": "23:30", "minutes": 50}]}
    assert in_term.faults("PATCH", path, late) == {"listed_times": "A meeting must end before midnight."}
    added = in_term(
        "POST", "sections/", {"course": saved["course"], "name": "Z", "credits": 3, "minutes": [150]}, 201
    )
    assert (added["minutes"], added["also_listed_as"]) == ([150], [])


def test_a_weeks_own_bells_and_starts_stay_unless_they_are_sent(in_term):
    week = in_term("GET", "week/")
    plain = {"days": week["days"], "periods": week["periods"]}
    rare = {
        "day_bells": [{"days": ["Monday"], "periods": week["periods"][1:]}],
        "usual_starts": [{"times": ["07:30"], "minutes": 100}],
    }

    saved = in_term("PUT", "week/", plain | rare | {"accept_effects": True})

    assert (week["day_bells"], week["usual_starts"], saved) == ([], [], plain | rare | {"version": 2})
    assert in_term("PUT", "week/", plain) == saved
    assert in_term("PATCH", "", {"credit_minutes": 50})["credit_minutes"] == 50
    assert list(in_term.faults("PATCH", "", {"credit_minutes": 0})) == ["credit_minutes"]
    wrong = {"usual_starts": [{"times": ["07:30"], "days": ["Friday"]}]}
    assert in_term.faults("PUT", "week/", plain | wrong) == {
        "week, usual_starts": "Friday is not a teaching day"
    }


def test_an_import_lists_its_inferences_and_rows_and_takes_corrections(in_term):
    table = "Hari;Jam;Kode;Kelas;SKS\nSenin;07.10-08.50;N1;A;2\nRabu;07.10-08.50;N2;A;2"
    tried = in_term("POST", "imports/", {"text": table, "dry_run": True})
    (credit,) = (inference for inference in tried["inferences"] if inference["key"] == "credit-minutes")
    assert (credit["topic"], credit["assumed"], len(credit["cells"])) == ("time", "50", 2)
    assert tried["rows"][1] == {"key": "row-3", "place": "row 3", "section": "N2 A"}

    answers = {"credit-minutes": "45", "row-3": "skip"}
    done = in_term("POST", "imports/", {"text": table, "answers": answers})

    assert (done["applied"], done["records"][-1]["added"]) == (True, ["N1 A"])
    assert [inference["answer"] for inference in done["inferences"] if inference["answer"]] == ["45"]
