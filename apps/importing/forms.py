from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.catalog.forms import FILE_TOO_LARGE, size_limit
from scheduler.formats.spreadsheets.opening import SUFFIXES
from scheduler.formats.text import LARGEST_FILE

_LONGEST_CHOICE = 100
_PASTE_TOO_LARGE = _("The pasted cells are more than 10 MB.")


class UploadForm(forms.Form):
    """`cleaned_data` has the `content` and `name` of whichever was given."""

    file = forms.FileField(
        label=_("Spreadsheet"),
        help_text=_("An .xlsx, .xls, .ods, CSV or TSV file, of at most 10 MB and 50,000 rows."),
        required=False,
        allow_empty_file=True,  # the reader says so in better words
        widget=forms.FileInput(attrs={"accept": ",".join(SUFFIXES), **size_limit(FILE_TOO_LARGE)}),
    )
    pasted = forms.CharField(
        label=_("Or paste cells"),
        help_text=_("Copy the table from your spreadsheet, with its header row."),
        required=False,
        strip=False,
        widget=forms.Textarea(
            attrs={"rows": 5, "wrap": "off", "spellcheck": "false", **size_limit(_PASTE_TOO_LARGE)}
        ),
    )

    def clean_pasted(self) -> str:
        pasted: str = self.cleaned_data["pasted"]
        if len(pasted.encode()) > LARGEST_FILE:
            raise forms.ValidationError(_PASTE_TOO_LARGE)
        return pasted

    def clean(self) -> dict[str, Any]:
        file, pasted = self.cleaned_data.get("file"), self.cleaned_data.get("pasted", "")
        if file is not None and pasted.strip():
            raise forms.ValidationError(gettext("Choose a file or paste cells, and not both."))
        if file is not None:
            return {"content": file.read(LARGEST_FILE + 1), "name": file.name}
        if not pasted.strip() and not self.errors:
            raise forms.ValidationError(gettext("Choose a file, or paste cells from a spreadsheet."))
        return {"content": pasted.encode(), "name": ""}


def read_choices(data: QueryDict, prefix: str, earlier: dict[str, str]) -> dict[str, str]:
    """The preview's fields are made by the file. An empty one goes back to what the reader assumes."""
    given = {
        key.removeprefix(prefix): value
        for key in data
        if key.startswith(prefix) and len(both := key + (value := data.get(key, ""))) < _LONGEST_CHOICE
        if both.isprintable()
    }
    return {key: value for key, value in (earlier | given).items() if value}
