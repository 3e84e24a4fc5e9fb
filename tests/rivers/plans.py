"""The shipped plans, and a short way to ask them for a route."""

import copy
from functools import cache

import pytest
import yaml

from rivers.places import locate
from rivers.plan_files import build_plan, read_folder, shipped_folders
from rivers.routing import route

_DOCUMENTS = {folder.name: read_folder(folder) for folder in shipped_folders()}
PLANS = {name: build_plan(documents) for name, documents in _DOCUMENTS.items()}
RHINE, ELBE, DANUBE = PLANS["rhine"], PLANS["elbe"], PLANS["danube"]


_compose = cache(yaml.compose)


@pytest.fixture(autouse=True)
def parsed_once(monkeypatch):
    """For a module that reads whole plans again and again: equal bytes are parsed only once."""
    monkeypatch.setattr(yaml, "compose", _compose)


def documents_of(name):
    return copy.deepcopy(_DOCUMENTS[name])


def routed(plan, sender, river, km=None, *, kind="warning", reported_from_above=False, **where):
    place = locate(plan, sender=sender, river=river, km=km, **where)
    return route(
        plan, sender=sender, kind=kind, place=place, reported_from_above=reported_from_above
    )


def codes(found):
    return " ".join(sorted(found))


def notes(found):
    return [note.code for note in found.notes]
