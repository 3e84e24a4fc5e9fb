from concurrent.futures import ThreadPoolExecutor
from io import BytesIO

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import connection
from django.utils import timezone
from pypdf import PdfReader

from civil_protection.wide_area import access, alarms, packets, posts, recording, resources, working
from civil_protection.wide_area.models import Assignment, Packet

ALARM = "PRIORITY 1: No. 1: Cellar flooded"


def fresh(row):
    return type(row).objects.get(pk=row.pk)


@pytest.mark.rule("WA6")
def test_a_registration_names_all_that_it_lacks(storm):
    desk = storm["post-A"]
    with pytest.raises(ValidationError) as refusal:
        storm.do(desk, posts.register, access.office_of(desk.person), posts.Registration())
    assert set(refusal.value.message_dict) == {"telephone", "area", "suspended_by", "ready_at"}


@pytest.mark.rule("WA6", "WA8")
def test_activation_suspends_the_response_order_and_sends_one_base_alarm(storm):
    post = storm.register("A")
    storm.skip()
    with pytest.raises(PermissionDenied):
        storm.do(storm["post-A"], posts.activate, post)
    assert storm.town("A").post is None
    storm.do(storm.ils, posts.activate, post)
    assert (storm.town("A").post, storm.town("B").post) == (post, None)
    base_alarm = ["ALARM: Base alarm for A: staff the fire stations"]
    assert storm.heard() == {"kbi": ["post-A is active"], "chief-a": base_alarm}
    storm.do(storm.ils, posts.log_checks, post, {"radio": True, "fax": False})
    assert storm.log()[-2:] == ["Radio test with post-A: done.", "Fax test with post-A: failed."]
    storm.do(storm.ils, posts.stand_down, post, reinstated_by="Chief", at=timezone.now())
    storm.activate("A")
    assert storm.log()[-1] == "A has had its base alarm already."


@pytest.mark.rule("WA7")
def test_a_dispatcher_enters_a_faxed_registration(storm):
    office = access.office_of(storm["post-A"].person)
    form = {"act": "register", "area": storm.town("A").pk, "suspended_by": "Chief", "by_fax": "on"}
    url, form["ready_at"] = f"/wide-area/offices/{office.pk}/register/", "8:55"
    assert "needs a fax number" in storm.ils.browser.post(url, form).text
    assert storm["post-B"].browser.post(url, form).status_code == 404
    storm.ils.browser.post(url, form | {"fax": "0044 20 7946 0950"})
    assert "post-A has registered, and waits" in storm.ils.browser.get("/wide-area/").text
    assert office.posts.get().fax == "+442079460950"


@pytest.mark.rule("WA9")
def test_a_post_gets_its_area_but_not_what_was_dispatched_or_lies_nowhere(storm):
    dispatched, waiting, lost = storm.call("A"), storm.call("a"), storm.call("Atlantis")
    storm.do(storm.ils, resources.assign, dispatched, storm.vehicle("A 1/42"))
    post = storm.activate("A")
    own = storm.call("A", desk=storm["post-A"])
    assert [fresh(i).post for i in (dispatched, waiting, lost, own)] == [None, post, None, post]
    with pytest.raises(PermissionDenied, match="is with post-A"):
        storm.do(storm.ils, working.add_note, waiting, "Ours")
    with pytest.raises(ValidationError, match="under a post’s command"):
        storm.do(storm.ils, resources.assign, dispatched, storm.vehicle("A 2/42"))
    assert storm["post-B"].browser.get(own.get_absolute_url()).status_code == 404
    assert "No known municipality" in storm.ils.browser.get("/wide-area/").text
    storm.do(storm.ils, recording.relocate, lost, municipality=storm.town("A"), address="Weg 1")
    assert lost.post == post


@pytest.mark.rule("WA10")
def test_a_vehicle_from_another_area_has_to_be_lent(storm):
    post, desk, pump = storm.activate("A"), storm["post-A"], storm.vehicle("B 1/42")
    incident = storm.call("A")
    with pytest.raises(ValidationError, match="Ask the control centre"):
        storm.do(desk, resources.assign, incident, pump)
    request = storm.do(desk, resources.ask_for_help, post, "A pump")
    storm.ils.browser.post(request.get_absolute_url(), {"act": "answer", "resources": pump.pk})
    storm.do(desk, resources.assign, incident, pump)
    storm.do(desk, working.set_status, incident, "done")
    storm.do(desk, resources.give_back, post, pump)
    assert pump in resources.free(resources.commanded_by(storm.control.pk, None))


@pytest.mark.django_db(transaction=True)
def test_two_dispatchers_cannot_give_one_vehicle_to_two_incidents(storm):
    pump = storm.vehicle("A 1/42")

    def grab(incident):
        try:
            return storm.do(storm.ils, resources.assign, incident, pump)
        except ValidationError as refusal:
            return refusal.messages[0]
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        answers = set(pool.map(grab, [storm.call("A"), storm.call("A")]))
    assert answers == {None, f"A 1/42 is at no. {Assignment.objects.get().incident.number}."}


