"""CSV and JSON: timetable files, which `jadwal check` reads."""

from typing import Any

from apps.publishing.exports.boards import Job
from scheduler.formats import timetable_file
from scheduler.formats.plain import render_json, to_plain


def write_csv(job: Job) -> bytes:
    # Without the byte order mark, Excel misreads accented names.
    return timetable_file.write_csv(job.selection.timetable, unplaced=job.selection.unplaced).encode(
        "utf-8-sig"
    )


def meeting_rows(job: Job) -> list[dict[str, Any]]:
    """The rows of a timetable file, with what a reader who has no term file needs besides."""
    timetable = job.selection.timetable
    return [
        row
        | {
            "course_name": timetable.problem.course_coded[meeting.section.course].name,
            "groups": list(timetable.section_of(meeting).groups),
            "uid": job.release.snapshot.uids[meeting],
        }
        for meeting, row in zip(timetable.meetings, timetable_file.timetable_to_rows(timetable), strict=True)
    ]


def unplaced_rows(job: Job) -> list[dict[str, Any]]:
    problem, sections = job.release.snapshot.problem, job.selection.unplaced
    return [
        row | {"course_name": problem.course_of(section).name, "groups": list(section.groups)}
        for section, row in zip(sections, timetable_file.unplaced_rows(sections), strict=True)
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
        "unplaced": [{"course": one.course, "section": one.name} for one in job.selection.unplaced],
    }
    return render_json(data).encode()
