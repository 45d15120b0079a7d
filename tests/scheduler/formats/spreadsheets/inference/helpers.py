"""Short ways to say what an import learnt."""

from scheduler import Options, check, solve
from scheduler.fields import SectionKey
from scheduler.week import clock, time_at


def named(problem, label):
    return problem.section_keyed[SectionKey(*label.split(" ", 1))]


def offered(problem, label):
    """Where a solve may put a section: its starts under each day."""
    found = {}
    for start in problem.starts_of(named(problem, label)):
        found.setdefault(start.slot.day.english[:3], []).append(clock(time_at(start.first_minute)))
    return {day: " ".join(sorted(times)) for day, times in found.items()}


def groups(problem):
    return {section.label: " ".join(section.groups) for section in problem.sections}


def breaches(timetable):
    """Each as the name of who suffers from it, with the sections at fault."""
    return [
        (violation.subject.label, *sorted({str(meeting.section) for meeting in violation.meetings}))
        for violation in check(timetable).broken
    ]


def inference(result, kind):
    (found,) = (one for key, one in result.findings.inferences.items() if key.startswith(kind))
    return found


def first_valid(problem):
    """The first timetable that a solve finds, so that no test depends on the machine's speed."""
    found = []
    options = Options(
        time_limit=120,
        on_progress=lambda progress: found.append(bool(progress.best and progress.best.valid)),
        should_stop=lambda: any(found),
    )
    result = solve(problem, options)
    assert result.report.valid
    return result.timetable


def moved(timetable, label, day, start):
    """With the section's first meeting at another time, such as "13:00"."""
    week, hours, minutes = timetable.problem.week, *map(int, start.split(":"))
    meeting = timetable.meetings_of(named(timetable.problem, label))[0]
    there = meeting.moved_to(week.start_at(day, 60 * hours + minutes, meeting.minutes))
    return type(timetable)(
        timetable.problem, tuple(there if one is meeting else one for one in timetable.meetings)
    )
