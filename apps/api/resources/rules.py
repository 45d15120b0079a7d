"""A term's rules, each as the term file writes it."""

from functools import cached_property
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from apps.api.engine_schemas import reference
from apps.api.fields import Body, Plain, version_field
from apps.api.listing import Flag, Text, filtered_by
from apps.api.resources.records import Deletable
from apps.catalog.models import Rule
from apps.catalog.problems import problem_of
from apps.catalog.rule_editor.reading import read_back
from apps.catalog.rule_editor.saving import write_rule
from apps.catalog.rules import rule_of
from scheduler.errors import Fault, InputError
from scheduler.formats.term_file import rule_from_data, rule_to_data
from scheduler.problem import Problem


@extend_schema_field(reference("Rule"))
class RuleField(Plain):
    def read(self, data: Any) -> Any:
        return rule_from_data(data)


class TermRuleSerializer(Body):
    id = serializers.IntegerField(read_only=True)
    version = version_field()
    sentence = serializers.CharField(read_only=True)
    rule = RuleField()

    def to_representation(self, instance: Rule) -> dict[str, Any]:
        rule = rule_of(instance)
        sentence = read_back(rule, self.context["view"].problem).sentence
        return {
            "id": instance.pk,
            "version": instance.version,
            "sentence": sentence,
            "rule": rule_to_data(rule),
        }


class Rules(Deletable):
    """What a timetable must or should do. A rule names records by their names and codes."""

    queryset = Rule.objects.all()
    serializer_class = TermRuleSerializer
    lookup_url_kwarg = "rule_id"
    filterset_class = filtered_by(kind=Text(), enabled=Flag(), required=Flag("weight", lookup_expr="isnull"))

    @cached_property
    def problem(self) -> Problem:
        return problem_of(self.term, with_rules=False)

    def create(self, request: Request, term_id: int) -> Response:
        """Add a rule at the end of the list."""
        return self.show(self._write(self.read(), None), status=201)

    def update(self, request: Request, **ids: int) -> Response:
        """Replace the rule."""
        row, values = self.read_edit()
        return self.show(self._write(values, row))

    def _write(self, values: dict[str, Any], row: Rule | None) -> Rule:
        try:
            return write_rule(self.term, values["rule"], self.user, row)
        except InputError as error:
            raise InputError(
                Fault(f"rule.{one.place}".rstrip("."), one.cause) for one in error.faults
            ) from None
