"""A centre's contacts as the other centres may know them."""

from django.utils.text import capfirst

from alertplan.centres.contacts import reaches_a_person
from alertplan.centres.models import Centre, Contact
from alertplan.reading.phones import write_phone


def contacts_of(centre: Centre) -> list[Contact]:
    return sorted(filter(reaches_a_person, centre.contacts.all()), key=lambda c: c.precedence)


def as_lines(centre: Centre) -> list[str]:
    return [
        f"- {capfirst(c.get_channel_display())}: {write_phone(c.address)} {c.label}".rstrip()
        for c in contacts_of(centre)
    ]
