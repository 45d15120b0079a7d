"""CSV and JSON: timetable files, which `jadwal check` reads."""

from typing import Any

from apps.planning.grids.names import course_titles
from apps.publishing.exports.boards import Job
from scheduler.formats import timetable_file
from scheduler.formats.plain import render_json, to_plain
from scheduler.problem import Problem
from scheduler.records import Section


def write_csv(job: Job) -> bytes:
    text = timetable_file.write_csv(job.selection.timetable, unplaced=job.timeless)
    # Without the byte order mark, Excel misreads accented names.
    return text.encode("utf-8-sig")


def meeting_rows(job: Job) -> list[dict[str, Any]]:
    """The rows of a timetable file, with what a reader who has no term file needs besides."""
    timetable, uids = job.selection.timetable, job.release.snapshot.uids
    return [
        named | {"uid": uids[meeting]}
        for meeting, row in zip(timetable.meetings, timetable_file.timetable_to_rows(timetable), strict=True)
        for named in _under_each_name(row, timetable.section_of(meeting), timetable.problem)
    ]


def timeless_rows(job: Job) -> list[dict[str, Any]]:
    """For the sections that have no time yet, and then those that need none."""
    problem = job.release.snapshot.problem
    return [
        named
        for section in job.timeless
        for named in _under_each_name(timetable_file.unplaced_rows([section])[0], section, problem)
    ]


def _under_each_name(row: dict[str, Any], section: Section, problem: Problem) -> list[dict[str, Any]]:
    return [
        row | key._asdict() | {"course_name": title, "groups": list(section.groups)}
        for key, title in course_titles(section, problem).items()
    ]


def write_json(job: Job) -> bytes:
    release, problem = job.release, job.release.snapshot.problem
    data = {
        "format": timetable_file.FORMAT,
        "version": timetable_file.VERSION,
        "term": release.term_name,
        "release": release.number,
        "published_at": release.published_at.isoformat(timespec="seconds"),
        "note": release.note,
        "time_zone": problem.time_zone,
        "starts_on": to_plain(problem.starts_on),
        "ends_on": to_plain(problem.ends_on),
        "holidays": to_plain(problem.holidays),
        "meetings": meeting_rows(job),
        "unplaced": [key._asdict() for section in job.selection.unplaced for key in section.keys],
        "untimed": [key._asdict() for section in job.selection.untimed for key in section.keys],
    }
    return render_json(data).encode()
