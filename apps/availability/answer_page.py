"""What the lecturer's own page and the office's copy of it have in common."""

from typing import Any

from django.http import HttpRequest

from apps.availability.answers import Answer, answer_of, as_seen_by_self, cap_for, describe_excess
from apps.availability.earlier import find_earlier_answer
from apps.availability.forms import AnswerForm
from apps.availability.models import respondent_of, round_of
from apps.availability.teaching import certain_teaching, describe_strain, list_duties, time_left
from apps.availability.warnings import describe_lack_of_time
from apps.availability.wishes import unread_wishes
from apps.catalog.counting import QUICKLY_CHECKED_SECTIONS
from apps.catalog.models import Lecturer
from apps.catalog.painter import ATTENDEE_BRUSHES
from apps.catalog.wording import week_of


class AnswerPage:
    """`data` is what was posted for the answer, if anything was. `own` is for the lecturer's page."""

    def __init__(self, request: HttpRequest, lecturer: Lecturer, data: Any, *, own: bool = False) -> None:
        lecturer = as_seen_by_self(lecturer) if own else lecturer
        self.lecturer, self.term = lecturer, lecturer.term
        self.round, self.respondent = round_of(self.term), respondent_of(lecturer)
        self.week, self.duties = week_of(self.term), list_duties(lecturer)
        self.earlier = find_earlier_answer(lecturer, self.week, own=own) if data is None else None
        self.from_earlier = self.earlier is not None and request.GET.get("start") == "last-term"
        start = self.earlier.answer if self.earlier and self.from_earlier else None
        self.form = AnswerForm(data, lecturer=lecturer, week=self.week, start=start)

    def review(self, *, just_saved: bool = False) -> dict[str, Any]:
        """For availability/review.html, which is refreshed after every stroke."""
        answer, teaching = self.form.answer, certain_teaching(self.duties, self.week)
        cap = cap_for(self.round, self.respondent)
        with_rules = just_saved or self.term.sections.count() <= QUICKLY_CHECKED_SECTIONS
        lack = describe_lack_of_time(self.lecturer, answer, self.week, self.duties, with_rules=with_rules)
        marked = answer.count("unavailable", self.week)
        return {
            "cap": cap,
            "marked": marked,
            "needed": teaching.total,
            "left": time_left(answer, self.week, teaching),
            "in_minutes": teaching.in_minutes,
            "excess": describe_excess(answer, self.week, cap),
            "lacks_time": bool(lack),
            "warnings": lack or describe_strain(answer, self.week, teaching),
        }

    def context(self, *, just_saved: bool = False) -> dict[str, Any]:
        stored = answer_of(self.lecturer)
        return {
            **vars(self),
            **self.review(just_saved=just_saved),
            "last_day": self.round.last_day_for(self.respondent) if self.round else None,
            "offer_earlier": self.earlier and not self.from_earlier and self.earlier.answer != stored,
            "unread": unread_wishes(self.term),
            "stored_marks": self._in_words(stored),
        }

    def _in_words(self, answer: Answer) -> list[tuple[str, str]]:
        marked = [brush for brush in ATTENDEE_BRUSHES.each if answer.marks.get(brush.name)]
        return [(str(brush.label), self.week.describe(answer.marks[brush.name])) for brush in marked]
