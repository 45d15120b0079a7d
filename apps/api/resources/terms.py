"""Terms, their weeks, and a whole term in or out."""

from dataclasses import replace
from functools import partial
from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_field
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from apps.api.engine_schemas import CLOCK, DAY, reference
from apps.api.errors import conflict
from apps.api.fields import LARGEST_ID, Body, Plain, sentences, version_field
from apps.api.listing import Text, filtered_by
from apps.api.reading import JSONParser
from apps.api.resources.records import RecordSerializer
from apps.api.views import OfficeResource, download
from apps.catalog.editing import save_record
from apps.catalog.models import Term
from apps.catalog.problems import problem_of
from apps.catalog.record_checks import check_record
from apps.catalog.term_pages.lifecycle import copy_term, delete_term, start_term, usual_time_zone
from apps.catalog.term_pages.presets import PRESETS
from apps.catalog.week_editor.changing import NeedsAgreement, change_week, merge_effects
from apps.catalog.week_editor.remapping import Follow
from apps.catalog.wording import week_of
from apps.importing.views import WORKBOOK
from scheduler.errors import Fault, InputError
from scheduler.formats.plain import from_plain, to_plain
from scheduler.formats.sources import read_source
from scheduler.formats.spreadsheets.export import write_workbook
from scheduler.formats.term_file import term_from_data, write_term
from scheduler.problem import Problem
from scheduler.rules import starting_rules
from scheduler.week import Day, DayBells, Period, UsualStarts, Week

OWN_FIELDS = ["name", "description", "starts_on", "ends_on", "time_zone", "longest_meeting", "credit_minutes"]
_BELL = {"type": "object", "properties": {"start": CLOCK, "end": CLOCK}, "required": ["start", "end"]}


class TermSerializer(RecordSerializer):
    class Meta(RecordSerializer.Meta):
        model = Term
        fields = ["id", "version", "revision", "slug", *OWN_FIELDS, "closed", "discouraged"]
        read_only_fields = ["slug"]


class NewTermSerializer(RecordSerializer):
    preset = serializers.ChoiceField(list(PRESETS), required=False, help_text="The week to start from.")
    copy_of = serializers.IntegerField(
        min_value=1, max_value=LARGEST_ID, required=False, help_text="A term to copy, in place of a preset."
    )
    keep_answers = serializers.BooleanField(default=False, help_text="Copy the lecturers' availability too.")
    version = None  # type: ignore[assignment]

    class Meta(RecordSerializer.Meta):
        model = Term
        fields = [*OWN_FIELDS, "preset", "copy_of", "keep_answers"]


class TermUploadSerializer(Body):
    file = serializers.FileField(help_text="A term file, or a file whose name ends in .fet or .ctt.")


class UploadedTermSerializer(TermSerializer):
    not_carried_over = sentences(help_text="The kinds of a FET file's constraints that were left out.")

    class Meta(TermSerializer.Meta):
        fields = [*TermSerializer.Meta.fields, "not_carried_over"]


@extend_schema_field({"type": "array", "items": DAY, "minItems": 1})
class DaysField(Plain):
    kind = tuple[Day, ...]


@extend_schema_field({"type": "array", "items": _BELL, "minItems": 1})
class BellsField(Plain):
    kind = tuple[Period, ...]


@extend_schema_field({"type": "array", "items": reference("TermFile.DayBells")})
class DayBellsField(Plain):
    kind = tuple[DayBells, ...]


@extend_schema_field({"type": "array", "items": reference("TermFile.UsualStarts")})
class UsualStartsField(Plain):
    kind = tuple[UsualStarts, ...]


class WeekSerializer(Body):
    version = version_field()
    days = DaysField()
    periods = BellsField()
    day_bells = DayBellsField(required=False, help_text="Days with their own bells. Left out, they stay.")
    usual_starts = UsualStartsField(
        required=False, help_text="Where meetings in minutes may start. Left out, they stay."
    )
    follow = serializers.ChoiceField(
        [one.value for one in Follow],
        default=Follow.CLOCK.value,
        write_only=True,
        help_text="Whether marks and rules keep their time of day, or their period's number.",
    )
    accept_effects = serializers.BooleanField(
        default=False, write_only=True, help_text="Go ahead even if marks or rules move or go."
    )


class RevisionSerializer(Body):
    revision = version_field()


