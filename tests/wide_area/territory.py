"""A control centre with one district, whose municipalities are A, B, C and so on."""

from io import BytesIO

from django.utils import timezone

from alertplan.centres.contacts import add_contact
from alertplan.centres.permissions import command_line
from civil_protection.wide_area import access, log, posts, recording, stages, tasks
from civil_protection.wide_area.importing import import_territory
from civil_protection.wide_area.models import Entry, Municipality
from civil_protection.wide_area.setting_up import add_control_centre
from messaging.delivery.models import Delivery
from tests.timeline import Desk, work

HEADER = "district;municipality;code;lat;lon;fire district;resource;office;name;ric;email\n"


def table(towns):
    rows = [";;;;;;;LBI;LBI;;lbi@storm.example", "Windach;;;;;;;KBI;KBI;11;kbi@storm.example"]
    rows.append("Windach;;;;;;;Kreislagezentrum;KLZ;12;klz@storm.example")
    for n, town in enumerate(towns):
        rows.append(f"Windach;{town};1009911{n};49,{n}1;7,05;;;;;30{n};")
        rows += [f"Windach;{town};;;;Süd {i};{town} {i}/42;;;;" for i in (1, 2, 3)]
        for office, name, ric in (("Wehrführung", "chief", 100), ("command post", "post", 200)):
            mail = f"{name}-{town}@storm.example".lower()
            rows.append(f"Windach;{town};;;;;;{office};{name}-{town};{ric + n};{mail}")
    return (HEADER + "\n".join(rows)).encode()


class Territory:
    """`storm["post-A"]` is the desk of that office, and `storm.ils` the dispatcher's."""

    def __init__(self, river, towns):
        self.river, self._heard, by = river, 0, command_line()
        self.control = add_control_centre(
            plan="rhine", code="ILS", name="ILS", time_zone="Europe/Berlin", by=by
        )
        add_contact(self.control.centre, channel="email", address="ils@storm.example", by=by)
        import_territory(BytesIO(table(towns)), self.control, dry_run=False, by=by)
        self.district, self.ils = self.control.districts.get(), self["ILS"]

    def __getitem__(self, name):
        return self.river[self.control.offices.get(centre__name=name).centre.code]

    def do(self, desk: Desk, action, *args, **given):
        return action(*args, **given, by=desk.person, now=timezone.now())

    def town(self, name):
        return Municipality.objects.get(name=name)

    def vehicle(self, name):
        return self.control.resources.get(name=name)

    def stage(self, stage, towns="", **given):
        chosen = [self.town(name) for name in towns]
        given = {"reason": "Storm", "municipalities": chosen} | given
        return self.do(self.ils, stages.set_stage, self.district, stage, **given)

    def register(self, town, by_fax=False):
        desk = self[f"post-{town}"]
        form = posts.Registration(
            area=[self.town(town)],
            radio=f"Florian {town}",
            fax=f"+4420794609{ord(town)}" if by_fax else "",
            suspended_by="The fire chief",
            ready_at=timezone.now(),
            by_fax=by_fax,
        )
        office = access.office_of(desk.person)
        return self.do(self.ils if by_fax else desk, posts.register, office, form)

    def activate(self, town, by_fax=False):
        post = self.register(town, by_fax)
        self.do(self.ils, posts.activate, post)
        return post

    def call(self, town, priority=3, address="Am Bach 1", desk=None):
        report = recording.Report("Cellar flooded", address, priority, town)
        return self.do(desk or self.ils, recording.record, report)[0]

    def skip(self):
        """Leave unsent what another test is about."""
        Delivery.objects.filter(state="queued").update(state="withdrawn")

    def heard(self):
        """Let the workers work. Each mailbox, with the subjects that have newly reached it."""
        tasks.keep_time()
        work()
        mails = self.river.smtp.messages
        new, self._heard, found = mails[self._heard :], len(mails), {}
        for each in new:
            name, _, domain = each.recipients[0].partition("@")
            subject = " ".join(each.mail["Subject"].split()).removeprefix("alertplan - ")
            found.setdefault("fax" if domain == "fax.example" else name, []).append(subject)
        return found

    def log(self):
        return [log.describe(entry) for entry in Entry.objects.all()]
