import re
from datetime import timedelta
from unittest.mock import Mock

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from apps.catalog.changes import touch_term
from apps.catalog.problems import problem_of
from apps.importing import uploads
from tests.scheduler.formats.spreadsheets.files import SAMPLES, read, sections


def paste(client, term, text):
    return client.post(f"/terms/{term.pk}/import/", {"pasted": text}).url


def token(response):
    found = re.search(r'name="accept" value="(\w+)"', response.text)
    return found and found[1]


def test_pasted_cells_are_previewed_answered_and_imported(office_client, term):
    address = paste(office_client, term, "Kode\tKelas\tDosen\r\n<b>A1</b>\tA\tAni\r\n")
    asked = office_client.get(address)
    assert (token(asked), "1 question needs an answer first." in asked.text, "<b>A1" in asked.text) == (
        None,
        True,
        False,
    )
    office_client.post(address, {"answer-credits": "3", "answer-\0": "x"})
    done = office_client.post(address, {"accept": token(office_client.get(address))}, follow=True)
    assert "Imported. Records added: 3, changed: 0, deleted: 0." in done.text
    assert [(one.label, one.credits, one.lecturers) for one in problem_of(term).sections] == [
        ("<b>A1</b> A", 3, ("Ani",))
    ]
    assert "That file has been imported" in office_client.get(address, follow=True).text
    again = office_client.get(paste(office_client, term, "Kode\tKelas\tDosen\r\n<b>A1</b>\tA\tAni\r\n"))
    assert (token(again), "There is nothing to change." in again.text) == (None, True)


def test_only_what_was_shown_is_imported(office_client, term):
    address = paste(office_client, term, "Kode\tKelas\nA1\tA")
    seen = token(office_client.post(address, {"answer-credits": "3"}))
    response = office_client.post(address, {"answer-credits": "2", "accept": seen})
    assert ("Check it, and import again." in response.text, term.sections.count()) == (True, 0)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.csv", b"", "The file is empty."),
        ("a.csv", b"x" * (11 << 20), "The file is larger than 10 MB."),
        ("a.xlsx", b"PK\x03\x04", "The file is damaged, cut short or not a workbook."),
    ],
    ids=["empty", "large", "truncated"],
)
def test_a_file_that_cannot_be_opened_is_refused_and_not_kept(office_client, term, name, content, message):
    response = office_client.post(
        f"/terms/{term.pk}/import/", {"file": SimpleUploadedFile(name, content)}, follow=True
    )
    assert (message in response.text, term.uploads.count()) == (True, 0)


def test_a_grid_leads_to_the_template(office_client, term):
    with (SAMPLES / "room-grid.xlsx").open("rb") as file:
        response = office_client.post(f"/terms/{term.pk}/import/", {"file": file}, follow=True)
    assert ("this is a grid" in response.text, token(response)) == (True, None)
    template = office_client.get(re.search(r'href="([^"]+template.xlsx)"', response.text)[1])
    assert [table.kind for table in read(template.content).tables] == [
        "teaching",
        "lecturers",
        "rooms",
        "groups",
        "availability",
    ]


def test_a_term_is_exported(office_client, term):
    address = paste(office_client, term, "Kode\tKelas\tSKS\nA1\t01\t2")
    office_client.post(address, {"accept": token(office_client.get(address))})
    response = office_client.get(f"/terms/{term.pk}/term.xlsx")
    assert (response["Content-Disposition"], sections(read(response.content))) == (
        'attachment; filename="test.xlsx"',
        ["A1|01|2|"],
    )


def test_abandoned_uploads_do_not_pile_up(office_client, term):
    for _ in range(12):
        paste(office_client, term, "Kode\tKelas\nA1\tA")
    assert term.uploads.count() == 10
    term.uploads.update(created_at=timezone.now() - timedelta(hours=25))
    paste(office_client, term, "Kode\tKelas\nA1\tA")
    assert term.uploads.count() == 1


@pytest.mark.parametrize(
    ("megabytes", "errors"), [(10, {}), (11, {"pasted": ["The pasted cells are more than 10 MB."]})]
)
def test_a_paste_may_be_as_large_as_a_file(office_client, term, megabytes, errors):
    header, row = "Course\tCredits\tNote\n", f"MA1\t3\t{'x' * 993}\n"
    text = header + row * ((megabytes << 20) // len(row))
    response = office_client.post(f"/terms/{term.pk}/import/", {"pasted": text})
    assert (response.context["form"].errors if response.status_code != 302 else {}) == errors
    assert term.uploads.count() == (not errors)


def test_a_previewed_file_is_read_again_only_if_the_term_has_changed(office_client, term, monkeypatch):
    planned = Mock(wraps=uploads.plan_import)
    monkeypatch.setattr(uploads, "plan_import", planned)

    def readings(code, meanwhile):
        planned.reset_mock()
        address = paste(office_client, term, f"Kode\tKelas\tSKS\n{code}\tA\t2")
        seen = token(office_client.get(address))
        meanwhile(term)
        office_client.post(address, {"accept": seen})
        return planned.call_count

    assert (readings("A1", lambda term: None), readings("B1", touch_term)) == (1, 2)
    assert [one.label for one in problem_of(term).sections] == ["A1 A", "B1 A"]


def test_a_row_is_found_left_out_and_put_back(office_client, term):
    rows = "".join(f"\nA{number}\tA\t2" for number in range(600))
    address = paste(office_client, term, f"Kode\tKelas\tSKS{rows}\nJumlah\t\t1200")

    def shown(**posted):
        context = office_client.post(address, posted).context
        return [row.key for row in context["rows"]], len(context["plan"].tallies[-1].added)

    assert shown() == ([f"row-{number}" for number in range(2, 502)], 600)
    assert shown(find="jumlah") == ([], 600)
    assert shown(find="a599", **{"answer-row-601": "skip"}) == (["row-601"], 599)
    assert shown(find="601", **{"answer-row-601": "keep"}) == (["row-601"], 600)
