"""One substance in the river: what was said of it, and what the catalogue knows."""

from dataclasses import dataclass
from decimal import Decimal

from django.utils.translation import gettext as _

from alertplan.reading.numbers import Number
from alertplan.reading.units import write_unit
from rivers.schema.substances import HazardClass
from rivers.substances.lists import Substance

# How many kg or litres each unit holds.
MASSES = {"t": 1000, "kg": 1}
VOLUMES = {"m3": 1000, "l": 1}
AMOUNT_UNITS = MASSES | VOLUMES


@dataclass(frozen=True)
class Spill:
    name: str = ""
    amount: Number | None = None
    unit: str = "kg"
    given_class: HazardClass | None = None
    listed: Substance | None = None
    cas: str = ""
    lasting: float = 0  # hours
    measured: tuple[Number, str] | None = None  # a concentration, with its unit

    @property
    def label(self) -> str:
        return self.name or (self.listed.name if self.listed else self.cas) or _("The substance")

    @property
    def hazard_class(self) -> HazardClass:
        """What nobody has classified counts as the worst (EL17)."""
        return self.given_class or (self.listed and self.listed.hazard_class) or "3"

    @property
    def kg_or_litres(self) -> Decimal:
        """The index makes no difference between them."""
        return self.amount.value * AMOUNT_UNITS[self.unit] if self.amount else Decimal(0)

    @property
    def density(self) -> float:
        """In kg/l. That of water, where no other is known."""
        return (self.listed and self.listed.density) or 1

    @property
    def kg(self) -> Decimal:
        return self.kg_or_litres * Decimal(str(self.density if self.unit in VOLUMES else 1))

    @property
    def written_amount(self) -> str:
        return f"{self.amount} {write_unit(self.unit)}"
