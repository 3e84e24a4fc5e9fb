"""The list of those whom one sender addresses, each with the reason."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any, Self

from messaging.models import Recipient
from rivers.reasons import Reason, Why


@dataclass(frozen=True)
class Addressee:
    code: str
    role: str
    reason: Reason
    is_affected: bool = False
    is_asked: bool = False


@dataclass
class Mailing:
    sender: str
    addressees: dict[str, Addressee] = field(default_factory=dict)

    def address(
        self,
        codes: Iterable[str],
        why: Reason | Why,
        *,
        is_affected: bool = False,
        is_asked: bool = False,
    ) -> None:
        """Add to "to". A centre named twice keeps its first reason and gets both duties."""
        for code in codes:
            known = self.addressees.get(code)
            if known is None or known.role == Recipient.Role.COPY:
                known = Addressee(code, Recipient.Role.TO, _reason(why))
            self._put(
                replace(
                    known,
                    is_affected=known.is_affected or is_affected,
                    is_asked=known.is_asked or is_asked,
                )
            )

    def copy_in(self, codes: Iterable[str], why: Reason | Why) -> None:
        for code in codes:
            if code not in self.addressees:
                self._put(Addressee(code, Recipient.Role.COPY, _reason(why)))

    @property
    def to(self) -> tuple[str, ...]:
        return tuple(a.code for a in self.addressees.values() if a.role == Recipient.Role.TO)

    @property
    def copy(self) -> tuple[str, ...]:
        return tuple(a.code for a in self.addressees.values() if a.role == Recipient.Role.COPY)

    def keep_to(self, codes: Iterable[str]) -> None:
        """Order the list by the plan's centres, and drop any that the plan no longer has."""
        self.addressees = {c: self.addressees[c] for c in codes if c in self.addressees}

    def as_json(self) -> list[dict[str, Any]]:
        return [vars(a) | {"reason": a.reason.as_json()} for a in self.addressees.values()]

    @classmethod
    def from_json(cls, sender: str, rows: list[dict[str, Any]]) -> Self:
        read: list[dict[str, Any]] = [r | {"reason": Reason.from_json(r["reason"])} for r in rows]
        addressees = [Addressee(**row) for row in read]
        return cls(sender, {addressee.code: addressee for addressee in addressees})

    def _put(self, addressee: Addressee) -> None:
        if addressee.code != self.sender:
            self.addressees[addressee.code] = addressee


def _reason(why: Reason | Why) -> Reason:
    return why if isinstance(why, Reason) else Reason(why)
