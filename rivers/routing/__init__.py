"""Who gets a report, and why. One module for each strategy that a plan can choose."""

from rivers.routing.recipients import route
from rivers.routing.routes import Hop, Route

__all__ = ["Hop", "Route", "route"]
