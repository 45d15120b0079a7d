"""What a personal link shows, and to whom it opens."""

import re
from importlib import import_module

import pytest
from django.apps import apps

from apps.availability.links import find_link
from apps.availability.models import Respondent, respondent_of
from apps.availability.rounds import close_round
from apps.catalog.models import Lecturer
from apps.catalog.problems import create_term
from tests.availability.terms import ASKED, SITI, fresh, open_round
from tests.catalog.pages import submit

NOTE, HERS = "On probation", "School run"


@pytest.fixture
def on_behalf(overview, siti):
    return f"{overview}{siti.pk}/"


def test_the_offices_reason_is_on_no_page_of_hers(client, office_client, link, on_behalf, term, department):
    submit(office_client, on_behalf, reason=NOTE, daily_limit="2")
    later = open_round(create_term(department, ASKED)).term
    next_link = find_link(later.lecturers.get(name=SITI))

    pages = [client.get(link), client.post(link, {}), client.get(f"{next_link}?start=last-term")]
    close_round(term, "Office")
    pages.append(client.get(link))

    assert [(page.status_code, NOTE in page.text) for page in pages] == [(200, False)] * 4
    assert pages[2].context["form"].answer.daily_limit == 2
    assert NOTE in office_client.get(on_behalf).text


def test_her_answer_keeps_the_offices_reason_and_the_office_reads_both(
    client, office_client, link, on_behalf, overview, siti
):
    submit(office_client, on_behalf, reason=NOTE)
    submit(client, link, reason=HERS)

    hers = client.get(link).text
    assert (HERS in hers, NOTE in hers, fresh(siti).reason) == (True, False, NOTE)
    for page in (office_client.get(on_behalf).text, office_client.get(overview).text):
        assert (HERS in page, NOTE in page) == (True, True)


def test_what_the_office_adds_to_her_reason_is_private_and_it_can_erase_both(
    client, office_client, link, on_behalf, siti
):
    submit(client, link, reason="First thought")
    submit(client, link, reason=HERS)
    assert fresh(siti).reason == HERS

    submit(office_client, on_behalf, reason=f"{HERS}. {NOTE}")
    assert client.get(link).context["form"].answer.reason == HERS
    submit(office_client, on_behalf, reason="")
    assert (fresh(siti).reason, respondent_of(fresh(siti)).own_reason) == ("", "")


def test_a_stored_reason_is_hers_only_if_she_saved_it_last(client, office_client, link, overview, term):
    submit(client, link, reason=HERS)
    submit(office_client, f"{overview}{term.lecturers.get(name='Budi').pk}/", reason=NOTE)
    Respondent.objects.update(own_reason="")

    import_module("apps.availability.migrations.0002_own_reason").keep_own_reasons(apps, None)

    assert dict(Respondent.objects.values_list("lecturer__name", "own_reason")) == {SITI: HERS, "Budi": ""}


def test_a_corrected_address_ends_the_link_that_went_to_the_wrong_one(
    client, office_client, link, on_behalf, siti, settings, mailoutbox
):
    def mail_to(address):
        Lecturer.objects.filter(pk=siti.pk).update(email=address)  # as an import stores it
        shown, page = find_link(fresh(siti)), office_client.get(on_behalf).text
        office_client.post(f"{on_behalf}mail-link/")
        assert re.search(r"http://testserver(\S+)", mailoutbox[-1].body)[1] == shown
        return shown, "no longer works. Send them this new one" in page

    settings.MAIL_IS_SET_UP = True
    assert mail_to("wrong@example.org") == mail_to("WRONG@example.org") == (link, False)

    (second, warned), (third, _) = mail_to("right@example.org"), mail_to("wrong@example.org")
    assert [client.get(path).status_code for path in (link, second, third)] == [404, 404, 200]
    assert warned

    Lecturer.objects.filter(pk=siti.pk).update(email="")
    fourth = find_link(fresh(siti))
    assert [client.get(path).status_code for path in (third, fourth)] == [404, 200]
    office_client.post(f"{on_behalf}renew-link/")
    assert [client.get(path).status_code for path in (third, fourth, find_link(fresh(siti)))] == [
        404,
        404,
        200,
    ]
