import re
from collections import Counter
from random import Random

from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from civil_protection.wide_area import alarms, posts, tasks, working
from civil_protection.wide_area.models import IS_OPEN, Incident, Packet
from forms_templates.renderings.text import render_text
from messaging.delivery.models import Delivery
from tests.wide_area.territory import Territory

TOWNS = "ABCDEFGHIJ"


def queries(desk):
    browser = desk.browser
    with CaptureQueriesContext(connection) as captured:
        assert browser.get("/wide-area/").status_code == 200
    return len(captured)


def brought_by(packet):
    """As the paper says it, apart from what it marks as known."""
    groups = packet.document.sheet.parts[0].sections[-1].groups
    new = [g for g in groups if not re.search("Faxed before|STAYS WITH", str(g.entries))]
    return [int(re.match(r"No\. (\d+)", group.caption[0])[1]) for group in new]


def work(*, dies_first, line_is_busy):
    """The outbox is not worked here: this sets what became of each fax."""
    if dies_first:
        with transaction.atomic():
            tasks.keep_time()
            transaction.set_rollback(True)
    tasks.keep_time()
    queued = Delivery.objects.filter(state="queued")
    if line_is_busy:
        queued.filter(channel="fax").update(state="failed", problem="busy")
    queued.update(state="sent")


def test_a_storm_of_2000_incidents_leaves_each_with_one_owner_and_in_one_packet(rhine, clock):
    storm, dice = Territory(rhine, TOWNS), Random(7)
    desks = {town: storm[f"post-{town}"] for town in TOWNS}
    storm.stage(1)
    calls = [storm.call(town) for town in [*TOWNS * 4, "Atlantis"]]
    storm.stage(2, TOWNS, agreed=["command_post"])
    active = {town: storm.activate(town, by_fax=town in "AB") for town in TOWNS}
    calls.append(storm.call("D", 1))
    at_first = queries(storm.ils), queries(desks["D"])

    for minute in range(40):
        if minute in (10, 30):
            storm.do(storm.ils, posts.switch_to_fax, active["C"], fax="+442079460999")
        if minute == 22:
            storm.do(storm.ils, posts.switch_to_software, active["C"])
        for _ in range(min(49, 2000 - len(calls))):
            town = dice.choice([*TOWNS * 10, "Atlantis"])
            (priority,) = dice.choices([1, 2, 3], [1, 30, 69])
            calls.append(storm.call(town, priority, f"Weg {len(calls)}"))
            if priority == 1:
                storm.do(storm.ils, alarms.acknowledge, calls[-1], taker="Radio operator")
            if town in TOWNS[3:] and dice.random() < 0.2:
                storm.do(desks[town], working.set_status, calls[-1], "done")
        clock.advance(minutes=1)
        work(dies_first=minute in (9, 19), line_is_busy=minute in (4, 14))
    assert (queries(storm.ils), queries(desks["D"])) == at_first

    clock.advance(minutes=5)
    tasks.keep_time()
    for town, post in active.items():
        expected = [call.number for call in calls if call.place == town]
        assert [each.number for each in post.incidents.all()] == expected
        faxes = list(post.packets.all())
        faxed = Counter(number for packet in faxes for number in brought_by(packet))
        assert faxed == Counter(expected if town in "ABC" else [])
        numbered = [packet for packet in faxes if packet.number]
        assert [packet.number for packet in numbered] == list(range(1, len(numbered) + 1))
        assert all(brought_by(packet) for packet in numbered)
        storm.do(storm.ils, posts.stand_down, post, reinstated_by="Chief", at=timezone.now())

    assert Packet.objects.filter(sendings=2).exists()
    for packet in Packet.objects.all():
        assert packet.letter.deliveries.get().state != "failed"
        assert render_text(packet.document.sheet).strip() in packet.letter.text
    assert list(Incident.objects.values_list("number", flat=True)) == list(range(1, 2001))
    assert not Incident.objects.filter(IS_OPEN).exclude(post=None).exists()
    assert not Incident.objects.exclude(IS_OPEN).filter(post=None).exists()
