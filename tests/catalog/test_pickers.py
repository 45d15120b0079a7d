import pytest
from django import forms

from apps.catalog.models import Lecturer, Section
from apps.catalog.pickers import NOT_IN_TERM, RecordField, RecordsField, offer_records, read_names
from apps.catalog.problems import create_term
from tests.catalog.full_term import FULL_TERM, SITI


class Form(forms.Form):
    one = RecordField(Section)
    many = RecordsField(Lecturer)


def errors(term, one, many):
    form = Form({"one": one, "many": many})
    if term:
        offer_records(form, term)
    return form.errors


def test_only_the_terms_own_records_are_accepted(term, department):
    other = create_term(department, FULL_TERM)
    own = (term.sections.first().pk, [term.lecturers.first().pk])
    refused = {"one": [NOT_IN_TERM], "many": [NOT_IN_TERM]}
    assert errors(term, *own) == {}
    assert errors(other, *own) == errors(None, *own) == refused
    assert errors(term, "x", ["x"]) == errors(term, "9" * 30, ["9" * 30]) == refused


def test_names_stay_text(term):
    form = Form(initial={"many": [term.lecturers.get(name=SITI).pk]})
    offer_records(form, term)
    assert " selected>&lt;b&gt;Siti &amp; &quot;Co&quot;&lt;/b&gt;</option>" in str(form["many"])
    assert ">MA 2 01 · Algebra</option>" in str(form["one"])


@pytest.mark.parametrize(
    ("text", "names"), [("", []), (" a ;; b;a", ["a", "b"]), ("x; y; z", ["x; y", "z"]), ("x", ["x"])]
)
def test_read_names(text, names):
    assert read_names(text, ["x; y"]) == names
