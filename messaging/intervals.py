from datetime import datetime, timedelta

from django.conf import settings


def after(now: datetime, *, hours: float) -> datetime:
    """When one of a plan's intervals ends. Only the demo runs faster than the clock."""
    return now + timedelta(hours=hours / settings.SPEED)
