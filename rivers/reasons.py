"""Why a centre gets a message. Kept as a code, so each reader sees it in their own language."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Self

from django.db import models
from django.utils.translation import gettext_lazy as _

from alertplan.reading.numbers import write_number
from rivers.wording import in_language


class Why(models.TextChoices):
    """Sent messages hold these codes, so a code and its parameters never change."""

    # Why a centre is on a route.
    RESPONSIBLE = "responsible", _("The place lies in its area.")
    BELOW = "below", _("Its stretch reaches below the place, to %(system)s %(km)s.")
    ABOVE = "above", _("Its stretch begins above the place, at %(system)s %(km)s.")
    ON_TRIBUTARY = "on_tributary", _("The water passes its area on the way to the main river.")
    UP_TRIBUTARY = "up_tributary", _("It lies further up the tributary.")
    IN_CHAIN = "in_chain", _("The plan has %(centre)s report to it.")
    UPSTREAM_OF = "upstream_of", _("It is the centre upstream of %(centre)s.")
    RELAYED = "relayed", _("%(centre)s relays the message to it.")
    OWN_CENTRE = "own_centre", _("It is the sender's own centre, and passes the message on.")
    TABLE_DOWN = "table_down", _("The plan's downstream table names it for the %(river)s.")
    TABLE_UP = "table_up", _("The plan's upstream table names it for the %(river)s.")
    NEXT_ON_RIVER = "next_on_river", _("The %(river)s borders or enters its area next.")
    BEFORE_ON_RIVER = "before_on_river", _("The %(river)s comes from its area.")
    ON_RIVER = "on_river", _("It lies on the %(river)s.")
    NEXT_BUT_ONE = "next_but_one", _("It follows %(centre)s. Add it if flow times are short.")
    JUST_ABOVE = "just_above", _("Its stretch ends just above the place, at an unverified limit.")
    STANDING_COPY = "standing_copy", _("It gets a copy under the plan.")

    # Why a centre gets a later message of an incident.
    ADDED_BY_SENDER = "added_by_sender", _("The sender added it.")
    GOT_EARLIER_REPORT = "got_earlier_report", _("It got an earlier report.")
    WAS_WARNED = "was_warned", _("It sent or got the warning.")
    INVOLVED = "involved", _("It is involved in the incident.")
    HOLDS_NEXT = "holds_next", _("It is the next centre downstream.")
    ADDRESSED = "addressed", _("The message is addressed to it.")
    ASKED_US = "asked_us", _("It asked.")
    EVERY_CENTRE = "every_centre", _("This message goes to every centre.")

    # Notes on a route as a whole.
    FROM_MOUTH = "from_mouth", _("Routed from the mouth of the %(river)s, at %(system)s %(km)s.")
    UNVERIFIED_MOUTH = "unverified_mouth", _("The km of that mouth is unverified.")
    UNVERIFIED_LIMIT = (
        "unverified_limit",
        _("The stretch of %(centre)s ends nearby, at %(system)s %(km)s. That limit is unverified."),
    )
    NO_KM = (
        "no_km",
        _("The km on the %(river)s is not known, so every centre that may be affected is listed."),
    )
    OUTSIDE_AREA = "outside_area", _("The place lies outside the area of %(centre)s.")
    UNLISTED_WATER = "unlisted_water", _("The plan does not list this water.")
    DERIVED = (
        "derived",
        _(
            "The plan's table has no row for this sender and water. The list was derived from "
            "the course of the %(river)s, which is unverified."
        ),
    )
    ENTERS_THROUGH = (
        "enters_through",
        _("%(centre)s reports events from %(name)s, and only if they will affect the %(river)s."),
    )
    SEARCH_THROUGH = "search_through", _("%(centre)s passes the search on to %(name)s.")
    NOBODY_BELOW = "nobody_below", _("No other centre lies below the place.")
    NOBODY_ABOVE = "nobody_above", _("No other centre is known above the place.")
    CHOOSE = "choose", _("The plan gives no recipient. Choose who gets the message.")


@dataclass(frozen=True)
class Reason:
    code: Why
    # JSON values. A number is a km, and a mapping is one name in several languages.
    params: Mapping[str, Any] = field(default_factory=dict, hash=False)

    def __str__(self) -> str:
        words = {name: _in_words(value) for name, value in self.params.items()}
        return str(self.code.label) % words

    def as_json(self) -> dict[str, Any]:
        return {"code": self.code.value, "params": dict(self.params)}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> Self:
        return cls(Why(stored["code"]), stored.get("params", {}))


def _in_words(value: Any) -> str:
    if isinstance(value, dict):
        return in_language(value)
    return write_number(value) if isinstance(value, int | float) else str(value)
