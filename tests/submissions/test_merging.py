"""Walks every form that edits a record, changes the record behind it, and saves.

A form edits a record if what is saved through it is there when its page is opened again.
"""

import re
from itertools import islice

import pytest
from django import forms

from apps.submissions.merging import MergingForm
from tests.submissions.walking import find_forms, forms_in, trial

FIELDS_TRIED = 3

KNOWN = {
    "accounts:account",
    "accounts:department",
    "availability:edit-round",
    "availability:form",
    "availability:lecturer",
    "catalog:bells",
    "catalog:rule",
    "catalog:section",
    "catalog:term-settings",
    "catalog:week",
    "planning:rename",
    *(f"catalog:edit-{kind}" for kind in ("course", "group", "holiday", "lecturer", "programme", "room")),
}


class Window:
    """One page with one form, which may be opened at any time and saved at any later one."""

    def __init__(self, client, page, form):
        self.client, self.page, self.opened = client, page, form

    def form_in(self, response):
        forms = forms_in(response, self.page)
        return next((form for form in forms if form.action == self.opened.action), None)

    def save(self, form, **typed):
        """Returns the form that comes back, if it was not saved."""
        return self.form_in(self.client.post(form.action, form.values | typed))

    def stored(self, *names):
        form = self.form_in(self.client.get(self.page))
        return [form and sorted(form.values.get(name, ())) for name in names]

    def edits(self):
        """The first and the last field that is stored, each with up to two values that it takes."""
        # One cell of a painted week, or one row of the bells, stands for all the others.
        alike = {re.sub(r"[a-z]+day|\d", "", name): name for name in reversed(self.opened.editable)}
        names, found = list(alike.values()), {}
        for end in (names[::-1][:FIELDS_TRIED], names[:FIELDS_TRIED]):
            tried = ((name, list(islice(self._taken(name), 2))) for name in end if name not in found)
            found |= islice(((name, values) for name, values in tried if values), 1)
            if not found:
                break
        return found

    def _taken(self, name):
        for value in self.opened.controls[name].other_values():
            with trial(self.client):
                refused = self.save(self.opened, **{name: value})
                is_stored = not refused and self.stored(name) == [value]
            if is_stored:
                yield value
            elif not refused:
                return


def test_no_form_undoes_a_change_that_was_made_behind_it(office_client, world):
    editing, surprises = set(), []
    for page, form in find_forms(office_client, world):
        window = Window(office_client, page, form)
        edits = window.edits()
        for name, (theirs, *mine) in edits.items():
            editing.add(form.route)
            with trial(office_client):
                window.save(form, **{name: theirs})
                # Left alone, it keeps their value, however often the form is sent.
                if told := window.save(form, submission="another window"):
                    window.save(told)
                if window.stored(name) != [theirs]:
                    surprises.append(f"{form.route}: {name} was set back")
                if not mine:
                    continue
                told = window.save(form, **{name: mine[0]})
                if not told or window.stored(name) != [theirs]:
                    surprises.append(f"{form.route}: {name} was overwritten unasked")
                elif window.save(told) or window.stored(name) != [mine[0]]:
                    surprises.append(f"{form.route}: {name} could not be overwritten on purpose")

    assert surprises == []
    assert editing >= KNOWN


class RoomForm(MergingForm):
    name = forms.CharField()
    seats = forms.IntegerField()
    note = forms.CharField(widget=forms.Textarea, required=False)


STORED = {"name": "Hall", "seats": 30, "note": "two\nlines"}


def send(now, **typed):
    sent = STORED | {"note": "two\r\nlines", "original": RoomForm(initial=STORED)["original"].value()}
    return RoomForm(sent | typed, initial=STORED | now)


@pytest.mark.parametrize(("now", "typed"), [({}, {"seats": "40"}), ({"seats": 40}, {"seats": "40"})])
def test_a_change_that_nobody_contradicts_is_saved_at_once(now, typed):
    form = send(now, **typed)
    assert (form.is_valid(), form.cleaned_data["seats"]) == (True, 40)


def test_a_conflict_is_shown_together_with_a_mistake():
    form = send({"name": "Aula", "note": "theirs"}, name="Mine", seats="many")

    assert (form.is_valid(), list(form.errors)) == (False, ["seats"])
    assert form.conflict.differences == [("Name", "Aula", "Mine")]
    assert form.conflict.taken_over == [("Note", "theirs")]
    assert [form[name].value() for name in STORED] == ["Mine", "many", "theirs"]


@pytest.mark.parametrize("original", ["{", "[1]", '{"name": 5}'])
def test_a_damaged_original_overwrites_nothing(original):
    assert not send({}, name="Mine", original=original).is_valid()
