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
from scheduler.formats.spreadsheets.findings import Topic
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
    answers = ChoicesField(
        default=dict,
        help_text="An option under the key of a question or an inference, and skip under that of a row.",
    )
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


class CellSerializer(Body):
    place = serializers.CharField()
    text = serializers.CharField()


class InferenceSerializer(Body):
    key = serializers.CharField()
    topic = serializers.ChoiceField([topic.value for topic in Topic])
    sentence = serializers.CharField()
    options = serializers.DictField(child=serializers.CharField())
    assumed = serializers.CharField()
    answer = serializers.CharField(allow_null=True)
    cells = CellSerializer(many=True, help_text="Some of what shows it.")
    more_cells = serializers.IntegerField()


class SectionRowSerializer(Body):
    key = serializers.CharField(help_text="Answer it with skip to leave the row out.")
    place = serializers.CharField()
    section = serializers.CharField()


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
    added_rules = sentences()
    dropped_rules = sentences()
    meetings = serializers.IntegerField(help_text="Of the timetable in the file, which becomes a draft.")
    draft = serializers.IntegerField(allow_null=True)
    questions = QuestionSerializer(many=True)
    inferences = InferenceSerializer(many=True, help_text="What is assumed about the department.")
    rows = SectionRowSerializer(many=True, help_text="The rows that became sections.")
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
        "added_rules": [rule.sentence for rule in plan.term_changes.added_rules],
        "dropped_rules": [rule.sentence for rule in plan.term_changes.dropped_rules],
        "meetings": len(plan.timetable.meetings) if plan.timetable else 0,
        "questions": list(plan.findings.questions.values()),
        "inferences": list(plan.findings.inferences.values()),
        "rows": [
            {"key": row.key, "place": row.place(), "section": key}
            for key, rows in plan.reading.contents.rows.items()
            for row in rows
        ],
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
