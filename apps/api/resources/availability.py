"""The availability round, and each lecturer's answer and personal link."""

from functools import cached_property
from typing import Any

from django.http import Http404
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.mail import can_send_mail
from apps.accounts.site import site_of
from apps.api.errors import conflict
from apps.api.fields import Body, TimesField, sentences
from apps.api.listing import Flag, filtered_by
from apps.api.resources.records import MARKS, RecordSerializer
from apps.api.views import OfficeResource, TermResource
from apps.availability.answers import Answer, answer_of, save_answer
from apps.availability.letters import mail_links, mail_reminders
from apps.availability.links import link_path, renew_link, revoke_link
from apps.availability.models import Round, respondent_of, round_of
from apps.availability.rounds import close_round, reopen_form, save_round
from apps.catalog.changes import stale_edit
from apps.catalog.models import Lecturer
from apps.catalog.record_checks import check_record
from apps.catalog.wording import week_of
from scheduler.week import MOST_PERIODS


def require_mail() -> None:
    if not can_send_mail():
        raise conflict("no_mail_server", _("No mail server is set up, so nothing was sent."))


class RoundSerializer(RecordSerializer):
    cap = serializers.IntegerField(min_value=0, max_value=7 * MOST_PERIODS, required=False, allow_null=True)
    is_open = serializers.BooleanField(read_only=True)

    class Meta(RecordSerializer.Meta):
        model = Round
        fields = ["version", "deadline", "cap", "message", "links_until", "closed_early", "is_open"]


class MailingSerializer(Body):
    sent = serializers.IntegerField()
    left = serializers.IntegerField(help_text="Call again to send these.")
    failures = sentences()


class Rounds(OfficeResource):
    serializer_class = RoundSerializer

    def get_object(self) -> Round:
        if (found := round_of(self.term)) is None:
            raise Http404
        return found

    def retrieve(self, request: Request, term_id: int) -> Response:
        """The round in which lecturers say when they can teach. 404 until one is opened."""
        return self.show(self.get_object())

    def update(self, request: Request, term_id: int) -> Response:
        """Open the round, or change the fields that are sent. `closed_early: false` opens a closed one."""
        round_, values = round_of(self.term) or Round(term=self.term), self.read()
        if round_.pk is None:
            values.pop("version", None)
        for name, value in values.items():
            setattr(round_, name, value)
        return self.show(save_round(round_, self.user))

    @extend_schema(request=None)
    def close(self, request: Request, term_id: int) -> Response:
        """Close the round now, for everyone."""
        close_round(self.term, self.user)
        return self.show(self.get_object())

    @extend_schema(request=None, responses=MailingSerializer)
    def send_links(self, request: Request, term_id: int) -> Response:
        """Mail their link to the lecturers who have not had it."""
        require_mail()
        return self.show(mail_links(self.get_object(), self.user, site_of(request)), MailingSerializer)

    @extend_schema(request=None, responses=MailingSerializer)
    def send_reminders(self, request: Request, term_id: int) -> Response:
        """Remind the lecturers who have not answered."""
        require_mail()
        return self.show(mail_reminders(self.get_object(), self.user, site_of(request)), MailingSerializer)


class AnswerSerializer(RecordSerializer):
    unavailable = TimesField(default=dict)
    avoided = TimesField(default=dict)
    preferred = TimesField(default=dict)
    answered_at = serializers.DateTimeField(source="respondent.answered_at", read_only=True, allow_null=True)
    own_reason = serializers.SerializerMethodField(
        help_text="What the lecturer wrote. Their link shows this, and never `reason`."
    )
    link = serializers.SerializerMethodField(help_text="Null with no round, or when revoked or expired.")

    class Meta(RecordSerializer.Meta):
        model = Lecturer
        fields = ["id", "version", "name", *MARKS, "reason", "wants_free_day", "daily_limit"]
        fields += ["answered_at", "own_reason", "link"]
        read_only_fields = ["name"]

    def get_own_reason(self, lecturer: Lecturer) -> str:
        return respondent_of(lecturer).own_reason

    def get_link(self, lecturer: Lecturer) -> str | None:
        round_ = self.context["view"].round
        path = link_path(round_, respondent_of(lecturer)) if round_ else None
        return site_of(self.context["request"]) + path if path else None


class ReopeningSerializer(Body):
    until = serializers.DateField()


class Availability(mixins.ListModelMixin, mixins.RetrieveModelMixin, TermResource):
    """When each lecturer can teach, under the lecturer's id."""

    queryset = Lecturer.objects.select_related("respondent")
    serializer_class = AnswerSerializer
    lookup_url_kwarg = "lecturer_id"
    filterset_class = filtered_by(awaited=Flag("respondent__answered_at", lookup_expr="isnull"))
    search_fields = ("name",)

    @cached_property
    def round(self) -> Round | None:
        return round_of(self.term)

    def update(self, request: Request, **ids: int) -> Response:
        """Replace the whole answer, on the lecturer's behalf. The deadline and the cap do not apply."""
        lecturer, values = self.get_object(), self.read()
        if values.pop("version", lecturer.version) != lecturer.version:
            raise stale_edit(lecturer)
        before: Answer = answer_of(lecturer)
        blank: dict[str, Any] = {"reason": "", "wants_free_day": False, "daily_limit": None}
        for name, value in (blank | values).items():
            setattr(lecturer, name, value)
        check_record(lecturer, {})  # `save_answer` would drop a period that the week does not have
        save_answer(lecturer, answer_of(lecturer), self.user, week=week_of(self.term), replaces=before.digest)
        return self.show(self.get_object())

    @extend_schema(request=None)
    @action(["post"], detail=True, url_path="renew-link")
    def renew_link(self, request: Request, **ids: int) -> Response:
        """End the lecturer's link and make a new one."""
        renew_link(self.get_object(), self.user)
        return self.show(self.get_object())

    @extend_schema(request=None)
    @action(["post"], detail=True, url_path="revoke-link")
    def revoke_link(self, request: Request, **ids: int) -> Response:
        """End the lecturer's link."""
        revoke_link(self.get_object(), self.user)
        return self.show(self.get_object())

    @extend_schema(request=ReopeningSerializer)
    @action(["post"], detail=True)
    def reopen(self, request: Request, **ids: int) -> Response:
        """Let this lecturer answer after the round has closed."""
        reopen_form(self.get_object(), self.read(ReopeningSerializer)["until"], self.user)
        return self.show(self.get_object())
