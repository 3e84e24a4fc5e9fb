"""The scale of the river strip. As on a line diagram, short stretches get room for their name."""

from bisect import bisect_right
from itertools import accumulate, pairwise

from rivers.schema.plan import Plan

SMALLEST_SHARE = 0.085


class Scale:
    """Turns a position on the main river into a share of the strip, from 0 to 1."""

    def __init__(self, plan: Plan) -> None:
        self.limits = sorted({limit for span in plan.spans for limit in (span.top, span.end)})
        index = self.limits.index
        pieces_of_spans = [range(index(span.top), index(span.end)) for span in plan.spans]
        widths = [end - top for top, end in pairwise(self.limits)]
        # Bounded, since a river with very many stretches cannot give each its share.
        for _ in range(50):
            smallest = SMALLEST_SHARE * sum(widths)
            for pieces in pieces_of_spans:
                growth = max(1.0, smallest / sum(widths[piece] for piece in pieces))
                for piece in pieces:
                    widths[piece] *= growth
        total = sum(widths)
        self.shares = [width / total for width in accumulate(widths, initial=0.0)]

    def __call__(self, position: float) -> float:
        position = min(max(position, self.limits[0]), self.limits[-1])
        piece = min(bisect_right(self.limits, position), len(self.limits) - 1)
        top, end = self.limits[piece - 1 : piece + 1]
        start, stop = self.shares[piece - 1 : piece + 1]
        return start + (stop - start) * (position - top) / (end - top)
