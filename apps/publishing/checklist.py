"""Publishing's step and tab on a term's pages, and its panel on a lecturer's."""

from zoneinfo import ZoneInfo

from django.http import HttpRequest
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from apps.accounts.site import site_of
from apps.availability.panels import register_panel
from apps.catalog.checklist import Finding, Progress, State, register_step, register_tab
from apps.catalog.models import Lecturer, Term
from apps.publishing.links import Links
from apps.publishing.models import Publication
from apps.publishing.notices import published_names, untold
from apps.publishing.reading import Reading
from apps.publishing.selections import select

register_tab("publish", _("Publish"), "publishing:releases", also=["publishing:publish"])


@register_step("publish", _("Publish"))
def describe_publishing(term: Term) -> Progress:
    url, see = reverse("publishing:releases", args=[term.pk]), gettext("See the releases")
    release = term.releases.light().first()
    draft = term.drafts.only("name", "term", "created_at", "edited_at").first()
    preview = reverse("publishing:publish", args=[term.pk, draft.pk]) if draft else url
    if release is None:
        return Progress(State.TO_DO, gettext("Students see nothing yet."), preview, gettext("Publish"))
    if not Publication.objects.filter(release=release).exists():
        return Progress(State.ATTENTION, gettext("The timetable is withdrawn."), url, see)
    findings = []
    if unsent := untold(release).count():
        sentence = ngettext(
            "%(count)d lecturer has not been told.", "%(count)d lecturers have not been told.", unsent
        )
        notices = reverse("publishing:notices", args=[term.pk, release.number])
        findings.append(Finding(sentence % {"count": unsent}, notices))
    if draft and (draft.edited_at or draft.created_at) > release.published_at:
        findings.append(Finding(gettext("%(draft)s is newer than the release.") % {"draft": draft}, preview))
    summary = gettext("Students see release %(number)d.") % {"number": release.number}
    return Progress(State.DONE, summary, url, see, findings)


@register_panel
def show_published_week(request: HttpRequest, lecturer: Lecturer) -> str:
    publication = Publication.objects.filter(term=lecturer.term_id).select_related("release").first()
    if publication is None or (release := publication.release) is None:
        return ""
    if (name := published_names(release).get(lecturer.pk)) is None:
        return ""
    links = Links(publication.get_absolute_url(), release.snapshot, site_of(request))
    selection = select(release.snapshot, {"lecturer": release.snapshot.slugs.of("lecturer", name)})
    context = Reading(release, links, timezone.now().date()).sheet(selection, links.view("lecturer", name))
    with timezone.override(ZoneInfo(release.snapshot.problem.time_zone)):
        return render_to_string("publishing/lecturer_panel.html", context)
