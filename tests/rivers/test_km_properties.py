"""What must hold when any km becomes a position along the flow."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rivers.places import Place, position
from tests.rivers.plans import DANUBE, ELBE, RHINE

seeded = settings(derandomize=True, deadline=None, database=None)
RISING, FALLING = 1, -1


def km_between(low, high):
    return st.integers(round(low * 1000), round(high * 1000)).map(lambda metres: metres / 1000)


@pytest.mark.parametrize(
    ("plan", "system", "count"),
    [
        pytest.param(RHINE, "rhine", RISING, id="rhine"),
        pytest.param(ELBE, "cz", FALLING, id="czech", marks=pytest.mark.rule("EL1")),
        pytest.param(ELBE, "de", RISING, id="german", marks=pytest.mark.rule("EL1")),
        pytest.param(DANUBE, "danube", FALLING, id="danube"),
    ],
)
@seeded
@given(data=st.data())
def test_two_places_keep_their_distance_and_their_order_in_the_flow(plan, system, count, data):
    kms = km_between(*plan.main.km_systems[system].limits)
    one, other = (Place(plan.main_river, data.draw(kms), system) for _ in range(2))

    run = position(plan, other) - position(plan, one)
    assert run == pytest.approx(count * (other.km - one.km), abs=1e-6)
    assert 0 <= position(plan, one) <= plan.main.length


@pytest.mark.rule("EL1")
@seeded
@given(german=km_between(0, 3.4))
def test_a_place_on_the_elbes_shared_stretch_is_the_same_in_both_counts(german):
    czech = Place("elbe", 730 - german, "cz")
    assert position(ELBE, czech) == position(ELBE, Place("elbe", german, "de"))
