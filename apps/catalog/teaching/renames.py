"""Which record a name meant when a page showed it.

The table and its forms hold names, since names are typed and pasted. Each page says up to which entry of
the term's log it is current, and the entries since then tie every former name to its record's id. So a
name goes on meaning its record through a rename, and never brings back one that was renamed or deleted.
"""

from collections import defaultdict
from typing import NamedTuple

from django.utils.translation import gettext

from apps.catalog.models import Action, Course, Group, Lecturer, Term
from apps.catalog.pickers import read_names, write_names
from apps.catalog.searching import name_key

Named = Course | Lecturer | Group
NAMED_BY: dict[str, type[Named]] = {
    "course": Course,
    "lecturers": Lecturer,
    "pool": Lecturer,
    "groups": Group,
}


class Followed(NamedTuple):
    text: str  # with today's names
    doubt: str = ""  # why one of the names could not be followed, and stands as it was


class Renames:
    """Use it while the term is held. With no `as_of`, names are today's."""

    def __init__(self, term: Term, as_of: int | None) -> None:
        self._bearers: dict[type[Named], dict[str, set[int | None]]] = defaultdict(lambda: defaultdict(set))
        self._now: dict[type[Named], dict[int, str]] = {}
        if as_of is None:
            return
        models = {model._meta.label_lower: model for model in NAMED_BY.values()}
        entries = term.changes.filter(pk__gt=as_of, record_type__in=models).exclude(action=Action.ADDED)
        for entry in entries:
            model = models[entry.record_type]
            for difference in entry.differences:
                if difference["field"] == _name_field(model):
                    self._bearers[model][difference["old"]].add(entry.record_id)
        for model in self._bearers:
            self._now[model] = dict(model.objects.filter(term=term).values_list("pk", _name_field(model)))

    def follow(self, column: str, text: str) -> Followed:
        if (model := NAMED_BY.get(column)) not in self._now:
            return Followed(text)
        known = {*self._now[model].values(), *self._bearers[model]}
        names = [text.strip()] if model is Course else read_names(text, known)
        followed = [self._follow_name(model, name) for name in names]
        doubt = next((each.doubt for each in followed if each.doubt), "")
        return Followed(write_names(sorted(each.text for each in followed)), doubt)

    def _follow_name(self, model: type[Named], name: str) -> Followed:
        now, key = self._now[model], name_key(name)
        former = {pk for old, pks in self._bearers[model].items() if name_key(old) == key for pk in pks}
        if not former:
            return Followed(name)
        living = [current for pk, current in now.items() if pk in former or name_key(current) == key]
        if len(living) == 1:
            return Followed(living[0])
        if living:
            doubt = gettext("“%(name)s” is no longer the name of the same record. Check which one you mean.")
        else:
            doubt = gettext("“%(name)s” was deleted after this page was opened. Keeping it adds it again.")
        return Followed(name, doubt % {"name": name})


def latest_entry(term: Term) -> int:
    """A page's `as_of`. Read it before the names that the page shows."""
    return term.changes.values_list("pk", flat=True).first() or 0


def _name_field(model: type[Named]) -> str:
    return "code" if model is Course else "name"
