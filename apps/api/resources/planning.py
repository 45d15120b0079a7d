"""Runs of the solver, and drafts."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.api.fields import LARGEST_COUNT, Body, sentences
from apps.api.listing import Flag, Number, Text, filtered_by
from apps.api.resources.comparisons import RepairSerializer
from apps.api.resources.diagnoses import ChosenFixSerializer, ConflictSerializer, FixSerializer
from apps.api.resources.releases import (
    PreviewSerializer,
    PublishingSerializer,
    TermReleaseSerializer,
    describe_preview,
)
from apps.api.resources.verdicts import (
    ChosenClashesSerializer,
    ChosenRuleSerializer,
    ClashSerializer,
    IntendedSerializer,
    VerdictSerializer,
    describe_verdict,
)
from apps.api.views import TermResource, download
from apps.planning.explanations.fixing import apply_fix
from apps.planning.explanations.reading import diagnosis_of
from apps.planning.models import LONGEST_TIME_LIMIT, Draft, Goal, Run
from apps.planning.naming import delete_draft, rename_draft
from apps.planning.overlaps.intending import intend, list_clashes, list_intended, take_back
from apps.planning.revising.origins import alternatives_to, repair_of
from apps.planning.runs import DEFAULT_TIME_LIMIT, start_run, stop_run, tend_runs
from apps.planning.views import BULKY
from apps.publishing.previews import preview_draft
from apps.publishing.releases import publish
from scheduler.checking import check
from scheduler.formats.timetable_file import write_csv


class NewRunSerializer(Body):
    time_limit = serializers.IntegerField(
        min_value=1, max_value=LONGEST_TIME_LIMIT, default=DEFAULT_TIME_LIMIT, help_text="In seconds."
    )
    seed = serializers.IntegerField(min_value=0, max_value=LARGEST_COUNT, default=0)


class RunSerializer(serializers.ModelSerializer[Run]):
    active = serializers.BooleanField(help_text="It is waiting or solving.")
    failure = serializers.CharField(help_text="Why it failed, such as `worker_lost`. Otherwise empty.")
    faults = sentences()
    draft = serializers.IntegerField(source="draft.pk", allow_null=True, help_text="Set when it ends.")

    class Meta:
        model = Run
        fields = ["id", "state", "active", "time_limit", "seed", "stop_requested", "created_at", "ended_at"]
        fields += ["seconds", "cost", "bound", "unplaced", "failure", "faults", "draft", "goal"]


class Runs(mixins.ListModelMixin, mixins.RetrieveModelMixin, TermResource):
    """Attempts to solve the term. Ask again until `active` is false."""

    queryset = Run.objects.select_related("draft").defer(*BULKY, *(f"draft__{name}" for name in BULKY))
    serializer_class = RunSerializer
    lookup_url_kwarg = "run_id"
    filterset_class = filtered_by(state=Text())

    def get_queryset(self) -> QuerySet[Run]:
        tend_runs(self.term.runs.all())  # a run whose worker is lost must end for a script too
        return super().get_queryset().exclude(goal=Goal.STUDY)  # those have a resource of their own

    @extend_schema(request=NewRunSerializer, responses={202: RunSerializer})
    def create(self, request: Request, term_id: int) -> Response:
        """Start solving. A solve of the unchanged term that is under way is returned. Any other gives 409."""
        return self.show(start_run(self.term, **self.read(NewRunSerializer)), status=202)

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def stop(self, request: Request, **ids: int) -> Response:
        """End the run in a moment, with its best timetable as a draft."""
        stop_run(self.get_object())
        return self.show(self.get_object())


class MeetingSerializer(Body):
    course = serializers.CharField()
    section = serializers.CharField()
    lecturers = sentences()
    day = serializers.CharField()
    start = serializers.CharField()
    end = serializers.CharField()
    room = serializers.CharField(allow_null=True)


class DraftSerializer(serializers.ModelSerializer[Draft]):
    explanation = sentences(help_text="Why no complete timetable exists, when that is proved.")
    out_of_date = serializers.BooleanField(help_text="The term has changed since.")

    class Meta:
        model = Draft
        fields = ["id", "name", "created_at", "run", "imported", "status", "stopped", "cost", "bound"]
        fields += ["unplaced", "explanation", "out_of_date", "version", "edited"]


class WholeDraftSerializer(DraftSerializer):
    meetings = MeetingSerializer(many=True)
    pins = MeetingSerializer(many=True)
    unplaced_sections = serializers.SerializerMethodField()
    broken = serializers.SerializerMethodField(help_text="Where it breaks a required rule.")
    verdict = serializers.SerializerMethodField(help_text="The draft in its reader's units.")
    clashes = serializers.SerializerMethodField(help_text="Each clash once, in the term as it is now.")
    intended = serializers.SerializerMethodField(help_text="The rules that allow an overlap which it has.")
    repair = serializers.SerializerMethodField(help_text="What the repair that made it did.")
    alternatives = serializers.SerializerMethodField(help_text="The other drafts of the same search.")
    conflicts = ConflictSerializer(source="diagnosis.conflicts", many=True, default=list)
    more_conflicts = serializers.BooleanField(
        source="diagnosis.more_conflicts", default=False, help_text="The term has others than those listed."
    )
    fixes = serializers.SerializerMethodField(help_text="For an impossible term, or a blocked repair.")

    class Meta(DraftSerializer.Meta):
        fields = [
            *DraftSerializer.Meta.fields,
            "meetings",
            "pins",
            "unplaced_sections",
            "broken",
            "conflicts",
            "more_conflicts",
            "fixes",
            "repair",
            "alternatives",
            "verdict",
            "clashes",
            "intended",
        ]

    def get_unplaced_sections(self, draft: Draft) -> list[str]:
        return [section.label for section in draft.timetable.unplaced]

    def get_broken(self, draft: Draft) -> list[str]:
        return [violation.sentence for violation in check(draft.timetable).broken]

    @extend_schema_field(VerdictSerializer)
    def get_verdict(self, draft: Draft) -> dict[str, Any]:
        return VerdictSerializer(describe_verdict(draft)).data

    @extend_schema_field(ClashSerializer(many=True))
    def get_clashes(self, draft: Draft) -> list[dict[str, Any]]:
        return [clash.to_data() for clash in list_clashes(draft)]

    @extend_schema_field(IntendedSerializer(many=True))
    def get_intended(self, draft: Draft) -> list[dict[str, Any]]:
        return [
            {
                "rule": allowed.rule,
                "sentence": allowed.sentence,
                "overlaps": [clash.to_data() for clash in allowed.overlaps],
            }
            for allowed in list_intended(draft)
        ]

    @extend_schema_field(RepairSerializer(allow_null=True))
    def get_repair(self, draft: Draft) -> dict[str, Any] | None:
        return RepairSerializer(repair).data if (repair := repair_of(draft)) else None

    @extend_schema_field(FixSerializer(many=True))
    def get_fixes(self, draft: Draft) -> Any:
        return FixSerializer(diagnosis_of(draft).get("fixes", []), many=True).data

    def get_alternatives(self, draft: Draft) -> list[int]:
        return [other.pk for other in alternatives_to(draft)]


class DraftNameSerializer(Body):
    name = serializers.CharField(max_length=200, required=False)


class Drafts(mixins.ListModelMixin, TermResource):
    """Timetables that only the office sees."""

    queryset = Draft.objects.select_related("term")
    serializer_class = DraftSerializer
    lookup_url_kwarg = "draft_id"
    filterset_class = filtered_by(status=Text(), run=Number(), imported=Flag())

    def get_queryset(self) -> QuerySet[Any]:
        drafts = super().get_queryset()
        return drafts.defer(*BULKY) if self.action == "list" else drafts

    @extend_schema(responses=WholeDraftSerializer)
    def retrieve(self, request: Request, **ids: int) -> Response:
        """The draft with its meetings."""
        return self.show(self.get_object(), WholeDraftSerializer)

    @extend_schema(request=DraftNameSerializer)
    def partial_update(self, request: Request, **ids: int) -> Response:
        """Rename the draft."""
        draft = self.get_object()
        rename_draft(draft, self.read(DraftNameSerializer).get("name", draft.name))
        return self.show(draft)

    def destroy(self, request: Request, **ids: int) -> Response:
        """Delete the draft. Releases that were published from it stay."""
        delete_draft(self.get_object())
        return Response(status=204)

    @extend_schema(responses={(200, "text/csv"): bytes})
    def csv(self, request: Request, **ids: int) -> HttpResponse:
        """The draft in the columns that `jadwal check` reads."""
        draft = self.get_object()
        content = write_csv(draft.timetable, unplaced=draft.timetable.unplaced).encode("utf-8-sig")
        return download(content, "text/csv; charset=utf-8", f"{self.term.slug}-draft-{draft.pk}.csv")

    @extend_schema(request=ChosenFixSerializer, responses={202: RunSerializer})
    @action(["post"], detail=True)
    def fix(self, request: Request, **ids: int) -> Response:
        """Make one of the draft's `fixes`. Then it is solved again, or repaired if it has work to keep."""
        run = apply_fix(self.get_object(), self.read(ChosenFixSerializer)["fix"], self.user)
        return self.show(run, RunSerializer, 202)

    @extend_schema(request=ChosenClashesSerializer, responses=WholeDraftSerializer)
    @action(["post"], detail=True)
    def intended(self, request: Request, **ids: int) -> Response:
        """Say that some of its `clashes` are intended. They become rules, and the draft stays up to date."""
        intend(self.get_object(), self.read(ChosenClashesSerializer)["clashes"], self.user)
        return self.show(self.get_object(), WholeDraftSerializer)

    @extend_schema(request=ChosenRuleSerializer, responses=WholeDraftSerializer)
    @action(["post"], detail=True, url_path="take-back")
    def take_back(self, request: Request, **ids: int) -> Response:
        """Delete one of the rules in `intended`. The draft stays up to date, and has its clash again."""
        take_back(self.get_object(), self.read(ChosenRuleSerializer)["rule"], self.user)
        return self.show(self.get_object(), WholeDraftSerializer)

    @extend_schema(responses=PreviewSerializer)
    @action(detail=True)
    def preview(self, request: Request, **ids: int) -> Response:
        """What publishing the draft would change, or why it cannot be published."""
        return self.show(describe_preview(lambda: preview_draft(self.get_object())), PreviewSerializer)

    @extend_schema(
        request=PublishingSerializer, responses={200: TermReleaseSerializer, 201: TermReleaseSerializer}
    )
    @action(["post"], detail=True)
    def publish(self, request: Request, **ids: int) -> Response:
        """Make the next release. The answer is 200 if students already see exactly this timetable."""
        release, created = publish(self.get_object(), self.user, **self.read(PublishingSerializer))
        return self.show(release, TermReleaseSerializer, 201 if created else 200)
