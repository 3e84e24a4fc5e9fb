import pytest

from tests.channels import wires
from tests.stand_ins.hylafax import CAN_RUN, running_hylafax
from tests.stand_ins.twilio import Twilio


@pytest.fixture
def twilio(settings):
    with Twilio() as stand_in:
        settings.TWILIO = stand_in.account
        yield stand_in


@pytest.fixture
def gateway(settings):
    settings.FAX_GATEWAY = wires.GATEWAY


@pytest.fixture
def hylafax(settings):
    if not CAN_RUN:
        pytest.skip("HylaFAX's server needs root, and `scripts/install test` to fetch it.")
    with running_hylafax() as server:
        settings.HYLAFAX_SERVER = server.address
        yield server


@pytest.fixture
def rhine(rhine, twilio):
    return wires.listen(rhine, twilio)


@pytest.fixture
def elbe(elbe, twilio):
    return wires.listen(elbe, twilio)


@pytest.fixture
def danube(danube, twilio):
    return wires.listen(danube, twilio)
