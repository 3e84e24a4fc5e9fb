"""One small adapter per channel."""

from alertplan.centres.models import Channel
from messaging.delivery.channels.adapter import Adapter
from messaging.delivery.channels.fax import Fax
from messaging.delivery.channels.mail import Mail
from messaging.delivery.channels.sms import Mms, Sms
from messaging.delivery.channels.voice import Voice
from messaging.delivery.channels.webhook import Webhook

ADAPTERS: dict[str, Adapter] = {
    Channel.EMAIL: Mail(),
    Channel.FAX: Fax(),
    Channel.SMS: Sms(),
    Channel.MMS: Mms(),
    Channel.VOICE: Voice(),
    Channel.WEBHOOK: Webhook(),
}


def is_set_up(channel: str) -> bool:
    return ADAPTERS[channel].is_set_up()
