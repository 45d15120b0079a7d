"""Form fields that search among a term's records.

    class RoomForm(forms.ModelForm):
        programme = RecordField(Programme, label=_("Owned by"), required=False)
        keepers = RecordsField(Lecturer, label=_("Keepers"))

        def __init__(self, *args, term, **kwargs):
            super().__init__(*args, **kwargs)
            offer_records(self, term)

and in the page: `{% block scripts %}{{ block.super }}{{ form.media }}{% endblock %}`.

A field offers and accepts nothing until it is given a term, and then only that term's records. Narrow
it afterwards through `field.queryset`. For other long lists, give any choice field the widget `Picker`
or `ManyPicker`. Without JavaScript each is a plain `<select>`.

A `<select>` carries its own options. Where a page has many fields over one list, as a table has, or
where a new name may be typed, use `NamePicker` on a text field and put `suggestions(id, names)` in the
page once. Without JavaScript that is a text box, with semicolons between names: see `read_names`.
"""

import json
from collections.abc import Collection, Iterable
from html import escape
from typing import Any

from django import forms
from django.db.models import Model
from django.forms.widgets import Script
from django.utils.choices import flatten_choices
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.catalog.models import Course, Section, Term

MEDIA = forms.Media(css={"all": ["css/combobox.css"]}, js=[Script("js/combobox.js", type="module")])  # type: ignore[list-item]
NOT_IN_TERM = _("That is not in this term. It may just have been deleted. Choose again.")


def repeat_html(markup: str, rows: Iterable[Iterable[object]]) -> SafeString:
    """`format_html_join` for values that are all plain text, without its cost over thousands of rows."""
    return SafeString("".join(markup.format(*[escape(str(value)) for value in row]) for row in rows))


def picker_words() -> str:
    """What static/js/combobox.js says, as JSON for a `data-picker` attribute."""
    words = {
        "list": gettext("Suggestions"),
        "hint": gettext("Type to search"),
        "none": gettext("Nothing matches."),
        "more": gettext("Keep typing to see the others."),
        "found": gettext("Matches: %(count)s"),
        "add": gettext("Add “%(name)s”"),
        "undecided": gettext("“%(name)s” is typed but not chosen. Choose from the list, or clear it."),
        "new": gettext("new"),
        "remove": gettext("Remove %(name)s"),
        "removed": gettext("%(name)s was removed."),
        "chosen": gettext("%(name)s was chosen."),
    }
    return json.dumps(words)


class Picker(forms.Select):
    template_name = "catalog/pickers/select.html"
    media = MEDIA

    def optgroups(self, name: str, value: Any, attrs: Any = None) -> list[Any]:
        """Django's context and template for each option are slow for a thousand sections."""
        return []

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        context = super().get_context(name, value, {**(attrs or {}), "data-picker": picker_words()})
        chosen = set(context["widget"]["value"])
        choices: Iterable[tuple[Any, Any]] = flatten_choices(self.choices)
        options = (("" if key is None else str(key), label) for key, label in choices)
        context["options"] = repeat_html(
            '<option value="{}"{}>{}</option>',
            ((key, " selected" if key in chosen else "", label) for key, label in options),
        )
        return context


class ManyPicker(Picker, forms.SelectMultiple):
    pass


class NamePicker(forms.TextInput):
    """Text that is one name or `many`, suggested from the `suggestions` whose id is `source`."""

    media = MEDIA

    def __init__(self, source: str, *, many: bool = False) -> None:
        hint = _("Search, or add one")
        super().__init__({"list": source, "autocomplete": "off", "data-many": many, "data-hint": hint})

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        return super().get_context(name, value, {**(attrs or {}), "data-picker": picker_words()})


def suggestions(source: str, names: Iterable[tuple[str, str]]) -> SafeString:
    """The list that `NamePicker`s share. Each name comes with a detail, which is searched too."""
    options = repeat_html('<option value="{}">{}</option>', names)
    return format_html('<datalist id="{}">{}</datalist>', source, options)


def read_names(text: str, known: Collection[str] = ()) -> list[str]:
    """The names between semicolons, each once. A known name may itself hold a semicolon."""
    parts, names = text.split(";"), []
    longest = 1 + max((name.count(";") for name in known), default=0)
    while parts:
        count = next((n for n in range(longest, 1, -1) if ";".join(parts[:n]).strip() in known), 1)
        names.append(";".join(parts[:count]).strip())
        del parts[:count]
    return list(dict.fromkeys(filter(None, names)))


def write_names(names: Iterable[str]) -> str:
    return "; ".join(names)


def label_of(record: Model) -> str:
    course = record.course if isinstance(record, Section) else record
    if isinstance(course, Course) and course.name and course.name != course.code:
        return f"{record} · {course.name}"
    return str(record)


class RecordField(forms.ModelChoiceField):  # type: ignore[type-arg]
    """One record of a term."""

    widget = Picker
    default_error_messages = {"invalid_choice": NOT_IN_TERM}

    def __init__(self, model: type[Model], *, term: Term | None = None, **options: Any) -> None:
        self.model = model
        super().__init__(model._default_manager.none(), **options)
        if term is not None:
            self.offer(term)

    def offer(self, term: Term) -> None:
        records = self.model._default_manager.filter(term=term)
        if self.model is Section:
            self.queryset = records.select_related("course").order_by("course__code", "name")
        else:
            self.queryset = records.order_by("code" if self.model is Course else "name")

    def label_from_instance(self, obj: Model) -> str:
        return label_of(obj)


class RecordsField(RecordField, forms.ModelMultipleChoiceField):  # type: ignore[type-arg]
    """Any number of a term's records."""

    widget = ManyPicker
    default_error_messages = {"invalid_choice": NOT_IN_TERM, "invalid_pk_value": NOT_IN_TERM}

    def clean(self, value: Any) -> Any:
        try:
            return super().clean(value)
        except OverflowError:  # SQLite, given an id that no column could hold
            raise forms.ValidationError(NOT_IN_TERM, code="invalid_choice") from None


def offer_records(form: forms.BaseForm, term: Term) -> None:
    for field in form.fields.values():
        if isinstance(field, RecordField):
            field.offer(term)
