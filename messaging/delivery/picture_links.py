"""The signed, expiring addresses behind which an MMS keeps its pictures."""

import re
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.core import signing
from django.urls import reverse

from messaging.delivery.models import Delivery

LIFE = timedelta(days=7)


class _Signer(signing.TimestampSigner):
    def signature(self, *args: Any, **options: Any) -> str:
        return super().signature(*args, **options)[:22]  # 132 bits, and short enough for an SMS


def token_for(delivery: Delivery) -> str:
    return _signer(delivery).sign(str(delivery.pk))


def gallery_address(token: str) -> str:
    return settings.BASE_URL + reverse("pictures", args=[token])


def picture_address(token: str, number: int) -> str:
    return settings.BASE_URL + reverse("picture", args=[token, number])


def delivery_for(token: str) -> Delivery:
    """Raises `BadSignature`, or its subclass `SignatureExpired`."""
    pk = token.partition(".")[0]
    delivery = Delivery.objects.filter(pk=pk).first() if re.fullmatch("[0-9]{1,18}", pk) else None
    if delivery is None:
        raise signing.BadSignature
    _signer(delivery).unsign(token, max_age=LIFE)
    return delivery


def _signer(delivery: Delivery) -> _Signer:
    # An id may be given out again after a restore from a backup. A UUID never is.
    return _Signer(sep=".", salt=f"pictures:{delivery.uuid}")
