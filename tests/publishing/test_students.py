import gzip
import re
from dataclasses import replace
from datetime import timedelta
from uuid import uuid4

import pytest
from django.utils import timezone

from apps.planning.models import Draft
from apps.publishing.models import Publication, Release
from apps.publishing.releases import publish, restore, withdraw
from scheduler.records import Room
from tests.publishing.terms import MEETINGS, MOVED, ROOT, SPRING, draft_with, edit, release_of, release_with

PAGES = ["", "lecturer/ani-nunez/", "room/r2/", "mine/?section=alg-01", "changes/", "search/?q=a"]
FILES = [f"timetable.{format}" for format in ("ics", "csv", "json")] + ["group/1a/timetable.ics"]


def cards(response):
    return re.findall(r'meeting-section">(.*?)<', response.text)


@pytest.mark.parametrize(
    ("path", "sections"),
    [
        ("", ["ALG 01", "ALG 02", "GEO 01", "ALG 01"]),
        ("day/monday/", ["ALG 01", "ALG 02"]),
        ("year/2/", ["GEO 01"]),
        ("group/1b/", ["ALG 02"]),
        ("lecturer/b-budi-co-b/", ["ALG 02"]),
        ("room/r1/", ["ALG 01", "GEO 01", "ALG 01"]),
        ("course/geo/", ["GEO 01"]),
        ("mine/?section=geo-01&section=alg-02&section=nonsense", ["ALG 02", "GEO 01"]),
    ],
)
def test_each_address_shows_its_classes_and_no_draft(term, release, client, path, sections):
    draft_with(term, MOVED)
    response = client.get(ROOT + path)
    assert cards(response) == sections
    assert "<b>Budi" not in response.text


def test_nothing_private_and_nothing_of_the_reader_shows(release, office_client):
    for path in PAGES + FILES:
        response = office_client.get(ROOT + path)
        assert (
            re.findall(r"example\.org|Hospital|navailable|avoided|ather not|Siti|CSRF|dean", response.text)
            == []
        )
        assert (response.status_code, response.wsgi_request.session.accessed) == (200, False)
        assert (dict(response.cookies), response["Vary"]) == ({}, "Accept-Encoding, Accept-Language")


def test_a_hit_is_one_query_answers_304_and_ends_with_the_release(
    term, release, client, django_assert_num_queries
):
    paths = [ROOT + path for path in [*PAGES, *FILES, "timetable.pdf?pages=week", "timetable.xlsx"]]
    first = {path: client.get(path) for path in paths}
    for path, response in first.items():
        with django_assert_num_queries(2):
            assert client.get(path).content == response.content
            unchanged = client.get(path, headers={"If-None-Match": f'"other", {response["ETag"]}'})
        assert (unchanged.status_code, unchanged.content, unchanged["ETag"]) == (304, b"", response["ETag"])
    release_with(term, MOVED)
    for path, response in first.items():
        assert client.get(path, headers={"If-None-Match": response["ETag"]}).status_code == 200


def test_another_process_gives_the_same_etag(release, client):
    paths = [ROOT + path for path in ["", *FILES, "timetable.pdf?pages=week", "timetable.xlsx"]]
    tags = [client.get(path)["ETag"] for path in paths]
    Publication.objects.update(stamp=uuid4())  # as good as an empty cache
    assert [client.get(path)["ETag"] for path in paths] == tags


def test_pages_are_compressed_for_those_who_ask(release, client):
    zipped = client.get(ROOT, headers={"Accept-Encoding": "gzip, br"})
    assert (zipped["Content-Encoding"], gzip.decompress(zipped.content)) == ("gzip", client.get(ROOT).content)


def test_recent_changes_are_marked_where_they_were_and_are_and_then_fade(term, release, client, monkeypatch):
    def marks(path):
        text = client.get(ROOT + path).text
        return text.count(">Moved<"), "1 recent change" in text

    release_with(term, MOVED)
    edit(term, term.courses.filter(code="GEO"), name="Geometry")
    publish(Draft.objects.first(), None)
    assert [marks(f"day/{day}/") for day in ("monday", "tuesday", "thursday")] == [
        (1, True),
        (0, False),
        (2, True),
    ]
    later = timezone.now() + timedelta(days=15)
    monkeypatch.setattr(timezone, "now", lambda: later)
    assert (marks("day/thursday/"), marks("changes/")) == ((0, False), (1, False))


def test_addresses_outlive_a_renaming_and_a_deleted_records_calendar_empties(term, release, client):
    edit(term, term.courses.filter(code="ALG"), code="MAT")
    term.courses.filter(code="GEO").delete()
    publish(Draft.objects.get(), None)
    for path in ("course/alg/", "course/mat/", "mine/?section=alg-01&section=mat-02"):
        assert cards(client.get(ROOT + path)) == ["MAT 01", "MAT 02", "MAT 01"]
    assert client.get(f"{ROOT}course/geo/").status_code == 404
    feed = client.get(f"{ROOT}course/geo/timetable.ics")
    assert (feed.status_code, "VEVENT" in feed.text) == (200, False)


def test_names_that_differ_only_in_signs_and_arabic_names_have_addresses(department, client):
    names = {"R1": "A/1", "R2": "A.1"}
    rooms = tuple(Room(name=name) for name in [*names.values(), "قاعة ٣", "?"])
    release_of(
        department, replace(SPRING, rooms=rooms), [replace(one, room=names[one.room]) for one in MEETINGS]
    )
    pages = [client.get(f"{ROOT}room/{slug}/") for slug in ("a-1", "a-1-2", "قاعة-٣", "room")]
    assert [(page.status_code, len(cards(page))) for page in pages] == [
        (200, 3),
        (200, 1),
        (200, 0),
        (200, 0),
    ]


@pytest.mark.parametrize(
    ("words", "found"),
    [("NUNEZ", ["lecturer/ani-nunez"]), ("alg 02", ["course/alg"]), ("zz", []), ("\0", [])],
)
def test_search_ignores_capitals_and_accents(release, client, words, found):
    assert (
        re.findall(rf'<li><a href="{ROOT}(.*?)/"', client.get(f"{ROOT}search/", {"q": words}).text) == found
    )


@pytest.mark.parametrize(
    "path",
    [
        "room/x/",
        "x/r1/",
        "week/x/",
        "section/alg-01/",
        "timetable.doc",
        "x/y/timetable.csv",
        "timetable.csv?year=%00",
    ],
)
def test_what_the_release_lacks_is_not_found(release, client, path):
    response = client.get(ROOT + path)
    assert (response.status_code, "Not in this timetable" in response.text) == (404, True)


def test_the_front_door_follows_what_is_published(term, client):
    def front_door():
        response = client.get("/", follow=True)
        return response.request["PATH_INFO"], ROOT in response.text, client.get(ROOT).status_code

    assert front_door() == ("/account/sign-in/", False, 404)
    release_with(term)
    assert front_door() == ("/timetables/", True, 200)
    withdraw(term, None)
    assert front_door() == ("/account/sign-in/", False, 404)
    assert [client.get(ROOT + path).status_code for path in FILES] == [200, 404, 404, 200]
    assert "VEVENT" not in client.get(f"{ROOT}timetable.ics").text
    restore(Release.objects.get(), None)
    assert front_door() == ("/timetables/", True, 200)
