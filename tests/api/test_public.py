import pytest

from apps.publishing.exports import FORMATS, export
from apps.publishing.models import Release

ACCEPTS = ["", "*/*", "text/calendar", "text/html,application/xhtml+xml", "application/xml", "nonsense;;"]


def test_releases_are_listed_with_no_token(public, world):
    release, site = Release.objects.get(), "http://testserver"

    assert public("GET", "releases/?department=mathematics&search=small") == {
        "count": 1,
        "next": None,
        "previous": None,
        "results": [
            {
                "id": release.pk,
                "term": world["term_id"],
                "term_name": "Small term",
                "department_name": "Mathematics",
                "number": 1,
                "note": "",
                "published_at": release.published_at.isoformat().replace("+00:00", "Z"),
                "restores": None,
                "current": True,
                "page": f"{site}/timetables/mathematics/small-term/",
                "exports": {one: f"{site}/api/v1/releases/{release.pk}/timetable.{one}" for one in FORMATS},
            }
        ],
    }
    assert public.listed("releases/?department=physics", "id") == []


@pytest.mark.parametrize("extension", FORMATS)
def test_an_export_ignores_what_the_client_accepts_or_holds_as_a_token(public, world, extension):
    made = export(Release.objects.get(), extension, {"lecturer": "Ani"})
    path = f"releases/{world['release_id']}/timetable.{extension}?lecturer=ani&utm_source=mail"

    for accept in ACCEPTS:
        response = public.send("GET", path, headers={"Accept": accept, "Authorization": "Bearer old"})
        assert (response.content, response["Content-Type"]) == (made.content, made.content_type)
    assert public.send("GET", path, headers={"If-None-Match": response["ETag"]}).status_code == 304


def test_filters_narrow_an_export_and_a_wrong_one_is_named(public, world):
    path = f"releases/{world['release_id']}/timetable.json"

    def sections(query):
        return [f"{one['course']} {one['section']}" for one in public("GET", f"{path}?{query}")["meetings"]]

    assert sections("room=R2&day=monday") == ["ALG A"]
    assert sections("group=1A&group=1B") == ["ALG A", "ALG B"]
    assert list(public.faults("GET", f"{path}?lecturer=Nobody")) == ["lecturer"]
    assert list(public.faults("GET", f"{path}?teacher=Ani")) == ["teacher"]
