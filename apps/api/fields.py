"""What the API's serializers share."""

from collections.abc import Mapping
from typing import Any, cast

from django.db.models import QuerySet
from django.utils.translation import gettext, gettext_lazy
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from apps.api.engine_schemas import reference
from scheduler.errors import InputError
from scheduler.fields import Tag
from scheduler.formats.plain import from_plain, to_plain
from scheduler.validation import suggestion
from scheduler.week import Slots

LARGEST_ID = 2**53 - 1  # the largest that every reader of JSON keeps exact
LARGEST_COUNT = 2**31 - 1


class Body(serializers.Serializer[Any]):
    """Refuses a field that it does not know, which would otherwise be dropped in silence."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping) and (unknown := [key for key in data if key not in self.fields]):
            cause = gettext("is not a known field")
            raise serializers.ValidationError(
                {key[:80]: [cause + suggestion(key[:80], list(self.fields))] for key in unknown[:20]}
            )
        return super().to_internal_value(data)


def version_field() -> serializers.IntegerField:
    return serializers.IntegerField(
        min_value=1,
        max_value=LARGEST_COUNT,
        required=False,
        help_text="Send the version that you read, and get 409 if someone has changed the record since.",
    )


def sentences(**options: Any) -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField(), **options)


class InTerm(serializers.PrimaryKeyRelatedField[Any]):
    """Any other term's id, and so any other department's, is refused like one that does not exist."""

    default_error_messages = {"does_not_exist": gettext_lazy("This term has none with the id {pk_value}.")}

    def __init__(self, **options: Any) -> None:
        super().__init__(pk_field=serializers.IntegerField(min_value=1, max_value=LARGEST_ID), **options)

    def get_queryset(self) -> QuerySet[Any]:
        return cast(QuerySet[Any], super().get_queryset()).filter(term=self.context["view"].term)


class Plain(serializers.Field[Any, Any, Any, Any]):
    """A value as the term file writes it, checked by the engine's own reader."""

    kind: Any

    def read(self, data: Any) -> Any:
        return to_plain(from_plain(self.kind, data))

    def to_internal_value(self, data: Any) -> Any:
        try:
            return self.read(data)
        except InputError as error:
            raise serializers.ValidationError({one.place: [one.cause] for one in error.faults}) from None

    def to_representation(self, value: Any) -> Any:
        return value


@extend_schema_field(reference("Times"))
class TimesField(Plain):
    kind = Slots


@extend_schema_field({"type": "array", "items": {"type": "string"}})
class TagsField(Plain):
    kind = tuple[Tag, ...]

    def read(self, data: Any) -> Any:
        return sorted(set(super().read(data)))


class FaultSerializer(Body):
    place = serializers.CharField(help_text="A field, a dotted path, or a sheet and row. It may be empty.")
    cause = serializers.CharField()


class ErrorSerializer(Body):
    code = serializers.CharField(help_text="For programs, such as `invalid`, `not_found` or `stale`.")
    message = serializers.CharField(help_text="For people.")
    faults = FaultSerializer(many=True)
