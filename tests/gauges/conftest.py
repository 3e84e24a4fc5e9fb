import pytest

from tests.gauges.stand_in import Pegelonline


@pytest.fixture
def pegelonline(settings, monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    service = Pegelonline()
    settings.PEGELONLINE_URL = service.url
    yield service
    service.stop()
