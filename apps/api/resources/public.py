"""Published releases and their exports, which need no token."""

from typing import Any

from django.db.models import F
from django.http import Http404, HttpResponse
from django.urls import reverse
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_field
from rest_framework import mixins, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.site import site_of
from apps.api.fields import Body
from apps.api.listing import Flag, Number, Text, filtered_by
from apps.api.throttling import count_request
from apps.api.views import PublicResource
from apps.planning.changes import Kind
from apps.publishing.caching import Answer, respond
from apps.publishing.documents import get_file
from apps.publishing.exports import FORMATS, SLOW_FORMATS
from apps.publishing.exports.boards import PAGES
from apps.publishing.models import Release
from apps.publishing.selections import FILTERS


class ReleaseSerializer(serializers.ModelSerializer[Release]):
    current = serializers.SerializerMethodField(help_text="Students see this one now.")
    page = serializers.SerializerMethodField(help_text="The students' page, which shows the current one.")
    exports = serializers.SerializerMethodField()

    class Meta:
        model = Release
        fields = ["id", "term", "term_name", "department_name", "number", "note", "published_at", "restores"]
        fields += ["current", "page", "exports"]

    def get_current(self, release: Release) -> bool:
        return release.term.publication.release_id == release.pk

    def get_page(self, release: Release) -> str:
        return site_of(self.context["request"]) + release.term.publication.get_absolute_url()

    @extend_schema_field(serializers.DictField(child=serializers.CharField()))
    def get_exports(self, release: Release) -> dict[str, str]:
        site = site_of(self.context["request"])
        return {name: site + reverse(f"api:timetable-{name}", args=[release.pk]) for name in FORMATS}


class PlaceSerializer(Body):
    day = serializers.CharField()
    hours = serializers.CharField()
    room = serializers.CharField(allow_null=True)
    lecturers = serializers.ListField(child=serializers.CharField())
    groups = serializers.ListField(
        child=serializers.CharField(), allow_null=True, help_text="Only with `new_groups`."
    )


class MeetingChangeSerializer(Body):
    section = serializers.CharField()
    kinds = serializers.ListField(child=serializers.ChoiceField(Kind.values))
    before = PlaceSerializer(allow_null=True)
    after = PlaceSerializer(allow_null=True)


class WholeReleaseSerializer(ReleaseSerializer):
    changes = MeetingChangeSerializer(many=True, help_text="Since the release before.")

    class Meta(ReleaseSerializer.Meta):
        fields = [*ReleaseSerializer.Meta.fields, "changes"]


def _only_current(releases: Any, name: str, wanted: bool) -> Any:
    return (releases.filter if wanted else releases.exclude)(term__publication__release=F("pk"))


class Releases(mixins.ListModelMixin, PublicResource):
    """Every release of every term that is not withdrawn, newest first."""

    queryset = Release.objects.public().light().select_related("term__publication")
    serializer_class = ReleaseSerializer
    lookup_url_kwarg = "release_id"
    filterset_class = filtered_by(
        term=Number(),
        term_name=Text(),
        department=Text("term__department__slug"),
        current=Flag(method=_only_current),
    )
    search_fields = ("term_name", "department_name")

    @extend_schema(responses=WholeReleaseSerializer)
    def retrieve(self, request: Request, release_id: int) -> Response:
        """One release, with what it changed."""
        return self.show(self.get_object(), WholeReleaseSerializer)


def export_view(extension: str) -> Any:
    """Each format has a route of its own, so that the schema can give each its media type."""
    media_type = FORMATS[extension].content_type.split(";")[0]
    parameters = [
        OpenApiParameter(name, str, many=True, description="A name, or its form in the students' addresses.")
        for name in FILTERS
    ]
    if extension in SLOW_FORMATS:
        parameters.append(OpenApiParameter("pages", str, enum=PAGES, description="One grid for each."))
    known = tuple(one.name for one in parameters)
    describe = extend_schema(
        operation_id=f"releases_{extension}",
        tags=[Releases.__name__],
        parameters=parameters,
        responses={(200, media_type): dict if extension == "json" else bytes, 304: None},
    )

    class Export(PublicResource):
        parameters = {"timetable": known}

        @describe
        def timetable(self, request: Request, release_id: int) -> HttpResponse:
            """The release as a file. A meeting is kept if it matches one value of each filter."""
            return _export(request, release_id, extension)

    return Export.as_view({"get": "timetable"})


def _export(request: Request, release_id: int, extension: str) -> HttpResponse:
    releases = Release.objects.public().filter(pk=release_id)
    if (stamp := releases.values_list("term__publication__stamp", flat=True).first()) is None:
        raise Http404
    query = request.query_params
    filters = {name: values for name in FILTERS if (values := list(filter(None, query.getlist(name))))}
    pages = query.get("pages", "")

    def count() -> None:
        count_request("new_document", request.META.get("REMOTE_ADDR"))

    def build() -> Answer:
        if (release := releases.first()) is None:
            raise Http404
        made = get_file(release, extension, filters, pages=pages, before_building=count)
        return Answer(made.content, made.content_type, made.filename)

    key = ("api", stamp, release_id, extension, filters, pages)
    return respond(request, key, build, document=extension in SLOW_FORMATS)
