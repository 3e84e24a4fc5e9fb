import pytest
from rest_framework.test import APIClient

from alertplan.centres.models import Centre, Person
from alertplan.centres.tokens import issue_token
from rivers.plan_store import store_plan
from tests.rivers.plans import documents_of

pytestmark = pytest.mark.django_db


def api_of(plan, code):
    store_plan(documents_of(plan))
    person = Person.objects.create(username=code, centre=Centre.objects.get(plan=plan, code=code))
    return APIClient(headers={"Authorization": f"Token {issue_token(person)}"})


def test_a_route_gives_the_recipients_and_a_reason_for_each():
    query = "sender=R5&kind=warning&river=rhine&km=370&bank=left"
    found = api_of("rhine", "R1").get(f"/api/v1/plans/rhine/route/?{query}").json()
    assert (found["to"], found["copy"]) == (["R3", "R4", "R6", "R7"], ["S"])
    assert (found["optional"], found["relay"], found["responsible"]) == ([], [], ["R5"])
    assert found["reasons"]["S"] == "It gets a copy under the plan."
    assert list(found["reasons"]) == ["R3", "R4", "R6", "R7", "S"]


def test_the_sender_defaults_to_the_tokens_centre_and_the_place_is_read_back():
    found = api_of("elbe", "L1").get("/api/v1/plans/elbe/route/?river=Labe&km=920,6&bank=").json()
    assert (found["to"], found["relay"]) == (["E1"], ["E2", "H1", "E3"])
    assert found["place"] == "Elbe, Czech km 920.6"


@pytest.mark.parametrize(
    ("query", "field"),
    [
        ("km=5", "river"),
        ("river=rhine&km=2000", "km"),
        ("river=rhine&kind=gossip", "kind"),
        ("river=rhine&sender=E1", "sender"),
        ("river=rhine&bank=top", "bank"),
        ("river=rhine&km=5&km_system=cz", "km_system"),
    ],
)
def test_bad_input_is_400_with_its_field(query, field):
    response = api_of("rhine", "R1").get(f"/api/v1/plans/rhine/route/?{query}")
    assert (response.status_code, list(response.json())) == (400, [field])


@pytest.mark.parametrize("path", ["elbe/", "elbe/route/?river=elbe", "nile/"])
def test_another_plan_does_not_exist_for_a_token(path):
    store_plan(documents_of("elbe"))
    assert api_of("rhine", "R1").get(f"/api/v1/plans/{path}").status_code == 404
    assert APIClient().get(f"/api/v1/plans/{path}").status_code == 401


def test_a_plan_lists_its_centres_kinds_and_rivers():
    plan = api_of("elbe", "E1").get("/api/v1/plans/elbe/").json()
    assert (plan["centres"][0]["code"], plan["centres"][0]["kind"]) == ("L1", "centre")
    assert (plan["kinds"][0]["id"], plan["kinds"][0]["names"]["de"]) == ("warning", "Warnung")
    assert plan["rivers"][0]["km_systems"][1] == {"id": "de", "from_km": 0, "to_km": 727.73}
