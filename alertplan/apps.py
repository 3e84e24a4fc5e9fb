from importlib import import_module
from typing import Any

from django.apps import AppConfig
from django.core import checks, mail
from django.core.exceptions import ImproperlyConfigured


class AlertplanConfig(AppConfig):
    name = "alertplan"

    def ready(self) -> None:
        import_module("alertplan.celery")  # so that shared tasks find their app
        checks.register(check_mail_provider)


def check_mail_provider(**_: Any) -> list[checks.CheckMessage]:
    """Find a provider's missing key at the start, and not with the first warning."""
    try:
        mail.get_connection()
    except (ImproperlyConfigured, ImportError) as error:
        return [
            checks.Error(
                f"ALERTPLAN_EMAIL_PROVIDER cannot be used: {error}",
                hint="Give a provider's keys as environment variables that start with ANYMAIL_.",
                id="alertplan.E001",
            )
        ]
    return []
