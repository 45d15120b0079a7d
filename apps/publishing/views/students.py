"""The pages that anyone may read. They are rendered without the request, so they cannot touch a session."""

import threading
from collections.abc import Callable
from datetime import date
from functools import lru_cache, wraps
from http import HTTPStatus
from itertools import groupby
from typing import Any
from urllib.parse import urlencode
from zoneinfo import ZoneInfo

from cachetools import LRUCache, cached
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import get_language
from django.views.decorators.http import require_safe

from apps.accounts.site import site_of
from apps.planning.grids.picker import build_picker
from apps.publishing.caching import Answer, look_up, respond
from apps.publishing.documents import TooManyDocuments, get_file
from apps.publishing.exports import FORMATS, SLOW_FORMATS
from apps.publishing.exports.boards import Job
from apps.publishing.exports.calendar import write_empty_calendar
from apps.publishing.exports.typesetting import NotTypeset
from apps.publishing.links import Links
from apps.publishing.models import Publication, Release
from apps.publishing.reading import Reading, is_recent
from apps.publishing.replaying import allow_replay
from apps.publishing.selections import FILTERS, select
from scheduler.errors import InputError

READINGS_KEPT = 16
LONGEST_SEARCH = 100

# Pages are pure Python, and threads that fight over the interpreter take half as long again.
_page_turn = threading.Lock()

Query = dict[str, list[str]]
Page = Callable[..., Answer]


def published(*parameters: str) -> Callable[[Page], Callable[..., HttpResponse]]:
    """Makes a cached view of `page(reading, query, **path)`. Other query parameters are ignored."""

    def decorate(page: Page) -> Callable[..., HttpResponse]:
        @login_not_required
        @require_safe
        @wraps(page)
        def view(request: HttpRequest, department: str, term: str, **path: str) -> HttpResponse:
            address = f"{department}/{term}"
            if (found := look_up(address)) is None:
                raise Http404
            stamp, release_id = found
            allow_replay(request, address, stamp)
            query = {name: sorted(set(request.GET.getlist(name)) - {""}) for name in parameters}
            query = {
                name: values[: 1 if name == "pages" else None] for name, values in query.items() if values
            }
            site, today = site_of(request), timezone.now().date()
            # Not the date itself, or every page would be built again at seven in the morning in Jakarta.
            marked = _count_recent(stamp, address, today)
            document = path.get("format") in SLOW_FORMATS

            def build() -> Answer:
                if release_id is None:
                    return _withdrawn(address, path.get("format"))
                reading = _reading(stamp, release_id, address, site, today, get_language())
                with timezone.override(ZoneInfo(reading.snapshot.problem.time_zone)):
                    return page(reading, query, **path)

            def build_in_turn() -> Answer:
                with _page_turn:
                    return build()

            key = (stamp, site, marked, page.__name__, path, query)
            try:
                return respond(request, key, build if document else build_in_turn, document=document)
            except (TooManyDocuments, NotTypeset) as error:
                return answer_without_file(error)

        return view

    return decorate


def answer_without_file(error: TooManyDocuments | NotTypeset) -> HttpResponse:
    if isinstance(error, NotTypeset):
        return HttpResponse(_html("no_file", {"cause": error}).content, status=HTTPStatus.SERVICE_UNAVAILABLE)
    again = dict.fromkeys(("Retry-After", "Refresh"), error.wait)
    return HttpResponse(_html("busy", {}).content, status=HTTPStatus.TOO_MANY_REQUESTS, headers=again)


@lru_cache(1024)
def _count_recent(stamp: object, address: str, today: date) -> int:
    """The releases whose changes are still marked."""
    times = Release.objects.filter(term__publication__address=address).values_list("published_at", flat=True)
    return sum(is_recent(time, today) for time in times)


