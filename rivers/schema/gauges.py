"""gauges.yaml: under which name PEGELONLINE lists a river's gauges."""

from typing import Annotated

from rivers.schema.base import Strict
from rivers.schema.centres import shaped
from rivers.schema.rivers import Slug


class GaugedWater(Strict):
    pegelonline: Annotated[str, shaped(r"[^,]{1,40}", "the short name of one water, such as RHEIN")]
    # The system in which the service counts, where the river has several.
    km_system: Slug | None = None
