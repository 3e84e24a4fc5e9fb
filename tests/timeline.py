"""Scenarios as timelines: act, move the clock, and say exactly who hears.

warning = rhine.R4.warns(km=500, bank="right")
rhine.expect(mail_to="R5 R6 R7 S")
"""

import logging
import re
from collections import defaultdict
from datetime import timedelta

from django.test import Client
from django.utils import timezone
from rest_framework.test import APIClient

from alertplan.centres.models import Centre, CentreKind, Channel, Contact, Person, Role
from alertplan.centres.tokens import issue_token
from messaging import access, confirmations, journal, tasks
from messaging.delivery import courier, enquiries
from messaging.delivery.models import Delivery, Purpose
from messaging.models import Incident, Message, Via
from messaging.sending import send
from messaging.submissions import Submission

OPTIONS = ("title", "exercise", "attachments", "scenario_has_all_clear", "sender")


class Clock:
    def __init__(self, traveller):
        self._traveller = traveller

    def advance(self, **interval):
        self._traveller.shift(timedelta(**interval))

    def move_to(self, moment):
        self._traveller.move_to(moment)


class ErrorLog(logging.Handler):
    def __init__(self):
        super().__init__(logging.ERROR)
        self.records = []

    def emit(self, record):
        self.records.append(record)


def work():
    """Do what the workers would, until nothing is left that is due."""
    while True:
        tasks.sweep()
        tasks.render()
        for channel in enquiries.channels_with_work(timezone.now()):
            tasks.enquire(channel)
        channels = courier.channels_with_work(timezone.now())
        if not channels:
            return
        for channel in sorted(channels):
            tasks.deliver(channel)


class River:
    """One plan with an officer, a mail address and a telephone at each centre.

    `rhine.R4` and `danube.PIAC_HU` are their desks.
    """

    def __init__(self, version, smtp_server):
        self.version, self.plan, self.smtp = version, version.plan, smtp_server
        self._desks = {}
        self._mails_seen = 0
        # Each returns what has newly arrived, as (keyword of `expect`, centre's code).
        self.listeners = [self._new_mail]
        Contact.objects.bulk_create(
            Contact(centre=centre, channel=channel, address=address)
            for centre in Centre.objects.filter(plan=self.plan.id)
            for channel, address in [
                (Channel.EMAIL, f"{centre.code}@{self.plan.id}.example".lower()),
                (Channel.VOICE, f"+442079460{centre.position + 100}"),
            ]
        )

    def __getattr__(self, name):
        if not name[0].isupper():
            raise AttributeError(name)
        return self[name.replace("_", "-")]

    def __getitem__(self, code):
        if code not in self._desks:
            self._desks[code] = Desk(self, Centre.objects.get(plan=self.plan.id, code=code))
        return self._desks[code]

    def expect(self, **expected):
        """Let the workers work. Exactly this has arrived since the last call, and nothing else.

        `mail_to` is a message, a repeat or a copy passed on; `confirmation_to` the confirmation
        form; `overdue_notice_to` and the like are notices by name. A code stands once for each.
        """
        arrived = {name: sorted(codes) for name, codes in self._arrivals().items()}
        assert arrived == {name: sorted(codes.split()) for name, codes in expected.items()}

    def settle(self):
        """Let the workers work, for a stretch of the story that another test is about."""
        self._arrivals()

    def _arrivals(self):
        work()
        arrived = defaultdict(list)
        for listener in self.listeners:
            for name, code in listener():
                arrived[name].append(code)
        return arrived

    def _new_mail(self):
        new, self._mails_seen = self.smtp.messages[self._mails_seen :], len(self.smtp.messages)
        for received in new:
            uuid = received.mail["Message-ID"].strip("<> ").partition("@")[0]
            delivery = Delivery.objects.get(uuid=uuid)
            letter = delivery.letter
            if letter.to.plan != self.plan.id or delivery.channel != Channel.EMAIL:
                continue
            assert received.recipients == [delivery.address]
            if letter.purpose == Purpose.NOTICE:
                yield f"{letter.payload['notice']}_notice_to", letter.to.code
            elif letter.purpose == Purpose.CONFIRMATION:
                yield "confirmation_to", letter.to.code
            else:
                yield "mail_to", letter.to.code


class Desk:
    """A centre's officer on duty. Where an incident is meant, any of its messages will do."""

    def __init__(self, river, centre):
        self.river, self.centre = river, centre
        self.person = Person.objects.create(
            username=f"{centre.plan}-{centre.code}".lower(),
            name=f"Officer of {centre.code}",
            centre=centre,
            role=Role.SECRETARIAT if centre.kind == CentreKind.SECRETARIAT else Role.OFFICER,
        )

    def sends(self, kind, about=None, *, answering=None, also_to="", key="", **report):
        """Keywords that are not options of a submission are the report's."""
        options = {name: report.pop(name) for name in OPTIONS if name in report}
        if about is None and answering is None and kind != "informal":
            report.setdefault("river", self.river.plan.main_river)
        submission = Submission(
            kind=kind,
            report=report,
            incident=about and incident_of(about).pk,
            in_reply_to=answering and answering.pk,
            also_to=tuple(also_to.split()),
            **options,
        )
        return send(submission, by=self.person, now=timezone.now(), key=key)

    def warns(self, about=None, **report):
        return self.sends("warning", about, **report)

    def informs(self, about=None, **report):
        return self.sends("information", about, **report)

    def clears(self, about, ground, **report):
        return self.sends("all_clear", about, ground=ground, **report)

    def does(self, action, about, **given):
        """Any other act on an incident: `rhine.R4.does(ending.close, information)`."""
        return action(incident_of(about), **given, by=self.person, now=timezone.now())

    def confirms(self, message, outcome="understood"):
        return confirmations.confirm(
            self.copy_of(message), outcome=outcome, via=Via.PAGE, by=self.person, now=timezone.now()
        )

    def copy_of(self, message):
        """The message as it reached this centre: itself, or its relay."""
        relay = message.relayed_as.filter(recipients__centre=self.centre).first()
        return message if message.recipients.filter(centre=self.centre) else relay or message

    def receipt_of(self, message):
        return self.copy_of(message).recipients.get(centre=self.centre)

    def journal(self, about):
        entries = access.journal(self.person, incident_of(about))
        return [journal.describe(entry) for entry in entries]

    @property
    def mails(self):
        return self.river.smtp.messages_to(self.centre.address_on(Channel.EMAIL))

    @property
    def link(self):
        """The path of the confirmation link in the latest mail."""
        return re.search(r"/c/[\w-]+/", self.mails[-1].text)[0]

    @property
    def api(self):
        return APIClient(headers={"Authorization": f"Token {issue_token(self.person)}"})

    @property
    def browser(self):
        client = Client()
        client.force_login(self.person)
        return client


def incident_of(about):
    """Read afresh."""
    return Incident.objects.get(pk=about.incident_id if isinstance(about, Message) else about.pk)


def holders(about):
    return " ".join(centre.code for centre in incident_of(about).holders)


def addressed(message, role="to"):
    return " ".join(r.centre.code for r in message.recipients.filter(role=role))
