"""Which channels work here, and whom they reach."""

from django.conf import settings

from alertplan.centres.contacts import reaches_a_person
from alertplan.centres.models import Centre
from messaging.delivery.channels import is_set_up


def is_reached(centre: Centre) -> bool:
    """Whether a letter has any way to a person there. The demo shows what it cannot send."""
    return any(
        reaches_a_person(contact) and (settings.DEMO or is_set_up(contact.channel))
        for contact in centre.contacts.all()
    )
