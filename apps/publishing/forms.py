from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from scheduler.fields import LONGEST_TEXT


class NoteField(forms.CharField):
    def to_python(self, value: Any) -> str | None:
        # A browser counts a line break as one character, and sends it as two.
        return super().to_python(value and value.replace("\r\n", "\n"))


class ReleaseForm(forms.Form):
    note = NoteField(
        label=_("Note"),
        help_text=_("Students and lecturers read this. Say what changed and why, or leave it empty."),
        max_length=LONGEST_TEXT,
        required=False,
        widget=forms.Textarea(attrs={"rows": 3}),
    )
    seen = forms.CharField(widget=forms.HiddenInput)

    def __init__(self, *args: Any, unplaced: int = 0, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if unplaced:
            label = ngettext(
                "Yes, publish although %(count)d section has no time yet",
                "Yes, publish although %(count)d sections have no time yet",
                unplaced,
            )
            self.fields["allow_unplaced"] = forms.BooleanField(
                label=label % {"count": unplaced},
                error_messages={"required": _("Tick this to publish a timetable that is not complete.")},
            )