@pytest.mark.rule("WA11")
def test_priority_1_goes_at_once_and_repeats_until_it_is_acknowledged(storm, clock):
    storm.activate("A")
    storm.skip()
    incident = storm.call("A", 1)
    assert storm.heard() == {"post-a": [ALARM]}
    clock.advance(minutes=2)
    assert storm.heard() == {"post-a": [f"REPEAT, {ALARM}"]}
    with pytest.raises(ValidationError, match="taker"):
        storm.do(storm.ils, alarms.acknowledge, incident)
    storm.do(storm["post-A"], alarms.acknowledge, incident)
    clock.advance(minutes=10)
    assert storm.heard() == {}


@pytest.mark.rule("WA11")
def test_priority_1_sounds_again_when_the_control_centre_corrects_its_address(storm):
    storm.activate("A")
    desk, incident, town = storm["post-A"], storm.call("A", 1), storm.town("A")
    storm.do(desk, resources.assign, incident, storm.vehicle("A 1/42"))
    storm.skip()
    storm.do(desk, recording.relocate, incident, municipality=town, address="Weg 1")
    assert storm.heard() == {}
    storm.do(storm.ils, recording.relocate, incident, municipality=town, address="Weg 2")
    assert storm.heard() == {"post-a": [ALARM]}
    assert "Weg 2" in desk.mails[-1].text
    assert fresh(incident).is_unacknowledged


@pytest.mark.rule("WA12")
def test_a_post_on_fax_gets_the_overview_then_packets_and_priority_1_at_once(storm, clock):
    storm.stage(2)
    storm.skip()
    storm.call("A")
    post = storm.activate("A", by_fax=True)
    assert storm.heard()["fax"] == ["Overview of incident sites"]
    storm.call("A")
    storm.do(storm.ils, alarms.acknowledge, storm.call("A", 1), taker="Radio operator")
    assert storm.heard() == {"fax": ["PRIORITY 1: Packet 1"]}
    clock.advance(minutes=5)
    assert storm.heard() == {"fax": ["Packet 2"]}
    clock.advance(minutes=8)
    assert storm.heard() == {}
    assert [p.incidents.get().number for p in post.packets.all()] == [1, 3, 2]

    clock.advance(minutes=20)
    assert "The overview of post-A was due" in storm.ils.browser.get("/wide-area/").text
    with pytest.raises(ValidationError, match="Not faxed to this post: 9"):
        storm.do(storm.ils, working.enter_overview, post, done=[1, 9])
    storm.do(storm.ils, working.enter_overview, post, done=[1], dispatched=[3])
    assert [each.status for each in post.incidents.all()] == ["done", "waiting", "dispatched"]


def test_a_failed_fax_is_shown_and_goes_again_as_the_same_packet(storm, clock, settings):
    storm.activate("A", by_fax=True)
    storm.skip()
    storm.call("A")
    gateway, settings.FAX_GATEWAY = settings.FAX_GATEWAY, ""
    clock.advance(minutes=5)
    assert storm.heard() == {"post-a": ["Packet 1"]}
    assert "Packet 1 has not reached post-A" in storm.ils.browser.get("/wide-area/").text
    settings.FAX_GATEWAY = gateway
    clock.advance(minutes=5)
    assert storm.heard() == {"fax": ["Packet 1"]}
    assert "Sent again" in Packet.objects.get(number=1).letter.summary
    assert not packets.in_trouble()


@pytest.mark.rule("WA13")
def test_a_stand_down_returns_open_incidents_and_the_response_order(storm):
    post, desk = storm.activate("A"), storm["post-A"]
    urgent, done = storm.call("A", 1, desk=desk), storm.call("A")
    storm.do(desk, working.set_status, done, "done")
    storm.skip()
    with pytest.raises(ValidationError) as refusal:
        storm.do(desk, posts.stand_down, post, reinstated_by="", at=None)
    assert set(refusal.value.message_dict) == {"reinstated_by", "at"}
    storm.do(desk, posts.stand_down, post, reinstated_by="Chief", at=timezone.now())
    form, told = "Stand-down of a command post", ["post-A has stood down"]
    assert storm.heard() == {"ils": [ALARM, form], "klz": [form], "kbi": told, "lbi": told}
    assert (fresh(urgent).post, fresh(done).post, storm.town("A").post) == (None, post, None)


@pytest.mark.rule("WA14")
@pytest.mark.parametrize(
    ("path", "words"),
    [
        ("posts/{}/registration", ["FB VI-Fw-0006", "Florian A", "The fire chief"]),
        ("forms/stand-down", ["FB VI-Fw-0006a", "Stands down at"]),
        ("posts/{}/overview", ["FB VI-Fw-0007", "Am Bach 1"]),
    ],
)
def test_the_three_forms_print(storm, path, words):
    post = storm.activate("A")
    storm.call("A")
    pdf = storm["post-A"].browser.get(f"/wide-area/{path.format(post.pk)}.pdf").getvalue()
    (page,) = PdfReader(BytesIO(pdf)).pages
    assert [word for word in words if word not in page.extract_text()] == []
