"""The second factor: codes from an authenticator app (TOTP), and recovery codes."""

from datetime import datetime

from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import HttpRequest
from django.utils.translation import gettext as _
from django_otp.plugins.otp_static.models import StaticDevice, StaticToken
from django_otp.plugins.otp_totp.models import TOTPDevice

from alertplan.centres import changes
from alertplan.centres.changes import Event
from alertplan.centres.models import Person
from alertplan.centres.permissions import require_to_manage_account

RECOVERY_CODES = 8
SESSION_KEY = "second_factor_since"


def pending_device(person: Person) -> TOTPDevice:
    """The key to scan. It counts once `switch_on` has seen a code made with it."""
    found = TOTPDevice.objects.filter(user=person, confirmed=False).order_by("pk").first()
    return found or TOTPDevice.objects.create(user=person, name="app", confirmed=False)


def switch_on(person: Person, code: str, *, now: datetime) -> list[str]:
    """Returns the recovery codes, which are not shown again."""
    if person.second_factor_since:
        raise ValidationError(_("You have a second factor already."))
    device = pending_device(person)
    _verify(type(device), device.pk, _plain(code))
    with transaction.atomic():
        TOTPDevice.objects.filter(pk=device.pk).update(confirmed=True)
        recovery = StaticDevice.objects.create(user=person, name="recovery")
        codes = [StaticToken.random_token() for __ in range(RECOVERY_CODES)]
        StaticToken.objects.bulk_create(StaticToken(device=recovery, token=code) for code in codes)
        person.second_factor_since = now
        person.save(update_fields=["second_factor_since"])
        changes.record_account(Event.SECOND_FACTOR_ON, person, by=person)
    return codes


@transaction.atomic
def switch_off(person: Person, *, by: Person) -> None:
    if by != person:
        require_to_manage_account(by, person)
    TOTPDevice.objects.filter(user=person).delete()
    StaticDevice.objects.filter(user=person).delete()
    if person.second_factor_since:
        person.second_factor_since = None
        person.save(update_fields=["second_factor_since"])
        changes.record_account(Event.SECOND_FACTOR_OFF, person, by=by)


def check(person: Person, code: str) -> None:
    """Use up a code, or raise ValidationError.

    Call it outside the act's transaction: a rollback would forget a wrong guess.
    """
    code = _plain(code)
    model = TOTPDevice if code.isdecimal() and len(code) == 6 else StaticDevice
    device = model.objects.filter(user=person, confirmed=True).first()
    if device is None:
        raise ValidationError({"code": _("Set up a second factor in your account first.")})
    _verify(model, device.pk, code)
    if model is StaticDevice:
        changes.record_account(Event.RECOVERY_CODE_USED, person, by=person)


def recovery_codes_left(person: Person) -> int:
    return int(StaticToken.objects.filter(device__user=person).count())


def remember(request: HttpRequest, person: Person) -> None:
    """This session has given a code. That holds until the factor is set up anew."""
    request.session.cycle_key()
    request.session[SESSION_KEY] = _stamp(person)


def is_owed(request: HttpRequest) -> bool:
    stamp = _stamp(request.user)
    return stamp is not None and request.session.get(SESSION_KEY) != stamp


def _stamp(person: object) -> float | None:
    since: datetime | None = getattr(person, "second_factor_since", None)
    return since.timestamp() if since else None


def _plain(code: str) -> str:
    return "".join(code.split()).lower()


def _verify(model: type[TOTPDevice | StaticDevice], pk: int, code: str) -> None:
    with transaction.atomic():
        device = model.objects.select_for_update().get(pk=pk)
        if not device.verify_is_allowed()[0]:
            refusal = _("There were too many wrong codes. Wait a little, then try the next one.")
        elif not device.verify_token(code):
            refusal = _("This code is wrong or was used already. Try the next one.")
        else:
            return
    raise ValidationError({"code": refusal})
