"""What a script needs to turn a click on the river strip into a km."""

from itertools import pairwise
from typing import Any

from rivers.schema.plan import Plan
from rivers.strip_scale import Scale


def pieces_of(plan: Plan) -> dict[str, Any]:
    """Within a piece, shares of the strip and km are proportional."""
    scale, pieces = Scale(plan), []
    for top, end in pairwise(scale.limits):
        for span in [span for span in plan.spans if span.top <= top and end <= span.end][:1]:
            stretch = span.stretch
            direction = 1 if stretch.to_km > stretch.from_km else -1
            pieces.append(
                {
                    "shares": [scale(top), scale(end)],
                    "kms": [stretch.from_km + direction * (at - span.top) for at in (top, end)],
                    "system": stretch.km_system or "",
                }
            )
    return {"river": plan.main_river, "pieces": pieces}
