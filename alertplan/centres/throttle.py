"""Slowing down password guesses.

A lock holds for one username from one address, so a stranger cannot lock out a duty officer.
"""

from datetime import datetime
from ipaddress import IPv6Address, ip_address, ip_network
from typing import Any

from axes.backends import AxesStandaloneBackend
from axes.models import AccessAttempt
from django.conf import settings
from django.contrib.auth.backends import ModelBackend
from django.http import HttpRequest


class Backend(AxesStandaloneBackend, ModelBackend):
    """Both in one, so that signing a person in needs no backend named."""

    def authenticate(self, request: HttpRequest | None, **credentials: Any) -> Any:  # type: ignore[override]
        AxesStandaloneBackend.authenticate(self, request, **credentials)
        return ModelBackend.authenticate(self, request, **credentials)


def address_of(request: HttpRequest) -> str | None:
    """What the outermost of our own proxies saw. Entries before that are the visitor's word."""
    forwarded = request.headers.get("X-Forwarded-For", "").split(",")
    hops = [*filter(str.strip, forwarded), request.META.get("REMOTE_ADDR", "")]
    try:
        address = ip_address(hops[-1 - settings.PROXIES :][0].strip())
    except ValueError:
        return None
    if isinstance(address, IPv6Address):  # one connection commonly owns a whole /64
        return str(address.ipv4_mapped or ip_network((int(address), 64), strict=False)[0])
    return str(address)


def forget_old_failures(now: datetime) -> None:
    """They are personal data, and django-axes removes them only at somebody's next sign-in."""
    AccessAttempt.objects.filter(attempt_time__lt=now - settings.AXES_COOLOFF_TIME).delete()
