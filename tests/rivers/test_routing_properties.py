"""What must hold for any sender, kind and place."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rivers.places import OTHER_WATER, Place, position
from rivers.reasons import Reason, Why
from rivers.routing import route
from rivers.routing.recipients import ROUTED_KINDS
from rivers.stretches import next_holders
from tests.rivers.plans import DANUBE, ELBE, PLANS, RHINE, notes

seeded = settings(derandomize=True, deadline=None, max_examples=150, database=None)
banks = st.sampled_from([None, "left", "middle", "right"])


@st.composite
def on_the_main_river(draw, plan):
    name, system = draw(st.sampled_from(list(plan.main.km_systems.items())))
    limits = [s.stretch.to_km for s in plan.spans if system.holds(s.stretch.to_km)]
    km = draw(st.floats(*system.limits) | st.sampled_from(limits))
    return Place(plan.main_river, km, name, draw(banks))


def anywhere(plan):
    rivers = st.sampled_from(list(plan.rivers))
    return (
        on_the_main_river(plan)
        | st.builds(Place, rivers)
        | st.builds(Place, st.just(OTHER_WATER), flows_into=st.none() | rivers)
    )


@pytest.mark.parametrize("plan", PLANS.values(), ids=PLANS)
@seeded
@given(data=st.data())
def test_a_route_names_each_centre_once_with_a_reason_and_is_never_silently_empty(plan, data):
    sender = data.draw(st.sampled_from(list(plan.centres)))
    kind = data.draw(st.sampled_from([k for k in plan.procedure.kinds if k in ROUTED_KINDS]))
    found = route(plan, sender=sender, kind=kind, place=data.draw(anywhere(plan)))

    listed = [sender, *found.to, *found.copy, *found.optional, *found.relay]
    assert len(listed) == len(set(listed))
    assert set(found.to) == {*found.downstream, *found.upstream}
    assert set(found.reasons) == {*listed[1:], *(c for hop in found.hops for c in hop.copy)}
    assert found.to or found.needs_choice or Why.NOBODY_BELOW in notes(found)
    for reason in (*found.reasons.values(), *found.notes):
        assert str(Reason.from_json(json.loads(json.dumps(reason.as_json())))) == str(reason)


@pytest.mark.rule("RH2", "EL4")
@pytest.mark.parametrize("plan", [RHINE, ELBE], ids=["rhine", "elbe"])
@seeded
@given(data=st.data())
def test_a_warning_reaches_every_centre_that_the_water_will(plan, data):
    sender = data.draw(st.sampled_from(plan.alert_centres))
    place = data.draw(on_the_main_river(plan))
    found = route(plan, sender=sender, kind="warning", place=place)
    below = {span.centre for span in plan.spans if span.end > position(plan, place)}
    assert below <= {sender, *found.to, *found.relay}


@pytest.mark.rule("RH3")
@seeded
@given(sender=st.sampled_from(RHINE.alert_centres), place=on_the_main_river(RHINE))
def test_a_search_on_the_rhine_reaches_all_centres_in_one_direction_or_the_other(sender, place):
    found = route(RHINE, sender=sender, kind="search", place=place)
    assert {sender, *found.to} == set(RHINE.alert_centres)


@pytest.mark.rule("DA5", "DA7")
def test_on_the_danube_any_centres_warning_on_any_listed_river_finds_a_recipient():
    for sender in DANUBE.alert_centres:
        for river in DANUBE.rivers:
            found = route(DANUBE, sender=sender, kind="warning", place=Place(river))
            assert found.to, (sender, river)
            assert found.copy == ("ICPDR",)


@pytest.mark.rule("RH9")
@seeded
@given(holder=st.sampled_from(RHINE.alert_centres[:-1]), cleared_to=on_the_main_river(RHINE))
def test_a_partial_all_clear_above_the_last_centre_always_leaves_a_holder(holder, cleared_to):
    holders = next_holders(RHINE, holder=holder, cleared_to=cleared_to)
    assert holders
    assert holder not in holders
