from dataclasses import replace
from datetime import date, timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from apps.availability.checklist import describe_round
from apps.availability.links import find_link
from apps.availability.models import Respondent, Round, today_in
from apps.catalog.checklist import State
from apps.catalog.problems import create_term
from scheduler import records
from tests.availability.terms import ASKED, SITI, SITI_ESCAPED, answer_data, fresh, open_round
from tests.catalog.pages import submit

MONDAY = {"Monday": [1, 2, 3, 4]}


def names(response):
    return [standing.lecturer.name for standing, _ in response.context["rows"]]


def test_opening_the_round_gives_links_for_the_whole_term(office_client, term, overview, siti):
    deadline = today_in(term) + timedelta(days=3)
    term.ends_on = deadline + timedelta(days=100)
    term.save()
    assert (find_link(siti), describe_round(term).state) == (None, State.TO_DO)

    page = office_client.post(f"{overview}round/", {"deadline": deadline, "cap": "0"}, follow=True)

    assert list(Round.objects.values_list("deadline", "cap", "links_until")) == [
        (deadline, 0, term.ends_on + timedelta(days=30))
    ]
    assert f'value="http://testserver{find_link(siti)}"' in page.text
    assert ("No mail server is set up." in page.text, SITI in page.text) == (True, False)
    assert (describe_round(term).state, fresh(siti).term.revision) == (State.STARTED, term.revision)


@pytest.mark.parametrize(
    ("field", "value", "sentence"),
    [
        ("deadline", "2020-01-01", "That day has passed. Choose today or a later day."),
        ("deadline", "9999-12-31", "That is more than three years away. Check the year."),
        ("links_until", "2020-01-01", "Links must work at least until the deadline."),
        ("cap", "-1", "Ensure this value is greater than or equal to 0."),
    ],
)
def test_a_bad_round_is_refused_beside_its_field(office_client, term, overview, field, value, sentence):
    response = office_client.post(f"{overview}round/", {"deadline": today_in(term), field: value})

    assert response.context["form"].errors == {field: [sentence]}
    assert (f'value="{value}"' in response.text, Round.objects.count()) == (True, 0)


def test_the_second_editor_of_the_round_is_told(office_client, round_, overview):
    path = f"{overview}round/"
    opened = office_client.get(path)
    submit(office_client, path, cap=5)

    told = submit(office_client, path, opened, cap=9)

    assert ("changed this while you were editing it" in told.text, Round.objects.get().cap) == (True, 5)
    submit(office_client, path, told)
    assert Round.objects.get().cap == 9


def test_a_form_left_open_does_not_reopen_a_round_unasked(office_client, round_, overview):
    opened = office_client.get(f"{overview}round/")
    office_client.post(f"{overview}close/")

    told = submit(office_client, f"{overview}round/", opened, cap=9)

    assert told.context["form"].conflict.taken_over == [("Closed early", "yes")]
    assert Round.objects.values_list("closed_early", "cap").get() == (True, round_.cap)


def test_the_overview_adds_up_the_answers(client, office_client, link, siti, term, overview):
    budi = term.lecturers.get(name="Budi")
    client.post(link, answer_data(siti, {"reason": SITI}, unavailable=MONDAY | {"Tuesday": [1, 2, 3, 4]}))
    client.post(find_link(budi), answer_data(budi, unavailable={"Monday": [1], "Wednesday": [4]}))

    page = office_client.get(overview)

    counts = [[cell.lecturers for cell in cells] for _, cells in page.context["heat_map"]]
    assert counts == [[2, 1, 0], [1, 1, 0], [1, 1, 0], [1, 1, 0]]
    assert all(words in page.text for words in ("2 of 3 answered", f"<p>{SITI_ESCAPED}</p>"))
    queries = [
        "show=waiting",
        "show=short",
        "show=reasons",
        "at=monday-1",
        "at=monday-1&mark=preferred",
        "q=BU",
    ]
    assert [names(office_client.get(f"{overview}?{query}")) for query in queries] == [
        ["Citra"], [SITI], [SITI], [SITI, "Budi"], [], ["Budi"],
    ]  # fmt: skip
    assert [one.sentence for one in describe_round(term).warnings] == [
        "1 lecturer has too little time left for their teaching."
    ]


def test_a_link_stays_the_same_until_it_is_revoked(client, office_client, link, siti, round_, overview):
    own = f"{overview}{siti.pk}/"
    client.post(link, answer_data(siti, unavailable=MONDAY))
    office_client.post(f"{overview}round/", {"deadline": round_.deadline + timedelta(days=1)})
    assert link in office_client.get(own).text

    office_client.post(f"{own}revoke-link/")
    assert (client.get(link).status_code, find_link(fresh(siti))) == (404, None)
    office_client.post(f"{own}renew-link/")

    assert [client.get(one).status_code for one in (link, find_link(fresh(siti)))] == [404, 200]
    assert fresh(siti).unavailable == MONDAY


def test_the_office_answers_past_the_cap_and_the_lecturer_keeps_that(
    client, office_client, link, siti, overview
):
    Round.objects.update(cap=1)

    office_client.post(f"{overview}{siti.pk}/", answer_data(siti, unavailable=MONDAY))

    assert (fresh(siti).unavailable, fresh(siti).respondent.answered_by) == (MONDAY, "Siti Rahma")
    assert client.post(link, answer_data(siti, {"reason": "Clinic"}, unavailable=MONDAY)).status_code == 302
    assert client.post(link, answer_data(siti, unavailable=MONDAY | {"Tuesday": [1]})).status_code == 200


def test_the_office_answers_with_no_round(office_client, siti, overview, term):
    office_client.post(f"{overview}{siti.pk}/", answer_data(siti, avoided=MONDAY))

    assert (fresh(siti).avoided, describe_round(term).state) == (MONDAY, State.OPTIONAL)


def test_a_closed_round_reopens_for_one_or_for_all(client, office_client, link, siti, term, overview):
    def can_answer():
        both = term.lecturers.filter(name__in=[SITI, "Budi"])
        return [client.post(find_link(one), answer_data(one)).status_code == 302 for one in both]

    office_client.post(f"{overview}close/")
    assert (can_answer(), describe_round(term).state) == ([False, False], State.DONE)
    refused = office_client.post(f"{overview}{siti.pk}/reopen/", {"until": date(2020, 1, 1)})
    assert "That day has passed." in refused.text
    office_client.post(f"{overview}{siti.pk}/reopen/", {"until": today_in(term)})
    assert can_answer() == [True, False]
    office_client.post(f"{overview}round/", {"deadline": today_in(term)})
    assert can_answer() == [True, True]
    office_client.post(f"{overview}close/")
    assert can_answer() == [False, False]


def test_ten_lecturers_take_as_many_queries_as_a_thousand(office_client, department):
    def count_queries(size):
        people = tuple(records.Lecturer(name=f"{size}-{n}", email="l@example.org") for n in range(size))
        sections = tuple(
            records.Section(course="ALG", name=one.name, credits=2, lecturers=(one.name,)) for one in people
        )
        term = open_round(create_term(department, replace(ASKED, lecturers=people, sections=sections))).term
        Respondent.objects.bulk_create(Respondent(lecturer=one) for one in term.lecturers.all()[::2])
        link = find_link(term.lecturers.first())
        with CaptureQueriesContext(connection) as queries:
            assert f"0 of {size} answered" in office_client.get(f"/terms/{term.pk}/availability/").text
            assert office_client.get(link).status_code == 200
            describe_round(term)
        return len(queries)

    assert count_queries(10) == count_queries(1000)
