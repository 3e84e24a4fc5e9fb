"""The routes that exist, and what routes.txt says of them."""

import json
import re
from pathlib import Path
from typing import NamedTuple

from django.urls import URLResolver, get_resolver, reverse

GROUPS = {
    "R5": "officer admin",
    "READERS": "R5 recipient secretariat",
    "MANAGERS": "admin secretariat operator",
    "RHINE_MEMBERS": "READERS other_centre",
    "MEMBERS": "RHINE_MEMBERS other_plan",
    "OFFICES": "control post other_post",
    "RHINE": "RHINE_MEMBERS OFFICES service station multiplier",
    "CENTRES": "RHINE other_plan",
    "SIGNED_IN": "CENTRES operator",
    "ANYONE": "stranger SIGNED_IN",
    "LINK": "ANYONE",
    "-": "",
}
# Where an empty form would be sent back before anybody asks whose it is.
BODIES = {
    "rank_contact": {"rank": 5},
    "centre_contacts": {"channel": "email", "address": "new@rhine.example", "rank": 5},
    "public_warning:station": {"title": "Mayor", "highest_level": 2},
    "api:daily-means": {"parameter": "cadmium"},
    "api:route": {"kind": "warning", "sender": "R5", "river": "rhine", "km": 500},
    "api:substances": {"q": "benz"},
    "api:forecast": {"river": "rhine", "km": 500},
    "api:assessments": {"river": "rhine", "km": 500, "substances": [{"name": "Diesel"}]},
    "api:message-list": {"kind": "warning", "report": {"river": "rhine", "km": 600}},
    "api:message-confirm-by-telephone": {"centre": "R7", "said_by": "The officer"},
    "api:incident-transfer": {"to": "R6"},
    "api:public-warning-list": {"template": "drinking_water"},
    "api:wide-area-incident-list": {"what": "Tree down", "address": "Am Hang 2", "priority": 3},
    "api:wide-area-incident-notes": {"text": "Pumping"},
    "api:wide-area-incident-status": {"status": "done"},
    "api:wide-area-incident-assign": {"resource": "A 1/42"},
    "api:wide-area-incident-release": {"resource": "A 1/42"},
}


class Rule(NamedTuple):
    allowed: dict[str, list[str]]  # by method
    arguments: dict[str, str]
    is_link: bool


class Route(NamedTuple):
    name: str
    parameters: tuple[str, ...]

    @property
    def rule(self):
        return RULES.get("/".join((self.name, *self.parameters))) or RULES[self.name]

    @property
    def body(self):
        return BODIES.get(self.name, {})

    def ask(self, client, method, world):
        address = self.address(world)
        if method == "GET":
            return client.get(address, {} if self.name.endswith("-list") else self.body)
        if self.name.startswith("api:"):
            return client.generic(method, address, json.dumps(self.body), "application/json")
        return client.post(address, self.body)

    @property
    def left_out(self):
        """To save time, visitors for whom another of their kind stands in on this route."""
        if re.search("(wide.area|warning)[:-]", self.name):
            return {"recipient", "other_centre"}
        return {"station", "multiplier", "control", "post", "other_post"}

    def address(self, world):
        words = {name: self.rule.arguments.get(name, name) for name in self.parameters}
        given = {name: world.named.get(word, word) for name, word in words.items()}
        return reverse(self.name, kwargs=given)


def routes(patterns=None, namespace="", outer=()):
    for each in get_resolver().url_patterns if patterns is None else patterns:
        parameters = (*outer, *each.pattern.regex.groupindex)
        if isinstance(each, URLResolver):
            inner = f"{namespace}{each.namespace}:" if each.namespace else namespace
            yield from routes(each.url_patterns, inner, parameters)
        else:
            yield Route(f"{namespace}{each.name}", parameters)


def _visitors(words):
    return [v for w in words.split() for v in (_visitors(GROUPS[w]) if w in GROUPS else [w])]


def _rules():
    for line in Path(__file__).with_suffix(".txt").read_text().splitlines():
        if line and not line.startswith("#"):
            names, *who = line.split(" | ")
            pairs = who.pop().split() if "=" in who[-1] else []
            reading, writing = _visitors(who[0]), _visitors(who[-1])
            allowed = {"GET": reading} | dict.fromkeys(("POST", "PATCH", "DELETE"), writing)
            rule = Rule(allowed, dict(pair.split("=") for pair in pairs), who == ["LINK"])
            yield from ((name, rule) for name in names.split())


RULES = dict(_rules())
