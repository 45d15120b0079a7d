"""From a timetable with faults to a partial one without, by leaving sections out."""

from collections import Counter
from time import monotonic

from scheduler.checking import Report, check
from scheduler.fields import SectionKey
from scheduler.timetable import Timetable


def trimmed(timetable: Timetable, seconds: float) -> Report | None:
    """Only a minimum may stay unmet. None if time runs out first, or nothing would be left."""
    deadline = monotonic() + seconds
    dropped = {
        section.key
        for section in timetable.problem.timetabled
        if len(timetable.meetings_of(section)) != len(section.durations)
    }
    while meetings := tuple(meeting for meeting in timetable.meetings if meeting.section not in dropped):
        report = check(Timetable(timetable.problem, meetings))
        faults = [{meeting.section for meeting in one.meetings} for one in report.breaches]
        if not faults:
            return report
        if monotonic() > deadline or not all(faults):
            break
        dropped |= _hitting(faults)
    return None


def _hitting(faults: list[set[SectionKey]]) -> set[SectionKey]:
    """A few sections, among which every fault has one."""
    blame = Counter(section for fault in faults for section in fault)
    chosen: set[SectionKey] = set()
    for fault in faults:
        if chosen.isdisjoint(fault):
            chosen.add(max(sorted(fault), key=blame.__getitem__))
    return chosen
