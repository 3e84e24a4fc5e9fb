from collections.abc import Mapping

from django import template

from rivers.forecast.extent import Extent
from rivers.places import Place
from rivers.schema.plan import Plan
from rivers.strip import Drawing, draw_strip

register = template.Library()


@register.inclusion_tag("rivers/strip.html")
def river_strip(
    plan: Plan,
    place: Place | None = None,
    marks: Mapping[str, str] | None = None,
    wave: Extent | None = None,
) -> Drawing:
    """The main river with each centre's stretch. The page links rivers/strip.css.

    `marks` gives centres one of the states in rivers.strip.MARKS, by their codes.
    """
    # A variable that a template does not have arrives as "".
    return draw_strip(plan, place or None, marks or {}, wave or None)
