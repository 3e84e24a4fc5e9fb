"""The water risk index: the logarithm of the amount that would do as much harm in class 3."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal, localcontext

from rivers.hazard.spills import Spill

# Each class is a tenth as harmful as the one before.
STEPS = {"3": 0, "2": 1, "1": 2, "none": 3}
# Never three, which half of the plans' countries would read as thousands.
DECIMALS = (2, *range(4, 13))
# Enough for a sum of the largest and the smallest amount that can be typed to be exact.
EXACT_DIGITS = 80


@dataclass(frozen=True)
class Index:
    equivalent: Decimal  # kg or litres of class 3

    def reaches(self, limit: int) -> bool:
        """Compares amounts, since a logarithm is rounded."""
        return self.equivalent >= Decimal(10) ** limit

    @property
    def shown(self) -> Decimal:
        """To two decimals, or as many more as keep it under the whole number above: 1.9996."""
        above = self.equivalent.adjusted() + 1
        exact = self.equivalent.log10()
        for decimals in DECIMALS:
            rounded = exact.quantize(Decimal(1).scaleb(-decimals), ROUND_HALF_UP)
            if rounded < above:
                return rounded + 0  # never -0.00
        return above - Decimal(1).scaleb(-DECIMALS[-1])

    def __str__(self) -> str:
        return f"{self.shown:f}"


def equivalent(spill: Spill) -> Decimal:
    return spill.kg_or_litres.scaleb(-STEPS[spill.hazard_class])


def index_of(spills: Iterable[Spill]) -> Index | None:
    """None without any amount."""
    with localcontext(prec=EXACT_DIGITS):
        total = sum(map(equivalent, spills), Decimal(0))
    return Index(total) if total else None
