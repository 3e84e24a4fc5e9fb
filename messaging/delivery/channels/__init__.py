"""One small adapter per channel."""

from alertplan.centres.models import Channel
from messaging.delivery.channels.adapter import Adapter
from messaging.delivery.channels.mail import Mail

ADAPTERS: dict[str, Adapter] = {Channel.EMAIL: Mail()}


def is_set_up(channel: str) -> bool:
    return channel in ADAPTERS and ADAPTERS[channel].is_set_up()
