"""routing.yaml: one of three ways to find the recipients of a report."""

from typing import Annotated, Literal

from pydantic import Field

from rivers.schema.base import Strict
from rivers.schema.centres import Code
from rivers.schema.rivers import Slug

Codes = tuple[Code, ...]


class Gateway(Strict):
    """A tributary with an alert system of its own, and the centre that links the two."""

    centre: Code
    system: str = Field(min_length=1)


class AlongTheFlow(Strict):
    """Every centre below the place gets a warning, and every centre above it a search."""

    strategy: Literal["along_the_flow"]
    copies: Codes = ()
    gateways: dict[Slug, Gateway] = Field(default_factory=dict)


class Link(Strict):
    to: Codes = ()
    copies: Codes = ()
    # Whose messages this centre passes on at once, to its own `to` and `copies`.
    relays_from: Codes = ()
    upstream: Codes = ()
    hands_over_to: Codes = ()


class RelayChain(Strict):
    """Each centre has fixed recipients, and some pass on what they get."""

    strategy: Literal["relay_chain"]
    links: dict[Code, Link]


Table = dict[Code, dict[Slug, Annotated[Codes, Field(min_length=1)]]]


class NeighbourTable(Strict):
    """Recipients by sender and river, one neighbour far."""

    strategy: Literal["neighbour_table"]
    copies: Codes = ()
    downstream: Table
    upstream: Table = Field(default_factory=dict)


Routing = Annotated[AlongTheFlow | RelayChain | NeighbourTable, Field(discriminator="strategy")]
