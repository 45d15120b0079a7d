"""A timetable that strays least from an earlier one."""

from dataclasses import replace

from apps.planning.jobs.base import Job
from scheduler.diagnosis import Diagnosis
from scheduler.formats.timetable_file import timetable_from_rows
from scheduler.repairing import place_unplaced, repair
from scheduler.result import Status


def work(job: Job) -> None:
    job.reporter.send_outcome({})  # what an earlier attempt proved was of another timetable
    base = timetable_from_rows(job.problem, job.request["meetings"])
    pins = timetable_from_rows(job.problem, job.request["pins"]).meetings
    still = job.request["only_unplaced"]
    result = place_unplaced(base, job.options) if still else repair(base, job.options, pins=pins)

    # "Not with these pins" and "not without a move" prove nothing about the term.
    term_is_at_fault = not still and not all(conflict.blames_pins for conflict in result.diagnosis.conflicts)
    blocked = result.status is Status.IMPOSSIBLE and not term_is_at_fault
    outcome = {
        "fewest_moves": result.fewest_moves and result.report.valid,
        "blocked": blocked,
        "reasons": result.diagnosis.sentences if blocked else [],
        "diagnosis": job.reporter.diagnosis_of(result) if blocked else {},
    }
    if blocked:
        result = replace(result, status=Status.UNKNOWN, fewest_unplaced=False, diagnosis=Diagnosis())
    elif pins and result.unplaced:
        result = replace(result, fewest_unplaced=False)  # without them, more may fit
    job.reporter.send_result(result)
    job.reporter.send_outcome(outcome)
