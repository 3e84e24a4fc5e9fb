"""Addresses that reach nobody. Ofcom reserves both ranges of numbers for drama."""

from alertplan.centres.contacts import add_contact
from alertplan.centres.models import Centre, CentreKind, Channel
from alertplan.centres.permissions import command_line
from demo import accounts
from demo.seeding.stage import Stage

LANDLINE = "+442079460{:03}"
MOBILE = "+447700900{:03}"


def for_every_centre(stage: Stage) -> None:
    for number, centre in enumerate(accounts.centres(), start=100):
        for channel, address in _addresses(centre, number).items():
            add_contact(centre, channel=channel, address=address, by=command_line())


def _addresses(centre: Centre, number: int) -> dict[str, str]:
    office: dict[str, str] = {
        Channel.EMAIL: f"{centre.code}@{centre.plan}.example".lower(),
        Channel.VOICE: LANDLINE.format(number),
    }
    if centre.kind != CentreKind.CENTRE:
        return office
    return office | {
        Channel.FAX: LANDLINE.format(number + 500),
        Channel.SMS: MOBILE.format(number),
        Channel.MMS: MOBILE.format(number),
        Channel.WEBHOOK: f"https://{centre.code}.{centre.plan}.example/alerts".lower(),
    }