@cached(LRUCache(READINGS_KEPT), condition=threading.Condition())
def _reading(stamp: object, release_id: int, address: str, site: str, today: date, language: str) -> Reading:
    """Shared by a release's pages. Its titles are in one language."""
    release = Release.objects.get(pk=release_id)
    return Reading(
        release, Links(Publication(address=address).get_absolute_url(), release.snapshot, site), today
    )


def _html(name: str, context: dict[str, Any], status: int = HTTPStatus.OK) -> Answer:
    return Answer(render_to_string(f"publishing/students/{name}.html", context).encode(), status=status)


def _page(name: str, reading: Reading, context: dict[str, Any], status: int = HTTPStatus.OK) -> Answer:
    return _html(name, {"release": reading.release, "links": reading.links, "tab": name} | context, status)


def _withdrawn(address: str, format: str | None) -> Answer:
    if format != "ics":
        return _html("withdrawn", {}, HTTPStatus.NOT_FOUND)
    release = Release.objects.filter(term__publication__address=address).latest("number")
    return Answer(
        write_empty_calendar(Job(release, select(release.snapshot, {}))), FORMATS["ics"].content_type
    )


@login_not_required
@require_safe
def index(request: HttpRequest) -> HttpResponse:
    listed = Publication.objects.exclude(release=None).order_by("release__department_name", "-term_id")
    rows = list(listed.values_list("release__department_name", "release__term_name", "address"))

    def build() -> Answer:
        departments = [
            (
                name,
                [(term, reverse("timetables:week", args=address.split("/"))) for _, term, address in terms],
            )
            for name, terms in groupby(rows, key=lambda row: row[0])
        ]
        return _html("index", {"departments": departments})

    return respond(request, ("index", rows), build)


@published()
def grid(reading: Reading, query: Query, kind: str = "", slug: str = "") -> Answer:
    name = reading.snapshot.slugs.names.get(kind, {}).get(slug)
    selection = select(reading.snapshot, {kind: slug} if name else {})
    view = selection.view
    if kind and (view.by != kind or name is None):
        return _page("missing", reading, {}, HTTPStatus.NOT_FOUND)
    views = reading.views
    if view not in views.get(view.by, []):
        views = views | {view.by: reading.snapshot.views[view.by]}
    context = reading.sheet(selection, reading.links.address(view))
    return _page("grid", reading, context | {"picker": build_picker(views, view, reading.links.address)})


@published("section")
def mine(reading: Reading, query: Query) -> Answer:
    sections = reading.snapshot.slugs.names["section"]
    asked = query.get("section", [])
    slugs = [slug for slug in asked if sections.get(slug)]
    selection = select(reading.snapshot, {"section": slugs})
    context: dict[str, Any] = {"courses": reading.choices(selection), "lost": len(asked) - len(slugs)}
    if slugs:
        chosen = urlencode({"section": slugs}, doseq=True)
        context |= reading.sheet(selection, reading.links.root, chosen)
        context["link"] = f"{reading.links.site}{reading.links.root}mine/?{chosen}"
    return _page("mine", reading, context | {"page_query": query})


@published("q")
def search(reading: Reading, query: Query) -> Answer:
    words = " ".join(query.get("q", []))[:LONGEST_SEARCH]
    return _page("search", reading, {"words": words, "found": reading.search(words), "page_query": query})


@published()
def changes(reading: Reading, query: Query) -> Answer:
    return _page("changes", reading, {"history": reading.history})


@published(*FILTERS, "pages")
def download(reading: Reading, query: Query, format: str, kind: str = "", slug: str = "") -> Answer:
    filters = {name: values for name, values in query.items() if name in FILTERS}
    if kind:
        filters[kind] = [slug]
    try:
        file = get_file(reading.release, format, filters, pages=query.get("pages", [""])[0])
    except InputError as error:
        return _page("missing", reading, {"faults": error.faults}, HTTPStatus.NOT_FOUND)
    return Answer(file.content, file.content_type, file.filename)
