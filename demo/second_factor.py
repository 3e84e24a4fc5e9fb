"""A visitor has no authenticator app with the sample accounts' keys, so the demo plays one."""

from datetime import datetime

from django_otp.oath import TOTP
from django_otp.plugins.otp_totp.models import TOTPDevice

from alertplan.centres import second_factor
from alertplan.centres.models import Person


def switch_on(person: Person, *, now: datetime) -> None:
    second_factor.pending_device(person)
    second_factor.switch_on(person, next_code(person), now=now)


def next_code(person: Person) -> str:
    """The present code, or the following one if that has been used."""
    device = TOTPDevice.objects.filter(user=person).earliest("-confirmed", "pk")
    app = TOTP(device.bin_key, device.step, device.t0, device.digits, device.drift)
    if app.t() <= device.last_t:
        app.drift += 1
    return f"{app.token():06}"
