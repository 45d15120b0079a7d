"""A small term whose lecturers are being asked, and what their browsers send."""

from datetime import time, timedelta

from apps.availability.forms import AnswerForm
from apps.availability.models import Round, today_in
from apps.availability.rounds import save_round
from apps.catalog.models import Lecturer
from apps.catalog.wording import week_of
from scheduler import Problem, records
from scheduler.week import Period, Slot, Week, Weekday
from tests.painting import painted

SITI = '<b>Siti & "Co"</b>'
SITI_ESCAPED = "&lt;b&gt;Siti &amp; &quot;Co&quot;&lt;/b&gt;"
DAYS = (Weekday.MONDAY, Weekday.TUESDAY, Weekday.WEDNESDAY)
WEEK = Week(
    days=DAYS,
    periods=tuple(Period(time(hour), time(hour, 50)) for hour in range(8, 12)),
    closed=frozenset({Slot(Weekday.WEDNESDAY, 4)}),
)
ASKED = Problem(
    name="Odd term",
    time_zone="Asia/Jakarta",
    week=WEEK,
    lecturers=(
        records.Lecturer(name=SITI, email="siti@lecturers.example"),
        records.Lecturer(name="Budi", email="budi@lecturers.example"),
        records.Lecturer(name="Citra"),
    ),
    courses=(records.Course(code="ALG", name="Algebra"), records.Course(code="GEO", name="Geometry")),
    sections=(
        records.Section(course="ALG", name="A", credits=4, lecturers=(SITI,)),
        records.Section(course="GEO", name="A", credits=2, pool=(SITI, "Budi")),
    ),
)


def open_round(term, **fields):
    return save_round(Round(term=term, deadline=today_in(term) + timedelta(days=7), **fields), "Office")


def fresh(lecturer):
    return Lecturer.objects.get(pk=lecturer.pk)


def answer_data(lecturer, fields=None, **marks):
    """What the form sends when it has just been opened and painted with these marks."""
    seen = {
        "original": AnswerForm(None, lecturer=fresh(lecturer), week=week_of(lecturer.term))[
            "original"
        ].value()
    }
    return painted("marks", week_of(lecturer.term), **marks) | seen | (fields or {})
