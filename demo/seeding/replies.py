"""Something for the review list."""

from email.message import EmailMessage

from alertplan.centres.models import Channel
from demo.seeding.stage import Stage
from messaging.delivery.channels.mail import message_id
from messaging.delivery.models import Delivery, Purpose
from messaging.inbound import receiving


def one_without_the_code(stage: Stage) -> None:
    """R7 answers its repeat in its own words, so R3 has to judge whether that confirms."""
    repeat = Delivery.objects.filter(
        letter__to=stage.centre("rhine/R7"), letter__purpose=Purpose.REPEAT, channel=Channel.EMAIL
    ).latest("id")
    reply = EmailMessage()
    reply["From"] = repeat.address
    reply["Subject"] = f"Re: {repeat.letter.subject}"
    reply["In-Reply-To"] = message_id(repeat)
    reply.set_content("Bericht ontvangen. Wanneer verwacht u de olie bij Lobith?")
    stage.wait(minutes=6)
    receiving.receive(reply.as_bytes(), now=stage.now)
