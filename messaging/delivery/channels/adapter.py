from abc import ABC, abstractmethod
from dataclasses import dataclass
from datetime import timedelta

from messaging.delivery.models import Delivery


@dataclass(frozen=True)
class Receipt:
    provider_id: str = ""
    is_delivered: bool = False  # the far end itself answered, and no callback will follow
    can_be_traced: bool = False  # the adapter's `has_arrived` can find out how it ended


class NoResultYet(Exception):
    """The provider still holds the delivery, or cannot be asked."""


class Adapter(ABC):
    """Hands a delivery to a provider, and turns the provider's codes into a `Problem`."""

    # Whether a delivery waits until its PDF is rendered, or has failed to be.
    needs_pdf = False
    # What is fetched with a delivery, in the same query.
    reads: tuple[str, ...] = ("letter",)
    # How long temporary failures are retried.
    patience = timedelta(hours=1)
    # The pauses between attempts, in seconds. The last one repeats.
    pauses: tuple[int, ...] = (2, 5, 15, 30)
    # How many deliveries one worker has in flight at once.
    width = 4
    # How often the provider is asked about a delivery that can be traced.
    enquiry_pause = timedelta(minutes=1)

    @abstractmethod
    def is_set_up(self) -> bool: ...

    @abstractmethod
    def send(self, delivery: Delivery) -> Receipt:
        """Runs outside any transaction, and has a timeout. Raises `TryLater` or `GiveUp`."""

    def has_arrived(self, delivery: Delivery) -> bool:
        """Ask the provider. False if it has passed the delivery on and knows no more.

        Raises `TryLater` or `GiveUp` if the delivery has failed, or else `NoResultYet`.
        """
        return False