class Terms(mixins.ListModelMixin, mixins.RetrieveModelMixin, OfficeResource):
    """The terms of the token's department."""

    queryset = Term.objects.all()
    serializer_class = TermSerializer
    lookup_url_kwarg = "term_id"
    filterset_class = filtered_by(name=Text(), slug=Text())
    search_fields = ("name",)
    parameters = {"destroy": ("revision",)}

    def get_queryset(self) -> QuerySet[Term]:
        return self.department.terms.all()

    @extend_schema(request=NewTermSerializer, responses={201: TermSerializer})
    def create(self, request: Request) -> Response:
        """Start a term from a preset week with the rules of a new term, or as a copy of another."""
        values = self.read(NewTermSerializer)
        own = {name: values[name] for name in OWN_FIELDS if name in values}
        check_record(Term(department=self.department, slug="new", **own), {})
        return self.show(self._start(values, own), status=201)

    def _start(self, values: dict[str, Any], own: dict[str, Any]) -> Term:
        if "copy_of" not in values:
            week = PRESETS[values.get("preset", next(iter(PRESETS)))]
            zone = usual_time_zone(self.department)
            problem = Problem(name=values["name"], week=week, time_zone=zone, rules=starting_rules(week))
            return start_term(self.department, self.user, replace(problem, **own))
        if "preset" in values:
            raise InputError.at("preset", _("A copy has the week of the term that it copies."))
        if (source := self.get_queryset().filter(pk=values["copy_of"]).first()) is None:
            raise InputError.at("copy_of", _("The department has no such term."))
        return copy_term(source, self.user, keep_answers=values["keep_answers"], **own)

    def partial_update(self, request: Request, term_id: int) -> Response:
        """Change the fields that are sent."""
        for name, value in self.read(partial=True).items():
            setattr(self.term, name, value)
        return self.show(save_record(self.term, self.user))

    @extend_schema(parameters=[OpenApiParameter("revision", int, description="Refuse if it has moved on.")])
    def destroy(self, request: Request, term_id: int) -> Response:
        """Delete the term with everything in it, its releases included."""
        asked = self.read(RevisionSerializer, data=request.query_params)
        self.term.revision = asked.get("revision", self.term.revision)
        delete_term(self.term, self.user)
        return Response(status=204)

    @extend_schema(
        request={"application/json": reference("TermFile"), "multipart/form-data": TermUploadSerializer},
        responses={201: UploadedTermSerializer},
    )
    @action(["post"], detail=False, parser_classes=[JSONParser, MultiPartParser])
    def upload(self, request: Request) -> Response:
        """Add a whole term: a term file as the body, or a term, FET or ITC file in a form."""
        left_out: list[str] = []
        if request.content_type.startswith("multipart/"):
            file = self.read(TermUploadSerializer)["file"]
            source = read_source(file.name, file.read())
            problem, left_out = source.problem, list(source.not_carried_over)
        else:
            problem = term_from_data(request.data)
        term = start_term(self.department, self.user, problem)
        return Response(self.show(term).data | {"not_carried_over": left_out}, 201)

    @extend_schema(responses={200: reference("TermFile")})
    def term_file(self, request: Request, term_id: int) -> HttpResponse:
        """The whole term as a term file."""
        content = write_term(problem_of(self.term)).encode()
        return download(content, "application/json", f"{self.term.slug}.json")

    @extend_schema(responses={(200, WORKBOOK): bytes})
    def workbook(self, request: Request, term_id: int) -> HttpResponse:
        """The term's teaching, people and rooms as a workbook that can be edited and imported."""
        content = write_workbook(problem_of(self.term, with_rules=False))
        return download(content, WORKBOOK, f"{self.term.slug}.xlsx")

    @extend_schema(responses=WeekSerializer)
    @action(detail=True)
    def week(self, request: Request, term_id: int) -> Response:
        """The teaching days and the bells. `version` is the term's."""
        week = {"day_bells": [], "usual_starts": [], **to_plain(week_of(self.term))}
        return self.show({"version": self.term.version, **week}, WeekSerializer)

    @extend_schema(request=WeekSerializer, responses=WeekSerializer)
    @week.mapping.put
    def change_week(self, request: Request, term_id: int) -> Response:
        """Change the days and bells. If marks or rules would move or go, 409 lists them first."""
        values = self.read(WeekSerializer)
        rare = [name for name in ("day_bells", "usual_starts") if name in values]
        week = from_plain(Week, {name: values[name] for name in ("days", "periods", *rare)})
        self.term.version = values.get("version", self.term.version)
        options: dict[str, Any] = {"follow": Follow(values["follow"])} | {
            name: getattr(week, name) for name in rare
        }
        change = partial(change_week, self.term, self.user, week.days, week.periods, **options)
        try:
            change()
        except NeedsAgreement as asked:
            if not values["accept_effects"]:
                raise _needs_agreement(asked) from None
            change(agreed=asked.token)
        self.term.refresh_from_db()
        return self.week(request, term_id)


def _needs_agreement(asked: NeedsAgreement) -> Exception:
    faults = []
    for effect in merge_effects(asked.effects):
        words = _("“%(before)s” becomes “%(after)s”.") if effect.after else _("“%(before)s” is dropped.")
        place = ", ".join(filter(None, [effect.whose, effect.what]))
        faults.append(Fault(place, words % {"before": effect.before, "after": effect.after}))
    message = _("Marks or rules would move or go. Send “accept_effects” to go ahead.")
    return conflict("needs_agreement", message, faults)
