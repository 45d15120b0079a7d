"""Opens every page in both languages."""

import re
from html.parser import HTMLParser

import pytest
from django.test import Client
from django.utils import translation

from apps.catalog.problems import create_term
from scheduler.rules import KINDS
from tests.access.world import build_world
from tests.catalog.full_term import FULL_TERM
from tests.planning.terms import SMALL
from tests.publishing.terms import ROOT, SPRING, release_of
from tests.test_access import ROUTES, address, undone
from tests.translation.texts import TEXT_ATTRIBUTES, english_in

# What programs read. A decimal comma or a thousands point would break it.
MACHINE_ATTRIBUTES = ("action", "class", "for", "href", "id", "max", "min", "name", "step", "value")
# A token, a digest of what the page said, and the two room needs that people type in their own language.
NOT_FOR_PROGRAMS = re.compile(r"\w{32,}|No room|Any room|Tanpa ruang|Ruang mana saja")
TYPED = "English Mathematics Colleague Script Office Pure First private reason in NEW code section credits"


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.texts, self.machine, self.switches = [], [], []
        self.in_time_zones = False
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        named = dict(attributes)
        if tag == "select":
            self.in_time_zones = named.get("name") == "time_zone"
        self.texts += [named[name] for name in TEXT_ATTRIBUTES if named.get(name)]
        self.texts += [text for name, text in attributes if name.startswith("data-") and is_sentence(text)]
        if named.get("class") == "language-switch":
            self.switches.append(named["href"])
        elif not NOT_FOR_PROGRAMS.fullmatch(named.get("value") or ""):
            self.machine += [(name, named[name]) for name in MACHINE_ATTRIBUTES if name in named]

    def handle_data(self, data):
        if self.lasttag not in ("code", "script") and not (self.in_time_zones and self.lasttag == "option"):
            self.texts.append(data)


def is_sentence(text):
    return re.match(r"[A-Z][a-z]+ [a-z]", text or "")


@pytest.fixture
def pages(department, office_user):
    department.mail_language = "id"
    department.save()
    with translation.override("id"):
        world = build_world(department, office_user)
    names = [name for name, one in ROUTES.items() if "GET" in one.methods]
    found = [address(name, world) for name in names if not address(name, world).startswith("/api/v1/")]
    return found + [address("catalog:add-rule", world, kind=kind) for kind in KINDS] + ["/nothing-here/"]


def open_page(client, path, language):
    with undone():
        response = client.get(path, headers={"Accept-Language": language})
    client.cookies.pop(
        "messages", None
    )  # one left by a redirect would show on the next page, in one language
    is_page = response.get("Content-Type", "").startswith("text/html") and response.content
    return Page(response.text) if is_page else None


def test_every_page_is_indonesian_has_the_switch_and_means_the_same_to_programs(pages, office_client):
    faults, opened = [], 0
    for path in sorted(pages, key=lambda path: "/account/link/" in path):  # that one signs someone else in
        if (page := open_page(office_client, path, "id")) is None:
            continue
        opened += 1
        if words := english_in(" ".join(page.texts).replace(SMALL.name, ""), TYPED):
            faults.append(f"{path} has English: {sorted(words)}")
        if differing := set(page.machine) ^ set(open_page(office_client, path, "en").machine):
            faults.append(f"{path} differs for programs: {sorted(differing, key=str)}")
        if ("id", "main") in page.machine and len(page.switches) != 1:
            faults.append(f"{path} has no switch")

    assert faults == [], "\n".join(faults)
    assert opened > 60 + len(KINDS) // 2


def test_english_on_a_page_is_noticed(office_client):
    page = open_page(office_client, "/terms/", "en")

    assert english_in(" ".join(page.texts), TYPED) >= {"terms", "skip", "yet"}


def test_fractions_keep_their_point_in_a_form(office_client, department):
    term = create_term(department, FULL_TERM)
    term.lecturers.update(min_load="0.5", max_load="1.5")
    path, indonesian = f"/terms/{term.pk}/lecturers/", {"Accept-Language": "id"}

    assert ">1,5<" in office_client.get(path, headers=indonesian).text
    assert 'value="1.50"' in office_client.get(f"{path}{term.lecturers.first().pk}/", headers=indonesian).text


def test_the_switch_outweighs_the_browser_and_keeps_a_cached_pages_choices(department):
    release_of(department, SPRING)
    client, mine = Client(headers={"Accept-Language": "id-ID,id;q=0.9"}), f"{ROOT}mine/"
    first = client.get(f"{mine}?section=alg-01&section=geo-01&utm=1")
    [switch] = Page(first.text).switches

    switched = client.get(mine + switch, follow=True)

    assert "Jadwal saya" in first.text
    assert switched.redirect_chain == [(f"{mine}?section=alg-01&section=geo-01", 302)]
    assert "My timetable" in switched.text
    assert list(client.cookies) == ["jadwal_language"]
    assert (
        client.get(switched.redirect_chain[0][0], headers={"If-None-Match": first["ETag"]}).status_code == 200
    )


def test_the_switch_stays_on_this_site_and_ignores_an_unknown_language(db, client):
    assert client.get("/", {"language": "id"}, PATH_INFO="//example.org/").url == "/%2Fexample.org/"
    assert "jadwal_language" not in client.get("/account/sign-in/?language=xx").cookies


@pytest.mark.parametrize("format", ["csv", "json"])
def test_files_for_programs_are_the_same_in_both_languages(department, client, format):
    release_of(department, SPRING)

    english, indonesian = (
        client.get(f"{ROOT}timetable.{format}", headers={"Accept-Language": code}).text
        for code in ("en", "id")
    )

    assert "Monday" in indonesian
    assert english == indonesian


def test_the_switch_in_a_browser_with_no_javascript(live_server, transactional_db, department, new_page):
    release_of(department, SPRING)
    page = new_page(phone=True, java_script_enabled=False, base_url=live_server.url, locale="en-GB")
    page.goto(f"{ROOT}search/?q=alg")

    page.get_by_role("link", name="Bahasa Indonesia").click()

    assert page.get_by_label("Cari dalam jadwal").input_value() == "alg"
    assert page.url == f"{live_server.url}{ROOT}search/?q=alg"
    page.goto("/account/sign-in/")
    assert (page.locator("html").get_attribute("lang"), page.locator("h1").inner_text()) == ("id", "Masuk")
    page.get_by_role("link", name="English").click()
    assert page.locator("h1").inner_text() == "Sign in"
