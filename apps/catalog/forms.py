from dataclasses import replace
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from scheduler.errors import InputError
from scheduler.fields import LONGEST_NAME, LONGEST_TEXT
from scheduler.formats.sources import read_source
from scheduler.formats.text import LARGEST_FILE
from scheduler.problem import Problem

MOST_SEARCH_WORDS = 10
FILE_TOO_LARGE = _("This file is larger than 10 MB.")


def read_search(query: QueryDict) -> list[str]:
    """The words of a search box, within what a database accepts."""
    return query.get("q", "").replace("\0", " ")[:LONGEST_NAME].split()[:MOST_SEARCH_WORDS]


def size_limit(refusal: object) -> dict[str, object]:
    """A widget's attributes, by which the browser refuses what the web server would cut off unread."""
    return {"data-most-bytes": LARGEST_FILE, "data-too-large": refusal}


class ClockField(forms.TimeField):
    widget = forms.TimeInput({"type": "time"}, format="%H:%M")
    input_formats = ["%H:%M", "%H.%M"]
    default_error_messages = {"invalid": _("Enter a time such as 07:30.")}


class ParagraphField(forms.CharField):
    """A browser counts a line break as one character and sends it as two."""

    def __init__(self, **options: Any) -> None:
        widget = forms.Textarea(attrs={"rows": 3})
        super().__init__(required=False, max_length=LONGEST_TEXT, widget=widget, **options)

    def to_python(self, value: Any) -> str:
        return (super().to_python(value) or "").replace("\r\n", "\n")


class TermFileForm(forms.Form):
    """`cleaned_data["file"]` is the problem that the file holds."""

    warning: list[str]  # what of a FET file was not carried over

    file = forms.FileField(
        label=_("Term file"),
        help_text=_("A .json file from Jadwal, .fet from FET or .ctt from ITC-2007, of at most 10 MB."),
        widget=forms.FileInput(
            attrs={"accept": ".json,application/json,.fet,.ctt", **size_limit(FILE_TOO_LARGE)}
        ),
    )

    def clean_file(self) -> Problem:
        file = self.cleaned_data["file"]
        if file.size > LARGEST_FILE:
            raise forms.ValidationError(FILE_TOO_LARGE)
        try:
            source = read_source(file.name, file.read())
        except InputError as error:
            # A fault may quote the file, and JSON can spell half a character that no page can hold.
            faults = [str(fault).encode(errors="backslashreplace").decode() for fault in error.faults]
            raise forms.ValidationError(faults) from None
        self.warning = source.warning
        description = "\n\n".join(filter(None, ["\n".join(source.warning), source.problem.description]))
        return replace(source.problem, description=description[:LONGEST_TEXT])
