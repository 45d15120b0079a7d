"""Paging and filters."""

from typing import Any

from django import forms
from django.db.models import QuerySet
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.pagination import PageNumberPagination
from rest_framework.request import Request

from apps.api.fields import LARGEST_ID

LARGEST_PAGE = 500


class _PageAsked(serializers.Serializer[Any]):
    page = serializers.IntegerField(min_value=1, max_value=LARGEST_ID, required=False)
    page_size = serializers.IntegerField(min_value=1, max_value=LARGEST_PAGE, required=False)


class Pages(PageNumberPagination):
    page_size = 100
    page_size_query_param = "page_size"

    def paginate_queryset(self, queryset: QuerySet[Any], request: Request, view: Any = None) -> Any:  # type: ignore[override]
        _PageAsked(data=request.query_params).is_valid(raise_exception=True)
        return super().paginate_queryset(queryset, request, view)


@extend_schema_field(int)
class Number(filters.Filter):  # type: ignore[misc]
    """An id is matched as a bare number, so that the answer says nothing of other departments' ids."""

    field_class = forms.IntegerField

    def __init__(self, field_name: str | None = None, **options: Any) -> None:
        super().__init__(field_name, min_value=0, max_value=LARGEST_ID, **options)


@extend_schema_field(bool)
class Flag(filters.TypedChoiceFilter):  # type: ignore[misc]
    def __init__(self, field_name: str | None = None, **options: Any) -> None:
        choices = [("true", "true"), ("false", "false")]
        super().__init__(field_name, choices=choices, coerce=lambda word: word == "true", **options)


@extend_schema_field(str)
class Text(filters.CharFilter):  # type: ignore[misc]
    pass


def filtered_by(**declared: Any) -> Any:
    return type("Filters", (filters.FilterSet,), declared)
