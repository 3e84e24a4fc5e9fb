import pytest

from alertplan.centres.models import Centre, CentreKind
from rivers.models import PlanVersion
from rivers.plan_files import PlanError
from rivers.plan_store import current_version, plan_ids, store_plan
from tests.rivers.plans import ELBE, documents_of

pytestmark = pytest.mark.django_db


def elbe_with(**centres):
    documents = documents_of("elbe")
    documents["centres"] |= centres
    return documents


def test_loading_a_plan_makes_its_centres_in_its_order():
    store_plan(documents_of("elbe"))
    centres = {centre.code: centre for centre in Centre.objects.filter(plan="elbe")}
    assert list(centres) == list(ELBE.centres)
    assert (centres["L1"].language, centres["L1"].time_zone) == ("cs", "Europe/Prague")
    assert (centres["LHW"].kind, centres["LHW"].parent) == (CentreKind.INSTITUTE, centres["E2"])
    assert "elbe" in plan_ids()


def test_only_a_change_makes_a_version_and_the_old_one_stays_as_it_was():
    first = store_plan(documents_of("elbe"))
    assert store_plan(dict(reversed(documents_of("elbe").items()))) == first
    second = store_plan(elbe_with(X={"name": "Ministry", "kind": "observer"}))
    assert (second.number, current_version("elbe")) == (first.number + 1, second)
    assert "X" in current_version("elbe").plan.centres
    assert "X" not in PlanVersion.objects.get(pk=first.pk).plan.centres
    assert store_plan(documents_of("elbe")).number == first.number + 2


def test_a_centre_that_is_no_longer_listed_is_switched_off_and_can_come_back():
    larger = elbe_with(X={"name": "Ministry", "kind": "observer"})
    store_plan(larger)
    store_plan(documents_of("elbe"))
    assert not Centre.objects.get(code="X").is_active
    store_plan(larger)
    assert Centre.objects.get(code="X").is_active


def test_a_centres_own_service_is_neither_switched_off_nor_taken_over():
    version = store_plan(documents_of("elbe"))
    Centre.objects.create(plan="elbe", code="WW", name="Waterworks", kind=CentreKind.SERVICE)
    with pytest.raises(PlanError, match="WW: is already the code of the service Waterworks"):
        store_plan(elbe_with(WW={"name": "Ministry", "kind": "observer"}))
    assert current_version("elbe") == version
    store_plan(elbe_with(X={"name": "Ministry", "kind": "observer"}))
    assert Centre.objects.filter(code="WW", name="Waterworks", is_active=True).exists()


def test_a_faulty_plan_changes_nothing():
    version = store_plan(documents_of("elbe"))
    with pytest.raises(PlanError):
        store_plan(elbe_with(E1={"city": "Pirna"}))
    assert current_version("elbe") == version
    assert Centre.objects.get(plan="elbe", code="E1").city == "Dresden"


def test_a_plan_is_parsed_once_and_then_costs_one_query(django_assert_num_queries):
    plan = store_plan(documents_of("rhine")).plan
    with django_assert_num_queries(1):
        assert current_version("rhine").plan is plan
