import pytest

from tests.browser.conftest import new_window  # noqa: F401
from tests.channels.wires import GATEWAY
from tests.wide_area.territory import Territory


@pytest.fixture
def storm(rhine, settings):
    settings.FAX_GATEWAY = GATEWAY
    return Territory(rhine, "AB")
