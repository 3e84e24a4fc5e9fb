from abc import ABC, abstractmethod
from dataclasses import dataclass
from datetime import timedelta

from messaging.delivery.models import Delivery


@dataclass(frozen=True)
class Receipt:
    provider_id: str = ""
    is_delivered: bool = False  # the far end itself answered, and no callback will follow


class Adapter(ABC):
    """Hands a delivery to a provider, and turns the provider's codes into a `Problem`."""

    # Whether a delivery waits until its PDF is rendered, or has failed to be.
    needs_pdf = False
    # How long temporary failures are retried.
    patience = timedelta(hours=1)
    # The pauses between attempts, in seconds. The last one repeats.
    pauses: tuple[int, ...] = (2, 5, 15, 30)
    # How many deliveries one worker has in flight at once.
    width = 4

    @abstractmethod
    def is_set_up(self) -> bool: ...

    @abstractmethod
    def send(self, delivery: Delivery) -> Receipt:
        """Runs outside any transaction, and has a timeout. Raises `TryLater` or `GiveUp`."""
