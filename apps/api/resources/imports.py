"""Importing a spreadsheet into a term, with a dry run."""

from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from apps.api.errors import conflict
from apps.api.fields import Body, FaultSerializer, Plain, sentences
from apps.api.reading import JSONParser, require_storable
from apps.api.views import OfficeResource
from apps.importing.imports import Plan, apply_import, plan_import
from scheduler.fields import LONGEST_NAME
from scheduler.formats.plain import from_plain, parse_json
from scheduler.formats.spreadsheets import Choices
from scheduler.formats.spreadsheets.words import flat, tidy


@extend_schema_field({"type": "object", "additionalProperties": {"type": "string"}})
class ChoicesField(Plain):
    """An object, which a form sends as JSON text."""

    def read(self, data: Any) -> Any:
        if isinstance(data, str):
            data = parse_json(data.encode())
            require_storable(data)
        return from_plain(dict[str, str], data)


class ImportSerializer(Body):
    file = serializers.FileField(required=False, help_text="An .xlsx, .xls, .ods, CSV or TSV file.")
    text = serializers.CharField(required=False, trim_whitespace=False, help_text="A table, in its place.")
    dry_run = serializers.BooleanField(default=False, help_text="Only say what would happen.")
    answers = ChoicesField(default=dict, help_text="An option under each question's key.")
    columns = ChoicesField(default=dict, help_text="A meaning under a column's key or letter.")
    fingerprint = serializers.CharField(
        required=False, help_text="Import only if it is still this dry run's."
    )

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if ("file" in attrs) == ("text" in attrs):
            raise serializers.ValidationError({"file": _("Send either a file or text.")})
        return attrs


class QuestionSerializer(Body):
    key = serializers.CharField()
    text = serializers.CharField()
    options = serializers.DictField(child=serializers.CharField())
    assumed = serializers.CharField(allow_null=True)
    answer = serializers.CharField(allow_null=True)
    blocks = serializers.BooleanField(help_text="Nothing is imported until it is answered.")


class SkippedRowSerializer(Body):
    place = serializers.CharField()
    text = serializers.CharField()
    reason = serializers.CharField()


class TallySerializer(Body):
    kind = serializers.CharField()
    added = sentences()
    changed = sentences()
    left_alone = serializers.IntegerField()


class ColumnSerializer(Body):
    sheet = serializers.CharField()
    key = serializers.CharField()
    letter = serializers.CharField()
    heading = serializers.CharField()
    meaning = serializers.CharField()


class ImportReportSerializer(Body):
    applied = serializers.BooleanField()
    ready = serializers.BooleanField(help_text="There is no error, and no question blocks.")
    fingerprint = serializers.CharField()
    columns = ColumnSerializer(many=True)
    records = TallySerializer(many=True)
    deleted_sections = sentences()
    changes_week = serializers.BooleanField()
    meetings = serializers.IntegerField(help_text="Of the timetable in the file, which becomes a draft.")
    draft = serializers.IntegerField(allow_null=True)
    questions = QuestionSerializer(many=True)
    faults = FaultSerializer(many=True)
    warnings = FaultSerializer(many=True)
    skipped = SkippedRowSerializer(many=True)


def report(plan: Plan) -> dict[str, Any]:
    return {
        "applied": False,
        "draft": None,
        "ready": plan.ready,
        "fingerprint": plan.token,
        "columns": [
            {
                "sheet": table.sheet.name,
                "key": column.key,
                "letter": column.letter,
                "heading": column.heading,
                "meaning": column.meaning.value,
            }
            for table in plan.reading.tables
            for column in table.columns
        ],
        "records": [
            {
                "kind": tally.kind,
                "added": [edit.key for edit in tally.added],
                "changed": [edit.key for edit in tally.changed],
                "left_alone": tally.left_alone,
            }
            for tally in plan.tallies
        ],
        "deleted_sections": plan.removed,
        "changes_week": plan.week is not None,
        "meetings": len(plan.timetable.meetings) if plan.timetable else 0,
        "questions": list(plan.findings.questions.values()),
        "faults": plan.findings.errors,
        "warnings": plan.findings.warnings,
        "skipped": plan.findings.skipped,
    }


class Imports(OfficeResource):
    serializer_class = ImportSerializer
    parser_classes = [MultiPartParser, JSONParser]

    @extend_schema(responses={200: ImportReportSerializer})
    def create(self, request: Request, term_id: int) -> Response:
        """Import a spreadsheet in one transaction. An error or a blocking question gives 400."""
        values = self.read()
        file = values.get("file")
        content, name = (file.read(), file.name) if file else (values["text"].encode(), "")
        choices = Choices(values["answers"], values["columns"])
        plan = plan_import(self.term, content, flat(tidy(name))[-LONGEST_NAME:], choices)
        outcome = report(plan)
        if not values["dry_run"]:
            if values.get("fingerprint", plan.token) != plan.token:
                raise conflict("stale", _("The import would no longer do what the dry run showed."))
            draft = apply_import(plan, self.user)
            outcome |= {"applied": True, "draft": draft.pk if draft else None}
        return self.show(outcome, ImportReportSerializer)
