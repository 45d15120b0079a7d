"""Sections that were taught together stay together, while the list gives them the same lecturer."""

from scheduler.formats.spreadsheets.findings import Topic
from scheduler.formats.spreadsheets.headings import Meaning
from scheduler.formats.spreadsheets.inference.evidence import Evidence, Offering, cells_of, key_of, names_of
from scheduler.formats.spreadsheets.inference.habits.precedents import follows, plain_key
from scheduler.formats.spreadsheets.inference.joint import drop_absorbed, merge_offerings
from scheduler.language import gettext
from scheduler.problem import Problem


def keep_joint_classes(evidence: Evidence, previous: Problem) -> None:
    """Before the groups are found, since a joint class has those of all its names."""
    term = evidence.term
    if not follows(term, evidence.reader, previous):
        return
    known = {key for section in term.sections for key in section.keys}
    free = {
        plain_key(offering.key): offering
        for offering in evidence.offerings
        if not (offering.key in known or offering.meetings or Meaning.JOINT in offering.rows[0].cells)
    }
    absorbed: set[Offering] = set()
    for joint in previous.sections:
        together = [free.pop(key) for key in map(plain_key, joint.keys) if key in free]
        teams = [offering.lecturers for offering in together if offering.lecturers]
        if len(together) < 2:
            continue
        alike = (
            not teams or frozenset.intersection(*teams) or frozenset().union(*teams) == set(joint.lecturers)
        )
        if alike and evidence.holds(
            key_of("joint", together),
            Topic.SECTIONS,
            gettext("%(sections)s were taught together.") % {"sections": names_of(together)},
            gettext("Yes, one class with several names"),
            gettext("No, they are separate classes"),
            cells_of(together, Meaning.LECTURERS),
        ):
            merge_offerings(together[0], together[1:])
            absorbed.update(together[1:])
    drop_absorbed(evidence, absorbed)
