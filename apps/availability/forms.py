from copy import copy
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.availability.answers import Answer, answer_of, save_answer
from apps.availability.models import Round, round_of, today_in
from apps.availability.rounds import USUAL_TIME_TO_ANSWER, reopen_form, save_round
from apps.catalog.changes import Actor, StaleEdit, stale_edit
from apps.catalog.forms import ParagraphField
from apps.catalog.models import Lecturer, Term
from apps.catalog.painter import ATTENDEE_BRUSHES, PainterField
from apps.catalog.record_pages.forms import DatePicker
from apps.submissions.merging import Conflict, MergingForm
from scheduler.week import MOST_PERIODS, Week, Weekday


class RefusableForm(forms.Form):
    def refuse(self, error: ValidationError) -> None:
        by_field = error.message_dict if hasattr(error, "error_dict") else {"": error.messages}
        for name, sentences in by_field.items():
            self.add_error(name if name in self.fields else None, ValidationError(sentences))


class RoundForm(MergingForm, RefusableForm):
    deadline = forms.DateField(
        label=_("Last day to answer"),
        help_text=_("The form closes at the end of this day, in the term’s time zone."),
        widget=DatePicker,
    )
    cap = forms.IntegerField(
        label=_("Most unavailable periods"),
        help_text=_("For each lecturer, in a week. Leave it empty for no limit."),
        required=False,
        min_value=0,
        max_value=len(Weekday) * MOST_PERIODS,
    )
    message = ParagraphField(
        label=_("Message to lecturers"), help_text=_("Optional. It stands in the mail and above the form.")
    )
    links_until = forms.DateField(
        label=_("Links work until"),
        help_text=_(
            "After the deadline a link still shows the lecturer’s answer and timetable. "
            "Leave this empty, and links last until a month after the term."
        ),
        required=False,
        widget=DatePicker,
    )
    # Saving opens the round, so whoever saves must have seen that a colleague closed it.
    closed_early = forms.BooleanField(label=_("Closed early"), widget=forms.HiddenInput, required=False)

    def __init__(self, data: Any, *, term: Term) -> None:
        self.term, self.stored = term, round_of(term)
        initial = dict(vars(self.stored)) if self.stored else {}
        if not (self.stored and self.stored.is_open):
            initial["deadline"] = today_in(term) + USUAL_TIME_TO_ANSWER
            if self.stored and self.stored.links_until < initial["deadline"]:
                initial["links_until"] = None
        super().__init__(data, initial=initial)

    def stored_value(self, name: str) -> Any:
        return getattr(self.stored, name, None)

    def explain_conflict(self) -> str:
        return str(stale_edit(self.stored) if self.stored else StaleEdit())

    def commit(self, actor: Actor) -> bool:
        if not self.is_valid():
            return False
        round_ = copy(self.stored) or Round(term=self.term)
        for name in ("deadline", "cap", "message", "links_until"):
            setattr(round_, name, self.cleaned_data[name])
        round_.closed_early = False
        try:
            save_round(round_, actor)
        except ValidationError as error:
            self.refuse(error)
        except StaleEdit as stale:
            self.conflict = Conflict(str(stale))
        return self.is_valid()


class ReopenForm(RefusableForm):
    until = forms.DateField(label=_("Reopen until"), widget=DatePicker)

    def commit(self, lecturer: Lecturer, actor: Actor) -> bool:
        if self.is_valid():
            try:
                reopen_form(lecturer, self.cleaned_data["until"], actor)
            except ValidationError as error:
                self.refuse(error)
        return self.is_valid()


class AnswerForm(MergingForm, RefusableForm):
    reason = ParagraphField(
        label=_("Reason for the unavailable periods"),
        help_text=_("Optional. Only the head office sees it."),
    )
    wants_free_day = forms.BooleanField(label=_("One day of the week free of classes"), required=False)
    daily_limit = forms.IntegerField(
        label=_("Most classes in a day"),
        help_text=_("Leave it empty for no limit."),
        required=False,
        min_value=1,
        max_value=MOST_PERIODS,
    )

    def __init__(self, data: Any, *, lecturer: Lecturer, week: Week, start: Answer | None = None) -> None:
        self.lecturer, self.week = lecturer, week
        self.stored = answer_of(lecturer)
        self.start = start or self.stored
        super().__init__(data, initial=dict(vars(self.start)))
        self.fields["marks"] = PainterField(week, ATTENDEE_BRUSHES, label=gettext("The week"))

    def stored_value(self, name: str) -> Any:
        return getattr(self.stored, name)

    def explain_conflict(self) -> str:
        return str(stale_edit(self.lecturer))

    @property
    def answer(self) -> Answer:
        """What the form shows, less anything in it that is wrong."""
        if not self.is_bound:
            return self.start
        self.is_valid()
        return Answer(
            marks=self["marks"].value(),
            reason=self.cleaned_data.get("reason", ""),
            wants_free_day=self.cleaned_data.get("wants_free_day", False),
            daily_limit=self.cleaned_data.get("daily_limit"),
        )

    def commit(self, actor: Actor) -> bool:
        if not self.is_valid():
            return False
        try:
            save_answer(self.lecturer, self.answer, actor, week=self.week, replaces=self.stored.digest)
        except ValidationError as error:
            self.refuse(error)
        except StaleEdit as stale:
            if stale.saved is None:
                self.add_error(None, str(stale))
            else:
                self.conflict = Conflict(str(stale))
        return self.is_valid()
