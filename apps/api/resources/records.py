"""A term's holidays, programmes, groups, lecturers, rooms, courses and sections, and its log."""

from typing import Any

from django.core.validators import validate_email
from django.db.models import Model
from django.utils.translation import gettext
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_field
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.api.engine_schemas import MINUTES, PERIOD, reference
from apps.api.fields import Body, InTerm, Plain, TagsField, TimesField, version_field
from apps.api.listing import Number, Text, filtered_by
from apps.api.views import TermResource
from apps.catalog.editing import delete_record, dependants_of, save_record
from apps.catalog.lengths import Lengths
from apps.catalog.models import Change, Course, Group, Holiday, Lecturer, Programme, Room, Section
from apps.catalog.record_checks import limits_of
from apps.catalog.record_rows import read_stored
from apps.catalog.teaching.sections import Edit, add_sections, change_sections
from apps.catalog.wording import MARK_FIELDS
from scheduler.errors import InputError
from scheduler.fields import Length
from scheduler.records import ListedTime, Listing
from scheduler.week import Minutes

MARKS = ["unavailable", "avoided", "preferred"]


@extend_schema_field({"type": "array", "items": PERIOD, "description": "Empty: it follows the credits."})
class PatternField(Plain):
    kind = tuple[Length, ...]


@extend_schema_field(
    {"type": "array", "items": MINUTES, "description": "The lengths of its meetings, in place of `pattern`."}
)
class MinutesField(Plain):
    kind = tuple[Minutes, ...]


@extend_schema_field({"type": "array", "items": reference("TermFile.ListedTime")})
class ListedTimesField(Plain):
    kind = tuple[ListedTime, ...]


@extend_schema_field({"type": "array", "items": reference("TermFile.Listing")})
class ListingsField(Plain):
    kind = tuple[Listing, ...]


_PLAIN_FIELDS = {
    "tags": TagsField,
    "pattern": PatternField,
    "minutes": MinutesField,
    "listed_times": ListedTimesField,
    "also_listed_as": ListingsField,
    **dict.fromkeys(MARK_FIELDS, TimesField),
}


class RecordSerializer(Body, serializers.ModelSerializer[Any]):
    """Gives values their types. Whether they make sense is for `check_record` to say."""

    serializer_related_field = InTerm
    version = version_field()

    class Meta:
        validators: list[Any] = []

    def build_standard_field(self, field_name: str, model_field: Any) -> Any:
        if field_name in _PLAIN_FIELDS:
            return _PLAIN_FIELDS[field_name], {"required": False}
        kind, options = super().build_standard_field(field_name, model_field)
        if limits := limits_of(model_field.model).get(field_name):
            options["min_value"], options["max_value"] = limits
        return kind, options


class HolidaySerializer(RecordSerializer):
    class Meta(RecordSerializer.Meta):
        model = Holiday
        fields = ["id", "version", "name", "starts_on", "ends_on"]


class ProgrammeSerializer(RecordSerializer):
    class Meta(RecordSerializer.Meta):
        model = Programme
        fields = ["id", "version", "name"]


class GroupSerializer(RecordSerializer):
    class Meta(RecordSerializer.Meta):
        model = Group
        fields = ["id", "version", "name", "parent", "programme", "year", "size", "tags", *MARKS]


class LecturerSerializer(RecordSerializer):
    # Not declared as an address, because a term file may have brought any text.
    email = serializers.CharField(required=False, allow_blank=True)

    class Meta(RecordSerializer.Meta):
        model = Lecturer
        fields = ["id", "version", "name", "email", "programme", "tags", "min_load", "max_load"]

    def validate_email(self, email: str) -> str:
        if email:
            validate_email(email)
        return email


class RoomSerializer(RecordSerializer):
    class Meta(RecordSerializer.Meta):
        model = Room
        fields = ["id", "version", "name", "type", "seats", "programme", "tags", "unavailable"]


class CourseSerializer(RecordSerializer):
    class Meta(RecordSerializer.Meta):
        model = Course
        fields = ["id", "version", "code", "name", "programme", "year", "tags"]


class SectionSerializer(RecordSerializer):
    class Meta(RecordSerializer.Meta):
        model = Section
        fields = ["id", "version", "course", "name", "credits", "pattern", "lecturers", "pool", "groups"]
        fields += ["size", "needs_room", "room_type", "tags"]
        fields += ["minutes", "needs_time", "listed_times", "also_listed_as"]


class DependantSerializer(Body):
    name = serializers.CharField(source="label")
    fate = serializers.SerializerMethodField(help_text="`deleted` or `changed`.")
    consequence = serializers.CharField()

    def get_fate(self, dependant: Any) -> str:
        return str(dependant.fate.name.lower())


class DependantsSerializer(Body):
    dependants = DependantSerializer(many=True)


class VersionSerializer(Body):
    version = version_field()


class Deletable(mixins.ListModelMixin, mixins.RetrieveModelMixin, TermResource):
    parameters = {"destroy": ("version",)}

    def read_edit(self, shape: Any = None, **options: Any) -> tuple[Any, dict[str, Any]]:
        """The record, under the version that the caller saw, and the other values that were sent."""
        record, values = self.get_object(), self.read(shape, **options)
        record.version = values.pop("version", record.version)
        return record, values

    @extend_schema(parameters=[OpenApiParameter("version", int, description="Refuse if it has moved on.")])
    def destroy(self, request: Request, **ids: int) -> Response:
        """Delete the record, and delete or change its dependants."""
        record, _values = self.read_edit(VersionSerializer, data=request.query_params)
        delete_record(record, self.user)
        return Response(status=204)


