"""Finding a substance by name, CAS number or UN number, in the lists and in the register."""

import re
from dataclasses import replace
from typing import cast

from django.core.exceptions import ValidationError
from django.db.models import Case, When
from django.db.models.functions import Length

from alertplan.reading.names import fold
from alertplan.reading.substances import UN_NUMBER, read_cas
from alertplan.reading.text import tidy
from rivers.schema.plan import Plan
from rivers.schema.substances import HazardClass
from rivers.substances.lists import Source, Substance, cas_key, listed, un_key
from rivers.substances.models import MAX_KEY_LENGTH, MAX_NAME_LENGTH, RegisterEntry, SearchKey

MAX_RESULTS = 50

_LOOKS_LIKE_CAS = re.compile(r"CAS\b.*[0-9]|[0-9]{2,7}-[0-9]{2}-[0-9]|[0-9]{5,10}", re.IGNORECASE)
_MOST_HAZARDOUS_FIRST = ["3", None, "2", "1", "none"]
_NO_MATCH = (3, 0)


def lookup(typed: str, plan: Plan | None = None) -> Substance | None:
    """The substance with exactly this name or number. Never a guess from a part of a name.

    Where one source has several, as for UN 1203, it is the most hazardous of them.
    """
    try:
        key = search_key(typed)
    except ValidationError:
        return None
    entries = RegisterEntry.objects.filter(keys__key=key).order_by("pk")
    found = _merged([s for s in listed(plan) if key in s.keys], list(entries), plan)
    return min(found, key=_precedence, default=None)


def search(typed: str, plan: Plan | None = None, *, limit: int = MAX_RESULTS) -> list[Substance]:
    """Whole names first, then names that start so, then names that hold it; the shortest first.

    Raises ValidationError for an empty text, and for a CAS number with a wrong check digit.
    """
    key = search_key(typed)
    if not key:
        return []
    is_number = "-" in key

    def closeness(name: str) -> int | None:
        if name == key:
            return 0
        if is_number or "-" in name or key not in name:
            return None
        return 1 if name.startswith(key) else 2

    def best(substance: Substance) -> tuple[int, int]:
        matches = ((closeness(name), len(name)) for name in substance.keys)
        return min(((c, length) for c, length in matches if c is not None), default=_NO_MATCH)

    keys = SearchKey.objects.filter(key=key)
    if not is_number:
        keys = SearchKey.objects.filter(key__contains=key).exclude(key__contains="-")
    order = Case(When(key__startswith=key, then=0), default=1), Length("key"), "pk"
    # An entry may match with several of its names.
    ids = list(dict.fromkeys(keys.order_by(*order).values_list("entry", flat=True)[: limit * 5]))
    entries = RegisterEntry.objects.prefetch_related("keys").in_bulk(ids[:limit])
    from_lists = [substance for substance in listed(plan) if best(substance) != _NO_MATCH]
    found = _merged(from_lists, [entries[i] for i in ids if i in entries], plan)
    return sorted(found, key=lambda substance: (best(substance), _precedence(substance)))[:limit]


def browse(typed: str, plan: Plan | None = None) -> list[Substance]:
    """As search, but nothing typed gives all of the short lists."""
    if typed.strip():
        return search(typed, plan)
    return sorted(_merged(listed(plan), [], plan), key=lambda substance: fold(substance.name))


def search_key(typed: str) -> str:
    text = tidy(typed, max_length=MAX_NAME_LENGTH)
    if match := UN_NUMBER.fullmatch(text):
        return un_key(match[1])
    if _LOOKS_LIKE_CAS.fullmatch(text):
        return cas_key(read_cas(text))
    return fold(text)[:MAX_KEY_LENGTH]


def _merged(
    from_lists: list[Substance], entries: list[RegisterEntry], plan: Plan | None
) -> list[Substance]:
    """One row per substance, however it was found.

    The register's class replaces the starter list's, and a plan's own replaces both.
    """
    everything = listed(plan)
    by_cas = {s.cas: s for s in reversed(everything) if s.cas}
    found = list(from_lists)
    for entry in entries:
        registered = _registered(entry)
        if twin := by_cas.get(entry.cas):
            registered = replace(twin, keys=twin.keys | registered.keys)
        found.append(registered)
    own = [s for s in everything if s.source is Source.PLAN]
    merged: dict[object, Substance] = {}
    for substance in found:
        keys = substance.keys
        if substance.source is not Source.PLAN:
            substance = next((s for s in own if _is_same(s, substance)), substance)
        identity = (substance.source, *substance.names.values(), substance.hazard_class)
        earlier = merged.get(identity, substance)
        merged[identity] = replace(earlier, keys=earlier.keys | keys)
    return _with_registered_classes(list(merged.values()))


def _is_same(one: Substance, other: Substance) -> bool:
    """By CAS number or name. One UN number covers many substances."""
    return any(not key.startswith(un_key("")) for key in one.keys & other.keys)


def _with_registered_classes(substances: list[Substance]) -> list[Substance]:
    starters = [cas_key(s.cas) for s in substances if s.source is Source.STARTER and s.cas]
    classes: dict[str, list[HazardClass]] = {}
    rows = SearchKey.objects.filter(key__in=starters).exclude(entry__hazard_class="")
    for key, hazard_class in rows.values_list("key", "entry__hazard_class"):
        classes.setdefault(key, []).append(cast(HazardClass, hazard_class))
    return [
        replace(
            s,
            hazard_class=min(classes[cas_key(s.cas)], key=_MOST_HAZARDOUS_FIRST.index),
            verified=True,
            source=Source.REGISTER,
        )
        if s.source is Source.STARTER and cas_key(s.cas) in classes
        else s
        for s in substances
    ]


def _registered(entry: RegisterEntry) -> Substance:
    return Substance(
        names=entry.names,
        hazard_class=cast(HazardClass, entry.hazard_class) or None,
        verified=bool(entry.hazard_class),
        source=Source.REGISTER,
        cas=entry.cas,
        keys=frozenset(row.key for row in entry.keys.all()),
    )


def _precedence(substance: Substance) -> tuple[int, int]:
    return list(Source).index(substance.source), _MOST_HAZARDOUS_FIRST.index(substance.hazard_class)
