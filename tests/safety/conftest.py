import pytest

from tests.safety.world import World


@pytest.fixture
def world(rhine, elbe, settings):
    settings.METRICS_TOKEN = "a-token-for-the-monitor"
    return World(rhine, elbe)
