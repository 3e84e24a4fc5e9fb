"""The OpenAPI schema tells the truth. That it gives no warning is in messaging/test_api.py."""

import re

import pytest
from django.db import transaction
from django.test import Client
from django.urls import resolve
from openapi_schema_validator import OAS31Validator, oas31_format_checker
from openapi_spec_validator import validate

from tests.safety.routes import routes

MAIN_POSTS = {
    *("api:message-list", "api:message-confirm", "api:message-confirm-by-telephone"),
    *("api:incident-transfer", "api:assessments", "api:acknowledge", "api:public-warning-list"),
    *("api:wide-area-incident-list", "api:wide-area-incident-status"),
}


@pytest.fixture
def schema(db):
    return Client().get("/api/v1/schema/", {"format": "json"}).json()


def test_the_schema_is_valid_has_every_route_and_matches_the_responses(world, schema):
    validate(schema)
    faults, posted = [], set()
    for route in routes():
        if not route.name.startswith("api:") or route.name == "api:schema":
            continue
        operations = operations_at(route.address(world), schema)
        for method in operations.keys() & {"get", "post"}:
            response = first_success(route, method.upper(), world)
            if response is None:
                assert method == "post", f"nobody could GET {route.name}"
                continue
            if method == "post":
                posted.add(route.name)
            found = mismatches(response, operations[method], schema)
            faults += [f"{method} {route.name}: {each}" for each in found]
    assert not faults, "\n".join(faults)
    assert posted >= MAIN_POSTS


def test_refusals_match_the_schema_too(rhine, client, schema, settings):
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = settings.MEGABYTE
    api, path = rhine.R5.api, "/api/v1/messages/"
    refusals = [
        api.post(path, {"kind": "warning"}, format="json"),
        api.post(path, {"kind": "x" * settings.MEGABYTE}, format="json"),
        client.post(path),
        api.post(path, {"kind": "note", "incident": 99999}, format="json"),
        api.post("/api/v1/nothing/"),
    ]
    assert [refusal.status_code for refusal in refusals] == [400, 400, 401, 404, 404]
    assert "may have 1 MB" in refusals[1].json()["detail"]
    for refusal in refusals:
        assert mismatches(refusal, schema["paths"][path]["post"], schema) == []


def operations_at(address, schema):
    """Those of the documented path that leads to the same view."""
    for path, operations in schema["paths"].items():
        if re.fullmatch(re.sub(r"\{\w+\}", "([^/]+)", path), address):
            given = {name: str(value) for name, value in resolve(address).kwargs.items()}
            if path.format(**{"id": given.get("pk")} | given) == address:
                return operations
    pytest.fail(f"The schema lacks {address}.")


def first_success(route, method, world):
    for visitor in route.rule.allowed[method]:
        with transaction.atomic():
            response = route.ask(world.clients[visitor], method, world)
            transaction.set_rollback(True)
        if response.status_code < 300:
            return response
    return None


def mismatches(response, operation, schema):
    documented = operation["responses"].get(str(response.status_code))
    if documented is None:
        return [f"status {response.status_code} is not documented"]
    if "$ref" in documented:
        documented = schema["components"]["responses"][documented["$ref"].rpartition("/")[2]]
    kind, kinds = response["Content-Type"].partition(";")[0], documented.get("content", {})
    if kind not in kinds:
        return [] if "*/*" in kinds else [f"{kind} is not among {list(kinds)}"]
    if kind != "application/json":
        return []
    expected = kinds[kind]["schema"] | {"components": schema["components"]}
    validator = OAS31Validator(expected, format_checker=oas31_format_checker)
    return [f"{e.json_path}: {e.message[:200]}" for e in validator.iter_errors(response.json())]
