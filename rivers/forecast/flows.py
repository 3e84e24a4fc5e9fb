"""How much water the river carries, and how far a travel time can then be trusted."""

from dataclasses import dataclass
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from rivers.figures import rounded
from rivers.forecast.table import HIGH, LOW, MEAN, Table
from rivers.places import Place, position_on_main
from rivers.schema.plan import Plan
from rivers.schema.travel_times import FLOWS, FlowName

FLOW_NAMES = {
    "MNQ": gettext_lazy("low flow (MNQ)"),
    "MQ": gettext_lazy("mean flow (MQ)"),
    "MHQ": gettext_lazy("high flow (MHQ)"),
}
# A discharge this many times beyond the table is taken for a slip of the finger.
UNBELIEVABLE = 10


class Discharge(NamedTuple):
    value: float  # m³/s
    place: Place


GivenFlow = FlowName | Discharge | None


@dataclass(frozen=True)
class Flow:
    reason: str
    stage: float = MEAN
    is_known: bool = True
    # The discharge over the table's nearest, where it lies outside the table.
    excess: float = 1

    def hours(self, table: Table, start: float, stop: float) -> tuple[float, float, float]:
        """The earliest, the expected and the latest time that the front takes."""
        stages = [self.stage] if self.is_known else [LOW, MEAN, HIGH]
        times = [table.hours(start, stop, stage) for stage in stages]
        margin = table.times.margin
        # At worst the river holds the same volume, so the time changes as the discharge does.
        return (
            min(times) * margin.earliest / max(self.excess, 1),
            table.hours(start, stop, self.stage),
            max(times) * margin.latest / min(self.excess, 1),
        )


def flow_from(plan: Plan, table: Table, given: GivenFlow) -> Flow:
    if isinstance(given, str):
        reason = _("Worked out for %(flow)s.") % {"flow": FLOW_NAMES[given]}
        return Flow(reason, float(FLOWS.index(given)))
    at = position_on_main(plan, given.place) if given else None
    if given is None or at is None or not table.covers(at):
        reason = _(
            "The discharge is not known. Times are for mean flow, and their range runs from high "
            "to low flow."
        )
        return Flow(reason, is_known=False)

    low, high = table.discharge(at, LOW), table.discharge(at, HIGH)
    words = {
        "discharge": rounded(given.value, 4),
        "low": rounded(low),
        "mean": rounded(table.discharge(at, MEAN)),
        "high": rounded(high),
    }
    if not low / UNBELIEVABLE <= given.value <= high * UNBELIEVABLE:
        reason = _(
            "%(discharge)s m³/s is far from the usual %(low)s to %(high)s m³/s there, and is left "
            "out. Times are for mean flow, and their range runs from high to low flow."
        )
        return Flow(reason % words, is_known=False)
    if low <= given.value <= high:
        reason = _("Worked out for %(discharge)s m³/s, where the mean flow is %(mean)s m³/s.")
    else:
        reason = _(
            "%(discharge)s m³/s lies outside the table's %(low)s to %(high)s m³/s there. Times are "
            "for its nearest flow, and their range is widened."
        )
    excess = given.value / min(max(given.value, low), high)
    return Flow(reason % words, table.stage_of(at, given.value), excess=excess)