class Records(Deletable):
    search_fields: tuple[str, ...] = ("name",)

    def create(self, request: Request, term_id: int) -> Response:
        """Add one to the term."""
        values = self.read()
        values.pop("version", None)
        return self.show(self.save(self.get_queryset().model(term=self.term), values), status=201)

    def partial_update(self, request: Request, **ids: int) -> Response:
        """Change the fields that are sent."""
        return self.show(self.save(*self.read_edit(partial=True)))

    def save(self, record: Any, values: dict[str, Any]) -> Model:
        for name, value in values.items():
            setattr(record, name, value)
        save_record(record, self.user)
        return self.get_queryset().get(pk=record.pk)  # type: ignore[no-any-return]

    @extend_schema(responses=DependantsSerializer)
    @action(detail=True)
    def dependants(self, request: Request, **ids: int) -> Response:
        """What else deleting this record would delete or change."""
        return self.show({"dependants": dependants_of(self.get_object())}, DependantsSerializer)


class Holidays(Records):
    """Days with no classes."""

    queryset = Holiday.objects.all()
    serializer_class = HolidaySerializer
    lookup_url_kwarg = "holiday_id"


class Programmes(Records):
    """Degree programmes."""

    queryset = Programme.objects.all()
    serializer_class = ProgrammeSerializer
    lookup_url_kwarg = "programme_id"
    filterset_class = filtered_by(name=Text())


class Groups(Records):
    """Students who attend together."""

    queryset = Group.objects.all()
    serializer_class = GroupSerializer
    lookup_url_kwarg = "group_id"
    filterset_class = filtered_by(name=Text(), programme=Number(), parent=Number(), year=Number())


class Lecturers(Records):
    """Lecturers. When they can teach is under `availability`."""

    queryset = Lecturer.objects.all()
    serializer_class = LecturerSerializer
    lookup_url_kwarg = "lecturer_id"
    filterset_class = filtered_by(name=Text(), email=Text(lookup_expr="iexact"), programme=Number())
    search_fields = ("name", "email")


class Rooms(Records):
    """Rooms. A term with none is timetabled without them."""

    queryset = Room.objects.all()
    serializer_class = RoomSerializer
    lookup_url_kwarg = "room_id"
    filterset_class = filtered_by(name=Text(), type=Text(), programme=Number())


class Courses(Records):
    """Courses."""

    queryset = Course.objects.all()
    serializer_class = CourseSerializer
    lookup_url_kwarg = "course_id"
    filterset_class = filtered_by(code=Text(), programme=Number(), year=Number())
    search_fields = ("code", "name")


class Sections(Records):
    """The classes of each course, and who teaches and attends them."""

    queryset = Section.objects.prefetch_related("lecturers", "pool", "groups")
    serializer_class = SectionSerializer
    lookup_url_kwarg = "section_id"
    filterset_class = filtered_by(
        name=Text(), course=Number(), lecturer=Number("lecturers"), group=Number("groups")
    )
    search_fields = ("name", "course__code", "course__name")

    def save(self, record: Any, values: dict[str, Any]) -> Model:
        """Goes through the teaching table's functions, which also keep a change from breaking a rule."""
        for link in values.keys() & {"lecturers", "pool", "groups"}:
            values[link] = [str(one) for one in values[link]]
        if "course" in values:
            values["course"] = values["course"].code
        if values.keys() & {"needs_room", "room_type"}:
            values["room"] = [values.pop(name, getattr(record, name)) for name in ("needs_room", "room_type")]
        if values.keys() & set(Lengths._fields):
            values["pattern"] = _take_lengths(values, record)
        for name, kind in (("listed_times", ListedTime), ("also_listed_as", Listing)):
            if name in values:
                values[name] = read_stored(kind, values[name])
        if record.pk is None:
            record = add_sections(self.term, [values.pop("name")], values, self.user).sections[0]
        elif values:
            change_sections(self.term, [Edit(record.pk, record.version, values)], self.user)
        return self.get_queryset().get(pk=record.pk)  # type: ignore[no-any-return]


def _take_lengths(values: dict[str, Any], section: Section) -> Lengths:
    """Lengths that are sent in one unit replace those stored in the other."""
    if values.get("pattern") and values.get("minutes"):
        raise InputError.at("minutes", gettext("Give the lengths in minutes or in periods, not both."))
    pattern = values.get("pattern", () if values.get("minutes") else section.pattern)
    minutes = values.pop("minutes", () if values.get("pattern") else section.minutes)
    return Lengths(tuple(pattern), tuple(minutes), values.pop("needs_time", section.needs_time))


class DifferenceSerializer(Body):
    field = serializers.CharField()
    old = serializers.CharField()
    new = serializers.CharField()


class LogEntrySerializer(serializers.ModelSerializer[Change]):
    differences = DifferenceSerializer(many=True)

    class Meta:
        model = Change
        fields = ["id", "made_at", "actor_name", "action", "record_type", "record_id", "label", "differences"]


class Log(mixins.ListModelMixin, TermResource):
    """Who changed what in the term, newest first."""

    queryset = Change.objects.all()
    serializer_class = LogEntrySerializer
    filterset_class = filtered_by(
        record_type=Text(), record_id=Number(), after=Number("pk", lookup_expr="gt")
    )
    search_fields = ("label", "actor_name")
