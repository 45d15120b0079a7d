"""Finds the forms of every page, and fills them in as someone would who knew nothing of them."""

from contextlib import contextmanager
from copy import deepcopy
from dataclasses import dataclass, field
from datetime import date, timedelta
from html.parser import HTMLParser
from urllib.parse import urljoin, urlsplit

from django.urls import resolve
from django.utils import timezone

from tests.test_access import ROUTES, address, undone


@dataclass
class Control:
    kind: str
    values: list = field(default_factory=list)
    options: list = field(default_factory=list)

    def other_values(self):
        """What might be entered instead. The form may refuse some."""
        if self.kind in ("checkbox", "multiple"):
            return [sorted(set(self.values) ^ {option}) for option in self.options[::-1][:3]]
        if self.kind in ("radio", "select"):
            return [[option] for option in self.options if option and option not in self.values][:3]
        now = self.values[0]
        if self.kind == "date":
            start = date.fromisoformat(now) if now else timezone.localdate()
            return [[str(start + timedelta(days=days))] for days in (1, 2, -1, -2)]
        if self.kind == "time":
            return [[f"{now[:3]}{minute}"] for minute in ("01", "02")] if now else []
        texts = ["first@example.org", "second@example.org"] if self.kind == "email" else ["1", "2", "3"]
        return [[text] for text in texts if text != now]


@dataclass
class Form:
    action: str
    controls: dict = field(default_factory=dict)
    buttons: list = field(default_factory=list)  # each with its address, and what it adds to the values

    @property
    def route(self):
        return route_of(self.action)

    @property
    def values(self):
        return {name: control.values for name, control in self.controls.items()}

    @property
    def editable(self):
        return [name for name, one in self.controls.items() if one.kind not in ("hidden", "password", "file")]


class _Forms(HTMLParser):
    def __init__(self, url):
        super().__init__()
        self.url, self.found, self.form, self.select, self.textarea = url, [], None, None, None

    def handle_starttag(self, tag, attributes):
        held = dict(attributes)
        if tag == "form" and held.get("method") == "post":
            self.form = Form(urljoin(self.url, held.get("action") or ""))
            self.found.append(self.form)
        elif self.form and tag == "button" and held.get("type", "submit") == "submit":
            added = {held["name"]: [held.get("value") or ""]} if "name" in held else {}
            self.form.buttons.append((urljoin(self.form.action, held.get("formaction") or ""), added))
        elif self.form and tag == "option" and self.select:
            self._add_option(held)
        elif self.form and "name" in held and tag in ("input", "select", "textarea"):
            self._add_control(tag, held)

    def _add_option(self, held):
        first = not self.select.options and self.select.kind == "select"
        self.select.options.append(held["value"])
        if first or "selected" in held:
            self.select.values[: self.select.kind == "select"] = [held["value"]]

    def _add_control(self, tag, held):
        kind = held.get("type", "multiple" if "multiple" in held else tag)
        control = self.form.controls.setdefault(held["name"], Control(kind))
        if kind in ("checkbox", "radio"):
            control.options.append(held.get("value", "on"))
            control.values += control.options[-1:] if "checked" in held else []
        elif tag == "select":
            self.select = control
        else:
            control.values.append(held.get("value") or "")
            self.textarea = control if tag == "textarea" else None

    def handle_data(self, data):
        if self.textarea:
            self.textarea.values = [data.removeprefix("\n")]

    def handle_endtag(self, tag):
        self.textarea = None
        self.select = None if tag == "select" else self.select
        self.form = None if tag == "form" else self.form


def route_of(url):
    return resolve(urlsplit(url).path).view_name


def forms_in(response, url):
    parser = _Forms(url)
    if response.status_code == 200 and "text/html" in response["Content-Type"]:
        parser.feed(response.text)
    return parser.found


@contextmanager
def trial(client):
    """Yields the statements that write, and leaves the database and the browser as they were."""
    cookies = deepcopy(client.cookies)
    with undone() as writes:
        yield writes
    client.cookies = cookies


def find_forms(client, world):
    """Every form that is posted, each with the address of its page."""
    found = {}
    for name, expectation in ROUTES.items():
        is_for_scripts = expectation.outcomes["anonymous"] == 401
        if (
            "GET" in expectation.methods
            and not is_for_scripts
            and not name.startswith(("timetables:", "readyz"))
        ):
            page = address(name, world).removesuffix("?")
            with trial(client):
                for form in forms_in(client.get(page), page):
                    found.setdefault((form.action, *form.controls), (page, form))
    return list(found.values())
