from apps.availability.demo import open_demo_round
from apps.catalog.checklist import State
from apps.publishing.checklist import describe_publishing
from apps.publishing.models import Release
from apps.publishing.releases import withdraw
from tests.publishing.terms import MEETINGS, MOVED, ROOT, draft_with, edit, release_with


def preview(client, draft):
    url = f"{draft.get_absolute_url()}publish/"
    return url, client.get(url).context["form"]["seen"].value()


def test_pressing_publish_twice_makes_one_release(term, office_client):
    url, seen = preview(office_client, draft_with(term))
    said = [office_client.post(url, {"seen": seen, "note": "a\r\nb"}, follow=True) for _ in range(2)]
    assert [str(message) for page in said for message in page.context["messages"]] == [
        "Release 1 is published.",
        "This timetable is already Release 1.",
    ]
    assert Release.objects.get().note == "a\nb"


def test_a_stale_preview_is_shown_afresh_with_its_note(term, office_client):
    url, seen = preview(office_client, draft_with(term, MOVED))
    release_with(term)
    page = office_client.post(url, {"seen": seen, "note": "Keep me"})
    form = page.context["form"]
    assert "changed while you were looking" in page.text
    assert (form["note"].value(), len(page.context["preview"].changes), Release.objects.count()) == (
        "Keep me",
        1,
        1,
    )
    office_client.post(url, {"seen": form["seen"].value()})
    assert Release.objects.count() == 2


def test_unplaced_sections_need_the_tick(term, office_client, client):
    url, seen = preview(office_client, draft_with(term, MEETINGS[:3]))
    assert list(office_client.post(url, {"seen": seen}).context["form"].errors) == ["allow_unplaced"]
    office_client.post(url, {"seen": seen, "allow_unplaced": "on"})
    assert "No time yet: <bdi>GEO 01</bdi>" in client.get(f"{ROOT}course/geo/").text


def test_a_rule_broken_after_the_preview_is_refused(term, office_client):
    url, seen = preview(office_client, draft_with(term))
    edit(term, term.rooms.filter(name="R2"), unavailable={"Monday": [2]})
    assert "Draft 1 cannot be published" in office_client.post(url, {"seen": seen}).text
    assert not Release.objects.exists()


def test_only_the_terms_own_office_reaches_its_releases(
    term, release, client, other_office_client, office_client
):
    pages = ["", "notices/", "restore/", "timetable.csv"]
    urls = [release.get_absolute_url() + page for page in pages] + [
        f"{release.draft.get_absolute_url()}publish/"
    ]
    for url in [*urls, f"/terms/{term.pk}/releases/", f"/terms/{term.pk}/releases/withdraw/"]:
        assert [one.get(url).status_code for one in (client, other_office_client, office_client)] == [
            302,
            404,
            200,
        ]
        assert other_office_client.post(url, {"action": "drop"}).status_code in (404, 405)


def test_the_checklist_follows_the_release(term):
    assert describe_publishing(term).state == State.TO_DO
    release_with(term)
    draft_with(term, MOVED)
    step = describe_publishing(term)
    assert (step.state, step.summary, [one.sentence for one in step.warnings]) == (
        State.DONE,
        "Students see release 1.",
        ["3 lecturers have not been told.", "Draft 2 is newer than the release."],
    )
    withdraw(term, None)
    assert describe_publishing(term).state == State.ATTENTION


def test_a_personal_link_shows_the_published_week_even_after_a_renaming(term, client):
    link = open_demo_round(term, "Office")
    assert "Your published week" not in client.get(link, follow=True).text
    release_with(term)
    edit(term, term.lecturers.filter(name="Ani Núñez"), name="Prof. Ani")
    page = client.get(link, follow=True).text
    assert page.count('meeting-section">') == 2
    assert f"http://testserver{ROOT}lecturer/ani-nunez/timetable.ics" in page


def test_an_address_that_students_could_not_open_says_so(release, office_client):
    pages = [
        office_client.get(release.get_absolute_url(), HTTP_HOST=host) for host in ("localhost", "testserver")
    ]
    assert ["works on this computer only" in page.text for page in pages] == [True, False]
