"""Adjusting a draft by hand."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from apps.api.errors import conflict
from apps.api.fields import LARGEST_COUNT, Body, sentences
from apps.api.resources.planning import WholeDraftSerializer
from apps.api.views import TermResource
from apps.planning.editor.edits import ACTIONS, Forbidden, copy_up_to_date, edit_draft
from apps.planning.editor.finding import Order, OutOfDate, hold, require_current
from apps.planning.editor.history import StaleDraft
from apps.planning.editor.why_not import OUTCOMES, why_not
from apps.planning.editor.wording import STATES, describe_choices, describe_slots
from apps.planning.models import Draft
from scheduler.errors import Fault


def _position(help_text: str) -> serializers.IntegerField:
    return serializers.IntegerField(min_value=0, max_value=LARGEST_COUNT, required=False, help_text=help_text)


def _one_of(words: tuple[str, ...]) -> serializers.CharField:
    return serializers.CharField(help_text=", ".join(f"`{word}`" for word in words))


class HeldSerializer(Body):
    version = serializers.IntegerField(
        min_value=1, max_value=LARGEST_COUNT, help_text="The draft's, as you read it. If it is old: 409."
    )
    meeting = _position("Its position among the `meetings` of that version, from 0.")
    course = serializers.CharField(
        required=False, help_text="With `section`, in place of `meeting`: the next meeting that it lacks."
    )
    section = serializers.CharField(required=False)
    alone = serializers.BooleanField(default=False, help_text="Leave the sections in step with it.")


class WantedSlotSerializer(HeldSerializer):
    day = serializers.CharField(help_text="Such as `Monday`.")
    start = serializers.CharField(help_text="Such as `09:00`.")


class EditSerializer(HeldSerializer):
    action = serializers.ChoiceField(ACTIONS)
    day = serializers.CharField(required=False, help_text="For `move`, such as `Monday`.")
    start = serializers.CharField(
        required=False, help_text="For `move`, such as `09:00`: a bell, or any time for a meeting in minutes."
    )
    room = serializers.CharField(required=False, help_text="For `change_room`.")
    lecturer = serializers.CharField(required=False, help_text="For `change_lecturer`: one of the pool.")
    other = _position("For `swap`: the other meeting's position.")
    proposal = serializers.CharField(required=False, help_text="For `accept`: from `why-not/`.")
    force = serializers.BooleanField(default=False, help_text="Even if it breaks a required rule.")


class EditedSerializer(Body):
    summary = serializers.CharField()
    meeting = serializers.IntegerField(allow_null=True, help_text="The meeting's new position.")
    draft = WholeDraftSerializer()


class VerdictSerializer(Body):
    state = _one_of(STATES)
    cost_change = serializers.IntegerField()
    reasons = sentences()


class SlotVerdictSerializer(VerdictSerializer):
    day = serializers.CharField()
    start = serializers.CharField()
    end = serializers.CharField()
    room = serializers.CharField(allow_null=True, help_text="The one that it would have there.")
    notes = sentences()


class NamedVerdictSerializer(VerdictSerializer):
    name = serializers.CharField()


class MeetingOptionsSerializer(Body):
    in_step = serializers.ListField(child=serializers.IntegerField(), help_text="These move with it.")
    slots = SlotVerdictSerializer(many=True)
    rooms = NamedVerdictSerializer(many=True)
    lecturers = NamedVerdictSerializer(many=True)


class WhyNotSerializer(Body):
    slot = SlotVerdictSerializer()
    outcome = _one_of(OUTCOMES)
    sentence = serializers.CharField()
    moves = sentences(help_text="Its own and the others'.")
    fewest = serializers.BooleanField(help_text="It is proved that no way moves fewer other meetings.")
    cost_change = serializers.IntegerField(allow_null=True)
    proposal = serializers.CharField(allow_null=True, help_text="Send it to `edit/` to make the moves.")


class Edits(TermResource):
    """Changes to a draft's meetings and pins."""

    queryset = Draft.objects.select_related("term")
    lookup_url_kwarg = "draft_id"

    def handle_exception(self, error: Exception) -> Response:
        match error:
            case StaleDraft():
                error = conflict("stale", str(error))
            case OutOfDate():
                error = conflict("out_of_date", str(error))
            case Forbidden():
                error = conflict("breaks_rules", str(error), (Fault("", one) for one in error.reasons))
        return super().handle_exception(error)

    def _order(self, shape: type[Body]) -> tuple[Any, Order]:
        return self.get_object(), Order(**self.read(shape))

    @extend_schema(request=HeldSerializer, responses=MeetingOptionsSerializer)
    def weigh(self, request: Request, **ids: int) -> Response:
        """What each slot, room and pooled lecturer would mean for one meeting. Nothing is changed."""
        draft, order = self._order(HeldSerializer)
        require_current(draft, order)
        held = hold(draft, order)
        return self.show(describe_slots(held) | describe_choices(held), MeetingOptionsSerializer)

    @extend_schema(request=EditSerializer, responses=EditedSerializer)
    def edit(self, request: Request, **ids: int) -> Response:
        """Make one change, or undo or redo one."""
        draft, order = self._order(EditSerializer)
        return self.show(edit_draft(draft, self.user, order), EditedSerializer)

    @extend_schema(request=WantedSlotSerializer, responses=WhyNotSerializer)
    def why_not(self, request: Request, **ids: int) -> Response:
        """The rules that forbid a slot, and the fewest other moves that allow it. Nothing is changed."""
        return self.show(why_not(*self._order(WantedSlotSerializer)), WhyNotSerializer)

    @extend_schema(request=None, responses={201: WholeDraftSerializer})
    def copy(self, request: Request, **ids: int) -> Response:
        """A new draft with the same meetings and pins, in the term as it is now."""
        return self.show(copy_up_to_date(self.get_object()), WholeDraftSerializer, 201)
