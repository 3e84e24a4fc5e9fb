"""Two small plans and their people, made without loading a plan."""

from types import SimpleNamespace

import pytest

from alertplan.centres.models import Centre, CentreKind, Person, Role

PASSWORD = "otter weir lantern"


def centre(plan, code, **details):
    details = {"name": f"Alert centre {code}", "time_zone": "Europe/Berlin"} | details
    return Centre.objects.create(plan=plan, code=code, **details)


def person(username, at, role=Role.OFFICER):
    return Person.objects.create_user(username, password=PASSWORD, centre=at, role=role)


@pytest.fixture
def cast(db):
    upper, lower = centre("aa", "A1", city="Upstream"), centre("aa", "A2", city="Downstream")
    office = centre("aa", "S", kind=CentreKind.SECRETARIAT)
    abroad = centre("bb", "B1", city="Elsewhere")
    office_abroad = centre("bb", "S", kind=CentreKind.SECRETARIAT)
    return SimpleNamespace(
        upper=upper,
        lower=lower,
        office=office,
        abroad=abroad,
        mailbox=upper.contacts.create(channel="email", address="a1@aa.example"),
        officer=person("officer", upper),
        administrator=person("administrator", upper, Role.ADMINISTRATOR),
        neighbour=person("neighbour", lower, Role.ADMINISTRATOR),
        secretariat=person("secretariat", office, Role.SECRETARIAT),
        stranger=person("stranger", office_abroad, Role.SECRETARIAT),
        operator=person("operator", None, Role.OPERATOR),
    )
