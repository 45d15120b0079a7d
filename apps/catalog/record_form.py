"""A form for one record of a term, which tells the second of two editors about the first.

class RoomForm(RecordForm):
    class Meta:
        model = Room
        fields = ["name", "seats", "programme"]

form = RoomForm(posted(request), term=term, instance=room)  # no instance: a new one
if form.commit(request.user):
    return redirect(...)
"""

from typing import Any

from django import forms
from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db import transaction
from django.forms.models import construct_instance
from django.utils.translation import gettext

from apps.catalog.changes import Actor, StaleEdit, hold_term, stale_edit
from apps.catalog.editing import save_record
from apps.catalog.models import Term
from apps.catalog.painter import Brushes, PainterField, read_painting
from apps.catalog.pickers import offer_records
from apps.catalog.record_checks import limits_of
from apps.catalog.week_editor.bells import same_bells
from apps.catalog.wording import week_of
from apps.submissions.merging import Conflict, MergingForm
from scheduler.formats.plain import to_plain


def version_field() -> forms.IntegerField:
    return forms.IntegerField(widget=forms.HiddenInput, required=False, min_value=0, max_value=2**31 - 1)


class RecordForm(MergingForm, forms.ModelForm):  # type: ignore[type-arg]
    """Offers only the term's own records as choices, and holds numbers to the engine's limits."""

    def __init__(self, *args: Any, term: Term, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.term = term
        self.merges = self.instance.pk is not None
        if not isinstance(self.instance, Term):
            self.instance.term = term
        offer_records(self, term)
        limits = limits_of(type(self.instance))
        for name, field in self.fields.items():
            if isinstance(field, forms.ModelChoiceField) and field.queryset is not None:
                field.queryset = field.queryset.filter(term=term)
            if name in limits:
                field.widget.attrs["min"], field.widget.attrs["max"] = limits[name]

    def explain_conflict(self) -> str:
        return str(stale_edit(self.instance))

    def _post_clean(self) -> None:
        # `save_record` validates under the term's lock, and knows the field that each mistake belongs to.
        construct_instance(self, self.instance, self._meta.fields, self._meta.exclude)

    def fill(self) -> None:
        """Override this to copy fields that are not the model's own on to `self.instance`."""

    def commit(self, actor: Actor) -> bool:
        """Saves the record. Otherwise the form keeps what was typed, and has errors or a `conflict`."""
        if not self.is_valid():
            return False
        self.fill()
        try:
            save_record(self.instance, actor)
        except ValidationError as error:
            for name, messages in error.message_dict.items():
                self.add_error(name if name in self.fields else NON_FIELD_ERRORS, ValidationError(messages))
        except StaleEdit as stale:
            if stale.saved is None:
                self.add_error(None, f"{stale} {gettext('Nothing was saved.')}")
            else:  # during this very request, so the next one merges it
                self.conflict = Conflict(str(stale))
        return self.is_valid()


class PaintedForm(RecordForm):
    """Adds the field `marks`, on which the record's times are painted."""

    brushes: Brushes
    marks_label: Any
    marks_help: Any = ""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.week = week_of(self.term)
        self.fields["marks"] = PainterField(
            self.week, self.brushes, label=self.marks_label, help_text=self.marks_help
        )
        self.initial["marks"] = read_painting(self.instance, self.brushes)

    def fill(self) -> None:
        for name, slots in self.cleaned_data["marks"].items():
            setattr(self.instance, name, to_plain(slots))

    def commit(self, actor: Actor) -> bool:
        with transaction.atomic():
            # The marks were read against `self.week`, so that must still be the week when they are saved.
            if self.is_valid():
                hold_term(self.term)
                now = week_of(Term.objects.get(pk=self.term.pk))
                if not same_bells(now, self.week):
                    self.add_error("marks", self.fields["marks"].error_messages["week_changed"])
            return super().commit(actor)
