"""fallback.yaml: how a message travels while the platform cannot carry it."""

from string import ascii_uppercase, digits
from typing import Annotated

from pydantic import Field, field_validator

from rivers.schema.base import Strict, Wording
from rivers.schema.centres import Code
from rivers.vocabulary import Way

SIGNS = (*ascii_uppercase, *digits, ",", ".")  # the comma is any decimal mark
_ICAO = (
    "ALFA BRAVO CHARLIE DELTA ECHO FOXTROT GOLF HOTEL INDIA JULIETT KILO LIMA MIKE NOVEMBER OSCAR "
    "PAPA QUEBEC ROMEO SIERRA TANGO UNIFORM VICTOR WHISKEY X-RAY YANKEE ZULU "
    "ZERO ONE TWO THREE FOUR FIVE SIX SEVEN EIGHT NINE DECIMAL STOP"
)


class Step(Strict):
    """One way to send, tried when those before it have failed."""

    by: Way
    note: Wording = Field(default_factory=dict)


class Fallback(Strict):
    steps: tuple[Step, ...] = Field(
        (Step(by=Way.EMAIL), Step(by=Way.FAX), Step(by=Way.TELEPHONE)), min_length=1
    )
    alphabet: dict[str, Annotated[str, Field(min_length=1, max_length=30)]] = Field(
        default_factory=lambda: dict(zip(SIGNS, _ICAO.split(), strict=True))
    )
    # Whom a centre rings once it has been rung. Without it, the sender rings everyone.
    call_chain: dict[Code, tuple[Code, ...]] = Field(default_factory=dict)

    @field_validator("alphabet")
    @classmethod
    def _is_whole(cls, alphabet: dict[str, str]) -> dict[str, str]:
        if missing := [sign for sign in SIGNS if sign not in alphabet]:
            raise ValueError(f"lacks a word for {' '.join(missing)}")
        if odd := [sign for sign in alphabet if len(sign) != 1 or sign != sign.upper()]:
            raise ValueError(f"{odd[0]} must be one capital letter, digit or sign")
        return alphabet

    @field_validator("call_chain")
    @classmethod
    def _reaches_each_once(cls, chain: dict[str, tuple[str, ...]]) -> dict[str, tuple[str, ...]]:
        callers: dict[str, str] = {}
        for caller, called in chain.items():
            for code in called:
                if code in callers:
                    raise ValueError(f"{code} would be rung twice: by {callers[code]} and {caller}")
                callers[code] = caller
        for start in callers:
            code = start
            for _ in callers:
                if (code := callers.get(code, "")) == start:
                    raise ValueError(f"the calls go round in a circle through {start}")
        return chain
