"""Telling that two calls are probably about one place."""

import re
from collections import defaultdict
from collections.abc import Iterable

from django.db.models import QuerySet

from alertplan.reading.names import fold
from civil_protection.wide_area.models import IS_OPEN, Incident

_SHORTENED = {"strasse": "str", "street": "str", "road": "rd", "platz": "pl"}
_SPELT_UMLAUT = re.compile(r"(?<=[aou])e")
_HOUSE_NUMBER = re.compile(r"\d+(?: ?[a-z]\b)?", re.IGNORECASE)


def address_key(address: str) -> str:
    """The same for "Mühlenstraße 12a", "muehlenstr. 12 A" and "12a Mühlen-Strasse"."""
    street = fold(_HOUSE_NUMBER.sub("", address))
    for word, short in _SHORTENED.items():
        street = street.replace(word, short)
    return " ".join([_SPELT_UMLAUT.sub("", street), *map(fold, _HOUSE_NUMBER.findall(address))])


def twins_of(incident: Incident, among: QuerySet[Incident]) -> QuerySet[Incident]:
    same = among.filter(municipality=incident.municipality_id, address_key=incident.address_key)
    return same.filter(IS_OPEN).exclude(pk=incident.pk)


def earlier_twins(among: QuerySet[Incident]) -> dict[int, int]:
    """For each open incident that has one, the number of the first at its address."""
    rows: Iterable[tuple[int, int | None, str]] = among.filter(IS_OPEN).values_list(
        "number", "municipality", "address_key"
    )
    at_address = defaultdict(list)
    for number, municipality, key in rows:
        at_address[municipality, key].append(number)
    return {later: first for first, *rest in map(sorted, at_address.values()) for later in rest}
