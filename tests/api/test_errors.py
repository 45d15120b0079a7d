import json
from functools import cache

import pytest

from apps.accounts import rates
from apps.api import throttling
from apps.catalog.problems import problem_of
from scheduler.formats.text import LARGEST_FILE
from tests.planning.terms import SMALL

HUGE = 10**30


def shape(response):
    body = response.json()
    assert list(body) == ["code", "message", "faults"] and body["message"]
    assert all(list(fault) == ["place", "cause"] for fault in body["faults"])
    return response.status_code, body["code"]


def test_every_failure_has_one_shape(api, public):
    form = {"content_type": "multipart/form-data; boundary=x"}

    assert shape(public.send("GET", "terms/")) == (401, "not_authenticated")
    assert shape(public.client.get("/api/v2/")) == (404, "not_found")
    assert shape(public.send("POST", "docs/")) == (405, "method_not_allowed")
    assert shape(public.send("GET", "", HTTP_HOST="elsewhere.example")) == (400, "invalid")
    assert shape(public.send("GET", "releases/1/timetable.doc")) == (404, "not_found")
    assert shape(public.send("GET", "releases/?page=2")) == (404, "not_found")
    assert shape(api.send("GET", f"terms/{HUGE}/")) == (404, "not_found")
    assert shape(api.send("DELETE", "terms/")) == (405, "method_not_allowed")
    assert shape(api.send("POST", "terms/", b" " * (LARGEST_FILE + 1))) == (413, "too_large")
    assert shape(api.send("POST", "terms/upload/", b" " * (2 * LARGEST_FILE), **form)) == (413, "too_large")
    assert shape(api.send("POST", "terms/", "<a/>", content_type="text/xml")) == (
        415,
        "unsupported_media_type",
    )
    assert shape(api.send("POST", "terms/upload/", "x", content_type="multipart/form-data")) == (
        400,
        "invalid",
    )
    assert api.faults("POST", "terms/", '{"name": ') == {
        "line 1, column 10": "this is not valid JSON (Expecting value)"
    }


def test_a_crash_has_that_shape_too(public, monkeypatch):
    monkeypatch.setattr(throttling, "seconds_to_wait", None)
    public.client.raise_request_exception = False

    assert shape(public.send("GET", "releases/")) == (500, "server_error")


def test_a_missing_slash_keeps_the_method(api):
    response = api.send("POST", "terms", {"name": "Odd"})

    assert (response.status_code, response["Location"]) == (308, "/api/v1/terms/")


@pytest.mark.parametrize(
    "body",
    [
        "[]",
        "null",
        '{"name": NaN}',
        "[" * 100_000,
        '{"\\ud800": 1, "\\ud800": 2}',
        f'{{"seats": {"9" * 5000}}}',
    ],
    ids=lambda body: body[:12],
)
def test_a_body_that_is_no_record_is_refused(in_term, body):
    assert shape(in_term.send("POST", "rooms/", body)) == (400, "invalid")


def test_no_field_takes_a_huge_number_a_nul_or_half_a_surrogate_pair(in_world, world):
    kinds = ["holiday", "programme", "group", "lecturer", "room", "course", "section"]
    routes = [("PATCH", ""), *(("PATCH", f"{kind}s/{world[f'{kind}_id']}/") for kind in kinds)]
    routes += [("PUT", path) for path in ("week/", "round/", f"availability/{world['lecturer_id']}/")]
    ignored = {"id", "revision", "is_open"}
    accepted = []
    for method, path in routes:
        row = in_world("GET", path)
        for field in row:
            numbers = [] if isinstance(row[field], str) or field in ignored else [HUGE, -HUGE, [HUGE], 1e308]
            numbers = [] if field in ("answered_at", "link") else numbers
            for value in ["a\0", "\ud800", ["\udfff"], {"\0": 1}, *numbers]:
                if in_world.send(method, path, json.dumps(row | {field: value})).status_code != 400:
                    accepted.append((path, field, value))

    assert accepted == []


def test_no_parameter_takes_them_either(in_term, term):
    queries = [f"page={HUGE}", f"page_size={HUGE}", f"course={HUGE}", "name=%00", "search=%00"]
    for query in [*queries, "search=" + "a+" * 2000]:
        assert shape(in_term.send("GET", f"sections/?{query}")) == (400, "invalid")
    assert list(in_term.faults("DELETE", f"?revision={HUGE}")) == ["revision"]
    assert list(in_term.faults("POST", "runs/", {"seed": HUGE})) == ["seed"]
    assert in_term.form("imports/", text="code,section\nA,1", answers='{"a": "\\ud800"}').status_code == 400
    assert problem_of(term) == SMALL


@pytest.fixture
def clock(monkeypatch, settings, tmp_path):
    now, settings.DATA_DIR = [6000.0], tmp_path
    monkeypatch.setattr(rates, "_counts_of", cache(lambda _: rates.Counts()))
    monkeypatch.setattr(rates, "time", lambda: now[0])
    return now


def test_each_address_and_each_token_has_its_own_share_of_a_minute(api, public, settings, clock):
    settings.API_REQUESTS_A_MINUTE = {"address": 2, "token": 1}
    clock[0] += 15

    assert [public.send("GET", "releases/").status_code for _ in range(2)] == [200, 200]
    refused = public.send("GET", "releases/", HTTP_X_FORWARDED_FOR="192.0.2.1")
    assert (shape(refused), refused["Retry-After"]) == ((429, "throttled"), "45")
    assert public.send("GET", "releases/", REMOTE_ADDR="192.0.2.1").status_code == 200
    assert [api.send("GET", "terms/").status_code for _ in range(2)] == [200, 429]
    clock[0] += 45
    assert public.send("GET", "releases/").status_code == 200


def test_only_a_document_that_must_be_made_counts_as_new(public, world, settings, clock):
    settings.API_REQUESTS_A_MINUTE = settings.API_REQUESTS_A_MINUTE | {"new_document": 1}
    files = ["xlsx", "xlsx", "pdf", "csv", "xlsx"]

    answers = [public.send("GET", f"releases/{world['release_id']}/timetable.{one}") for one in files]

    assert [answer.status_code for answer in answers] == [200, 200, 429, 200, 200]
