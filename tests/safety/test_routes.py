"""Every route, as everybody."""

import copy
from contextlib import contextmanager

from django.apps import apps
from django.db import connection, transaction
from django.urls import reverse

from tests.safety.routes import RULES, routes
from tests.safety.world import SECRETS


def test_the_table_knows_every_route_and_no_other():
    assert {route.name for route in routes()} == {name.partition("/")[0] for name in RULES}


def test_the_demo_has_no_routes_here(client, db):
    assert not [route for route in routes() if route.name.startswith("demo:")]
    for address in ("/demo/", "/demo/as/operator/", "/demo/as/rhine/R5/", "/demo/sent/"):
        assert client.post(address).status_code == 404


def test_only_those_who_may_get_through(world):
    walk = Walk(world)
    faults = [fault for route in routes() for fault in walk.faults_of(route)]
    assert not faults, "\n".join(faults)
    assert walk.secrets_read == set(SECRETS)


class Walk:
    def __init__(self, world):
        self.world, self.rows, self.secrets_read = world, all_rows(), set()

    def faults_of(self, route):
        rule, address = route.rule, route.address(self.world)
        for method in rule.allowed if route.name.startswith("api:") else ("GET", "POST"):
            allowed, others = self.visitors(route, method)
            for visitor in allowed + others:
                response, body, has_written = self.ask(visitor, method, route)
                if response.status_code == 405:
                    break
                said = f"{route.name}: {method} {address} as {visitor} ({response.status_code})"
                read = set() if rule.is_link else {word for word in SECRETS if word in body}
                self.secrets_read |= read
                if response.status_code >= 500 and route.name != "healthz":  # no worker runs
                    yield f"{said} fails"
                elif is_refusal(response) == (visitor in allowed):
                    yield f"{said} is {'refused' if visitor in allowed else 'let in'}"
                if visitor in others and has_written:
                    yield f"{said} changes something"
                for word in read:
                    if visitor not in SECRETS[word].split():
                        yield f"{said} shows {word}"

    def visitors(self, route, method):
        """Those who may, and those who may not."""
        visitors = [name for name in self.world.clients if name not in route.left_out]
        allowed = [name for name in route.rule.allowed[method] if name in visitors]
        others = [name for name in visitors if name not in allowed]
        for alike, easier in ((allowed, "admin"), (others, "officer")):
            if {"officer", "admin"} <= set(alike):
                alike.remove(easier)
        # Of those who may, one is enough for an act, a link, and a file that is slow to make.
        is_file = route.address(self.world).endswith((".pdf", ".zip", ".tiff", "/schema/"))
        return allowed[: 1 if method != "GET" or route.rule.is_link or is_file else None], others

    def ask(self, visitor, method, route):
        """Whatever the request does is undone, so the next meets the same world."""
        client = self.world.clients[visitor]
        cookies = copy.deepcopy(client.cookies)
        with transaction.atomic(), writes() as written:
            response = route.ask(client, method, self.world)
            body = response.getvalue().decode(errors="ignore")
            has_written = bool(written) and is_refusal(response) and all_rows() != self.rows
            transaction.set_rollback(True)
        client.cookies = cookies
        return response, body, has_written


def is_refusal(response):
    to_sign_in = response.get("Location", "").startswith(reverse("login") + "?next=")
    return to_sign_in or response.status_code in (401, 403, 404)


def all_rows():
    kept = (model for model in apps.get_models() if model._meta.app_label != "sessions")
    return [list(model._base_manager.order_by("pk").values_list()) for model in kept]


@contextmanager
def writes():
    written = []

    def note(execute, sql, *rest):
        if sql.startswith(("INSERT", "UPDATE", "DELETE")) and "django_session" not in sql:
            written.append(sql)
        return execute(sql, *rest)

    with connection.execute_wrapper(note):
        yield written
