"""The shape of an impossible draft's diagnosis."""

from rest_framework import serializers

from apps.api.fields import Body


class SubjectSerializer(Body):
    kind = serializers.CharField(help_text="`lecturer`, `group`, `room` or `section`.")
    name = serializers.JSONField(help_text="A section's is its course and its name.")
    label = serializers.CharField()  # type: ignore[assignment]


class RequirementSerializer(Body):
    sentence = serializers.CharField()
    rule = serializers.IntegerField(help_text="Its place in the term's list of rules, from 1.")
    kind = serializers.CharField()
    subjects = SubjectSerializer(many=True, help_text="Empty when the whole rule is meant.")


class ConflictSerializer(Body):
    summary = serializers.CharField(allow_blank=True, help_text="The count that shows it, if one does.")
    caption = serializers.CharField()
    minimal = serializers.BooleanField(help_text="Proved that the rest can hold when any one is dropped.")
    requirements = RequirementSerializer(many=True)


class FixChangeSerializer(Body):
    target = serializers.CharField(help_text="`week`, `lecturer`, `group`, `room`, `rule` or `pin`.")
    name = serializers.JSONField(allow_null=True, help_text="A record's name, or a rule's or pin's place.")
    values = serializers.DictField(help_text="The new values, as the term file writes them.")


class FixSerializer(Body):
    sentence = serializers.CharField()
    changes = FixChangeSerializer(many=True)


class ChosenFixSerializer(Body):
    fix = serializers.IntegerField(min_value=1, max_value=100, help_text="Its place in `fixes`, from 1.")
