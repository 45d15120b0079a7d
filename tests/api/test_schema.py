"""The schema is valid, and the API keeps to it."""

import json

import pytest
import schemathesis
from django.core.handlers.wsgi import WSGIHandler
from django.db import connection, transaction
from drf_spectacular.drainage import GENERATOR_STATS
from drf_spectacular.validation import validate_schema
from hypothesis import HealthCheck, Phase, given, seed, settings
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.core.failures import FailureGroup
from schemathesis.specs.openapi import checks

from apps.api.schema import write_schema
from scheduler.examples import EXAMPLES, load_example
from scheduler.formats.term_file import term_to_data
from scheduler.rules import KINDS

EXAMPLES_EACH = 4
UNZIPPED = {"Accept-Encoding": "identity"}  # Schemathesis does not unzip what an application gives it
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]


@pytest.fixture(scope="module")
def document():
    GENERATOR_STATS.reset()
    return json.loads(write_schema().content)


def test_the_schema_is_valid_and_nothing_in_it_was_guessed(document, public):
    validate_schema(document)

    assert not GENERATOR_STATS
    assert public("GET", "schema/") == document
    assert list(document["components"]["schemas"]["Rule"]["discriminator"]["mapping"]) == list(KINDS)


def test_a_rules_schema_has_the_engines_names_and_limits(document):
    rule = document["components"]["schemas"]["Rule.classes_per_day"]

    assert list(rule["properties"]) == ["kind", "weight", "enabled", "note", "who", "limit"]
    assert rule["required"] == ["kind", "limit"]
    assert rule["properties"]["limit"] == {
        "type": "integer",
        "minimum": 0,
        "maximum": 100_000,
        "description": "Most classes a day",
    }


@pytest.fixture
def operations(document, monkeypatch):
    """The application is called in this thread, and must leave the test's connection open."""
    schema = schemathesis.openapi.from_dict(document)
    schema.app = WSGIHandler()
    schema.config.generation.update(with_security_parameters=False)  # a spoilt token would hide the rest
    monkeypatch.setattr(connection, "close_if_unusable_or_obsolete", lambda: None)
    return [result.ok() for result in schema.get_all_operations()]


def test_the_examples_fit_the_term_files_schema(operations, api):
    read = next(one for one in operations if one.path.endswith("/term.json"))
    for name in EXAMPLES:
        term = api("POST", "terms/upload/", term_to_data(load_example(name)), 201)
        case = read.Case(path_parameters={"term_id": term["id"]})

        assert case.call_and_validate(headers=api.headers, checks=CHECKS).status_code == 200


def test_schemathesis_finds_no_server_error_and_no_departure(operations, world, api):
    served, departures = set(), []
    for operation in operations:
        ids = {one.name: world[one.name] for one in operation.path_parameters}

        def call(case):
            with transaction.atomic():  # so that a deletion leaves the next case its records
                response = case.call(headers=api.headers | UNZIPPED)
                transaction.set_rollback(True)
            try:
                case.validate_response(response, checks=CHECKS)
            except FailureGroup as failure:
                departures.append(f"{case.operation.label}: {failure.message}")
            if response.status_code < 300:
                served.add(case.operation.label)

        call(operation.Case(path_parameters=ids))
        if not (len(operation.query) or len(operation.body)):
            continue
        for mode in GenerationMode:
            quick = settings(
                max_examples=EXAMPLES_EACH,
                phases=[Phase.generate],
                database=None,
                deadline=None,
                suppress_health_check=list(HealthCheck),
            )
            cases = operation.as_strategy(generation_mode=mode, path_parameters=ids)
            seed(4)(quick(given(cases)(call)))()

    assert departures == []
    # Refusals alone would conform too.
    assert [one.label for one in operations if one.method == "get" and one.label not in served] == []
    assert len(served) > 0.8 * len(operations)
