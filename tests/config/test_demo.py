from django.apps import apps
from django.urls import reverse

from apps.accounts.models import SignInLink, User
from apps.availability.links import revoke_link
from apps.availability.rounds import close_round
from apps.catalog.models import Term
from apps.config.demo import prepare_demo
from scheduler import EXAMPLES, check


def count_records():
    return {model: model._default_manager.count() for model in apps.get_models() if model is not SignInLink}


def test_the_demo_is_made_once_and_its_link_opens_the_terms(db, client):
    prepare_demo()
    before = count_records()

    links = prepare_demo()

    assert count_records() == before
    assert not User.objects.get().has_usable_password()
    response = client.get(links["Head office"], follow=True)
    assert response.request["PATH_INFO"] == reverse("catalog:terms")
    assert "Demo department" in response.text


def test_the_invented_department_follows_the_examples_with_its_hand_made_clashes(db):
    links = prepare_demo()

    assert list(links) == ["Head office", "Lecturer", "Students"]
    assert list(Term.objects.values_list("slug", flat=True)) == [*EXAMPLES, "teknik-mesin"]
    draft = Term.objects.last().drafts.get()
    report = check(draft.timetable)
    assert (draft.imported, draft.out_of_date, report.unplaced) == (True, False, ())
    assert sorted(clash.subject.name for clash in report.broken) == [
        "Dr. Hendra Simanullang, S.T., M.T.",
        "Ir. Jatmiko Wibisana, M.Eng.",
        "R.202",
    ]


def test_the_demo_asks_an_itb_lecturer_even_after_the_round_was_closed(db, client):
    prepare_demo()
    term = Term.objects.get(slug="itb")
    close_round(term, "Office")
    revoke_link(term.lecturers.first(), "Office")

    page = client.get(prepare_demo()["Lecturer"]).text

    assert all(words in page for words in (term.name, "L01", "Save my answer"))
