"""Where a webhook may go. The operator lists the servers, so no centre can aim one elsewhere."""

import base64
import re
import secrets

from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

# Strict on purpose: with a backslash or a user name, parsers disagree about the host.
ADDRESS = re.compile(
    r"(?P<scheme>https?)://(?P<host>[a-z0-9.-]+|\[[0-9a-f:]+\])(:(?P<port>\d{1,5}))?"
    r"(?P<path>[/?][\w.~%!$&'()*+,;=:@/?-]*)?",
    re.ASCII | re.IGNORECASE,
)


def read_webhook_address(typed: str) -> str:
    address = typed.strip()
    origin = _origin(address)
    if origin is None:
        refusal = _("Type a web address without a password, like https://centre.example/alerts.")
        raise ValidationError(refusal, code="invalid")
    if not (settings.DEMO or is_allowed(address)):  # the demo sends none
        refusal = _("The operator has not allowed webhooks to %(server)s. Please ask for that.")
        raise ValidationError(refusal, code="not_allowed", params={"server": origin})
    return address


def is_allowed(address: str) -> bool:
    origin = _origin(address)
    return origin is not None and origin in map(_origin, settings.WEBHOOK_ORIGINS)


def new_secret() -> str:
    return f"whsec_{base64.b64encode(secrets.token_bytes(32)).decode()}"


def _origin(address: str) -> str | None:
    if not (parts := ADDRESS.fullmatch(address)):
        return None
    origin = f"{parts['scheme']}://{parts['host']}".lower()
    usual_port = "443" if origin.startswith("https") else "80"
    return origin if parts["port"] in (None, usual_port) else f"{origin}:{parts['port']}"
