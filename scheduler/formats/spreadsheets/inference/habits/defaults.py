"""What is usual, for a department that has no timetable yet and for a course that is new."""

import re
from dataclasses import replace
from datetime import time

from scheduler.formats.spreadsheets.findings import Cell, Topic
from scheduler.formats.spreadsheets.headings import Meaning
from scheduler.formats.spreadsheets.inference.habits.precedents import NextTerm, holds
from scheduler.formats.spreadsheets.inference.habits.week import choose_credit
from scheduler.formats.spreadsheets.inference.vocabulary import words_of
from scheduler.formats.spreadsheets.words import fold, phrases
from scheduler.language import gettext
from scheduler.rules import AvoidHours
from scheduler.week import Weekday, clock

SKS_MINUTES, SKS_IN_A_MEETING = 50, 3
PRAYERS = AvoidHours(days=(Weekday.FRIDAY,), start=time(11, 30), end=time(13), weight=200)
UNTAUGHT = phrases("""thesis, dissertation, internship, independent study, skripsi, tesis, disertasi,
    tugas akhir, proyek akhir, kkn, kuliah kerja nyata, kerja praktik, kerja praktek, praktik kerja lapangan,
    praktek kerja lapangan, pkl, magang, pasantia, trabajo de grado, tcc, trabalho de conclusao de curso,
    estagio, estagio supervisionado""")


def assume_indonesian_week(coming: NextTerm) -> None:
    """Credits under the heading SKS are 50 minutes by regulation. Any others stay a period each."""
    term, row = coming.term, next(iter(coming.reader.contents.first_rows.values()))
    heading = row.table.heading(row.table.first(Meaning.CREDITS, Meaning.CREDIT_PART))
    if not coming.is_first_list or row.table.is_template or "sks" not in words_of(heading):
        return
    # Periods of another length are the office's own, and it means its credits to go by them.
    if any(period.minutes != SKS_MINUTES for period in term.week.intervals_on(term.week.days[0])):
        return
    if not term.credit_minutes:
        sentence = gettext("An SKS is usually %(minutes)d minutes, with at most %(most)d in one meeting.")
        sentence %= {"minutes": SKS_MINUTES, "most": SKS_IN_A_MEETING}
        choose_credit(coming, sentence, SKS_MINUTES, SKS_IN_A_MEETING)
    if Weekday.FRIDAY in term.week.days and holds(
        coming.reader,
        "prayers",
        Topic.TIME,
        gettext("On Friday, %(first)s to %(last)s is usually kept free for prayers.")
        % {"first": clock(PRAYERS.start), "last": clock(PRAYERS.end)},
        gettext("Yes, keep it free"),
        gettext("No, classes may be held then"),
        [Cell(row.table.place(None, Meaning.CREDITS, Meaning.CREDIT_PART), heading)],
    ):
        coming.problem = replace(coming.problem, rules=tuple(dict.fromkeys((*coming.problem.rules, PRAYERS))))


def assume_no_meetings(coming: NextTerm) -> None:
    untaught = [
        section
        for section in coming.added
        if _is_untaught(coming.problem.course_of(section).name or section.course)
        and not (coming.has_own_lengths(section) or coming.precedents(section))
        and not coming.reader.contents.first_rows[section.key].table.is_template
    ]
    if untaught and holds(
        coming.reader,
        "untaught",
        Topic.SECTIONS,
        gettext("There are usually no weekly meetings of %(courses)s.")
        % {"courses": coming.courses(untaught)},
        gettext("Give them no time and no room"),
        gettext("Find times for them"),
        coming.cells((section, "") for section in untaught),
    ):
        coming.edit(
            {section.key: {"needs_time": False, "pattern": (), "minutes": ()} for section in untaught}
        )


def _is_untaught(title: str) -> bool:
    """By its whole title, since a seminar on a thesis does meet."""
    bare = re.sub(r" (\d|i{1,3})$", "", fold(re.sub(r"\([^()]*\)", "", title)))
    return bare.replace(" ", "") in UNTAUGHT
