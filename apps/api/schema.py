"""The OpenAPI schema, and the page that shows it."""

import json

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_safe
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.encoders import JSONEncoder

from apps.api.views import PublicResource
from apps.publishing.caching import Answer, respond

_INDEX = {"docs": "docs", "schema": "schema", "releases": "releases-list", "terms": "terms-list"}


def write_schema() -> Answer:
    schema = SchemaGenerator().get_schema(public=True)  # type: ignore[no-untyped-call]
    return Answer(json.dumps(schema, cls=JSONEncoder).encode(), "application/json")


@extend_schema(exclude=True)
class About(PublicResource):
    parameters = {"openapi": ("format",)}

    def index(self, request: Request) -> Response:
        return Response({key: request.build_absolute_uri(reverse(f"api:{to}")) for key, to in _INDEX.items()})

    def openapi(self, request: Request) -> HttpResponse:
        return respond(request, ("api schema",), write_schema)


@login_not_required
@require_safe
def docs(request: HttpRequest) -> HttpResponse:
    return render(request, "api/docs.html")
