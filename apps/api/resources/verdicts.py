"""The shape of a draft's verdict and of its clashes."""

from typing import Any

from rest_framework import serializers

from apps.api.fields import Body, sentences
from apps.planning.measuring import measure_draft
from apps.planning.models import Draft
from apps.planning.stored import report_of
from apps.planning.verdicts import judge_draft
from scheduler.verdict.figures import TITLES, Trend

MOST_CLASHES_AT_ONCE = 1000


class FigureSerializer(Body):
    name = serializers.CharField(help_text=", ".join(f"`{name}`" for name in TITLES) + ".")
    title = serializers.CharField()
    value = serializers.IntegerField(allow_null=True, help_text="Lower is better. Null: nothing to judge by.")
    meaning = serializers.CharField(help_text="What was counted, or why nothing could be.")
    before = serializers.IntegerField(allow_null=True, help_text="The same figure of the `baseline`.")
    trend = serializers.CharField(
        allow_null=True,
        help_text=", ".join(f"`{trend}`" for trend in Trend) + ", or null where the two cannot be compared.",
    )


class BaselineSerializer(Body):
    name = serializers.CharField()
    draft = serializers.IntegerField(allow_null=True, help_text="The id of an imported draft.")
    release_number = serializers.IntegerField(source="release", allow_null=True)


class UnjudgedRuleSerializer(Body):
    sentence = serializers.CharField()
    reason = serializers.CharField()


class VerdictSerializer(Body):
    headline = serializers.CharField()
    detail = serializers.CharField()
    figures = FigureSerializer(many=True)
    baseline = BaselineSerializer(
        allow_null=True, help_text="The imported timetable, or else the last release."
    )
    comparison = sentences(help_text="What is better than in the baseline, and what is worse.")
    cautions = sentences(help_text="What the figures do not show.")
    unjudged = UnjudgedRuleSerializer(many=True, help_text="The rules that have nothing to judge by.")


def describe_verdict(draft: Draft) -> dict[str, Any]:
    report = report_of(draft.timetable)
    verdict, measurement = judge_draft(draft, report), measure_draft(draft, report)
    return {
        "headline": verdict.headline,
        "detail": verdict.detail,
        "figures": [figure.to_data() for figure in measurement.figures],
        "baseline": measurement.baseline,
        "comparison": measurement.comparison,
        "cautions": list(filter(None, [measurement.caution])),
        "unjudged": [
            {"sentence": outcome.rule.sentence(draft.timetable.problem), "reason": outcome.missing_data}
            for outcome in report.outcomes
            if outcome.missing_data
        ],
    }


class ClashingMeetingSerializer(Body):
    course = serializers.CharField()
    course_name = serializers.CharField(allow_blank=True)
    section = serializers.CharField()
    start = serializers.CharField()
    end = serializers.CharField()


class ClashSerializer(Body):
    id = serializers.CharField()
    sentence = serializers.CharField()
    day = serializers.CharField()
    meetings = ClashingMeetingSerializer(many=True)
    lecturers = sentences(help_text="Those who are double-booked.")
    rooms = sentences()
    groups = sentences()


class IntendedSerializer(Body):
    rule = serializers.IntegerField(help_text="The id of the `may_overlap` rule.")
    sentence = serializers.CharField()
    overlaps = ClashSerializer(many=True, help_text="What it allows in this draft.")


class ChosenClashesSerializer(Body):
    clashes = serializers.ListField(
        child=serializers.CharField(max_length=64),
        min_length=1,
        max_length=MOST_CLASHES_AT_ONCE,
        help_text="The `id` of each.",
    )


class ChosenRuleSerializer(Body):
    rule = serializers.IntegerField(min_value=1, help_text="The `rule` of an entry in `intended`.")
