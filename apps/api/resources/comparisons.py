"""What is said of a draft beside another: its moves, its rules and its lecturers."""

from rest_framework import serializers

from apps.api.fields import Body, sentences
from apps.api.resources.public import PlaceSerializer


class MovedMeetingSerializer(Body):
    section = serializers.CharField()
    before = PlaceSerializer(allow_null=True)
    after = PlaceSerializer(allow_null=True)


class RepairSerializer(Body):
    from_draft = serializers.IntegerField(source="source.draft", allow_null=True)
    from_release_number = serializers.IntegerField(source="source.release", allow_null=True)
    only_unplaced = serializers.BooleanField()
    moves = MovedMeetingSerializer(many=True)
    fewest_moves = serializers.BooleanField(help_text="Proved, and the draft has not been edited since.")
    blocked = serializers.BooleanField(help_text="Not every section fits with these pins, or without a move.")
    reasons = sentences(help_text="Why the pins cannot all be kept.")
    lost_pins = serializers.IntegerField(help_text="Pins at times that the week no longer has.")
    edited = serializers.BooleanField()


class ScoreSerializer(Body):
    cost = serializers.IntegerField()
    deviation = serializers.IntegerField()


class ComparedRuleSerializer(Body):
    sentence = serializers.CharField()
    is_required = serializers.BooleanField(source="required")
    first = ScoreSerializer(allow_null=True)
    second = ScoreSerializer(allow_null=True)


class LoadSerializer(Body):
    periods = serializers.IntegerField()
    minutes = serializers.IntegerField(help_text="Of meetings in minutes, which `periods` leaves out.")
    days = serializers.IntegerField()
    unwanted = serializers.IntegerField(help_text="Periods at times that they do not want.")
    missed_requests = serializers.IntegerField()


class ComparedLecturerSerializer(Body):
    lecturer = serializers.CharField()
    changed = serializers.IntegerField(help_text="Their meetings that differ.")
    first = LoadSerializer(allow_null=True)
    second = LoadSerializer(allow_null=True)


class ComparisonSerializer(Body):
    same_term = serializers.BooleanField(help_text="The term did not change between the two.")
    moves = MovedMeetingSerializer(many=True)
    rules = ComparedRuleSerializer(many=True)
    lecturers = ComparedLecturerSerializer(many=True)


class WishesSerializer(Body):
    lecturer = serializers.CharField()
    periods = serializers.IntegerField()
    preferred = serializers.IntegerField(allow_null=True)
    avoided = serializers.IntegerField(allow_null=True)
    unwanted = serializers.IntegerField()
    missed_requests = serializers.IntegerField()


class FairnessOfferSerializer(Body):
    lecturers = sentences(help_text="Those whom it helps.")
    sentence = serializers.CharField()
    most = serializers.IntegerField(source="rule.most")
    weight = serializers.IntegerField(source="rule.weight")


class FairnessSerializer(Body):
    lecturers = WishesSerializer(many=True, help_text="The worst off first.")
    offer = FairnessOfferSerializer(allow_null=True)


class AddedRuleSerializer(Body):
    rule = serializers.IntegerField(source="pk")
