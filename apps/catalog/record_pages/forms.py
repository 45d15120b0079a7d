from typing import Any

from django import forms
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy as _

from apps.catalog.models import Course, Group, Holiday, Lecturer, Programme, Room
from apps.catalog.painter import ATTENDEE_BRUSHES, ROOM_BRUSHES
from apps.catalog.pickers import NamePicker, RecordField, suggestions
from apps.catalog.record_form import PaintedForm, RecordForm


class DatePicker(forms.DateInput):
    input_type = "date"

    def __init__(self) -> None:
        super().__init__(format="%Y-%m-%d")


class TaggedForm(RecordForm):
    tags = forms.CharField(
        label=_("Tags"),
        required=False,
        help_text=_("Words of your own by which rules can choose, with commas between them."),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["tags"] = ", ".join(self.instance.tags)

    def clean_tags(self) -> list[str]:
        text = self.cleaned_data["tags"]
        if text == self.initial["tags"]:  # a tag from a term file may itself hold a comma
            return list(self.instance.tags)
        return sorted({tag.strip() for tag in text.split(",")} - {""})


class ProgrammeForm(RecordForm):
    class Meta:
        model = Programme
        fields = ["name"]


class CourseForm(TaggedForm):
    programme = RecordField(Programme, label=_("Programme"), required=False)

    class Meta:
        model = Course
        fields = ["code", "name", "programme", "year", "tags"]
        help_texts = {"year": _("The year of study in which it is taken.")}


class LecturerForm(TaggedForm):
    programme = RecordField(Programme, label=_("Programme"), required=False)

    class Meta:
        model = Lecturer
        fields = ["name", "email", "programme", "min_load", "max_load", "tags"]
        help_texts = {
            "email": _("Their personal link is sent here."),
            "min_load": _("Loads are in credits, unless the rule on teaching loads says otherwise."),
        }


class GroupForm(TaggedForm, PaintedForm):
    brushes = ATTENDEE_BRUSHES
    marks_label = _("Availability")
    marks_help = _("Mark the times that these students cannot or would rather not come. Subgroups follow.")

    parent = RecordField(
        Group,
        label=_("Part of"),
        required=False,
        help_text=_("Its students also attend every class of that larger group."),
    )
    programme = RecordField(Programme, label=_("Programme"), required=False)

    class Meta:
        model = Group
        fields = ["name", "parent", "programme", "year", "size", "tags"]
        help_texts = {"size": _("Leave it empty to add up its subgroups.")}


class RoomForm(TaggedForm, PaintedForm):
    brushes = ROOM_BRUSHES
    marks_label = _("Availability")
    marks_help = _("Mark the times at which the room is taken by something else.")

    programme = RecordField(
        Programme,
        label=_("Owned by"),
        required=False,
        help_text=_("Leave it empty for a room that every programme may use."),
    )

    class Meta:
        model = Room
        fields = ["name", "type", "seats", "programme", "tags"]
        widgets = {"type": NamePicker("room-types")}
        help_texts = {
            "type": _("Such as “lab”. A section can ask for a type of room."),
            "seats": _("Leave it empty if any class fits."),
        }

    def suggestions(self) -> SafeString:
        types = {*self.term.rooms.values_list("type", flat=True)}
        types |= {*self.term.sections.values_list("room_type", flat=True)}
        return suggestions("room-types", ((name, "") for name in sorted(types - {""})))


class HolidayForm(RecordForm):
    ends_on = forms.DateField(
        label=_("Last day off"),
        required=False,
        widget=DatePicker,
        help_text=_("Leave it empty for a single day."),
    )

    class Meta:
        model = Holiday
        fields = ["name", "starts_on", "ends_on"]
        widgets = {"starts_on": DatePicker}

    def fill(self) -> None:
        self.instance.ends_on = self.cleaned_data["ends_on"] or self.instance.starts_on
