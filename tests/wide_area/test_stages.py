import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.urls import reverse
from django.utils import timezone

from alertplan.centres.contacts import add_contact
from alertplan.centres.permissions import command_line
from civil_protection.public_warning.foreign.importing import import_cap
from civil_protection.public_warning.setting_up import set_station
from civil_protection.wide_area import resources, setting_up, stages
from civil_protection.wide_area.models import Entry
from tests.stand_ins.receiver import Receiver

TWO = "Windach. Stage 2: a spreading situation"
CAP = """<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2"><identifier>{0}{1}</identifier>
<sender>weather@storm.example</sender><sent>2026-03-10T07:00:00+00:00</sent><status>Actual</status>
<msgType>Alert</msgType><scope>Public</scope><info><category>Met</category><event>Gale</event>
<urgency>Immediate</urgency><severity>{0}</severity><certainty>Likely</certainty>
<expires>2026-03-10T09:00:00+00:00</expires><area><areaDesc>West</areaDesc>
<geocode><valueName>WARNCELLID</valueName><value>{1}</value></geocode></area></info></alert>"""


def board(storm):
    return storm.ils.browser.get("/wide-area/").text


@pytest.mark.rule("WA1")
def test_the_control_centre_sets_a_stage_and_the_log_says_who_and_why(storm):
    other = storm.control.districts.create(name="Talgau", key="talgau")
    with pytest.raises(ValidationError, match="must be filled in"):
        storm.stage(1, reason=" ")
    with pytest.raises(PermissionDenied):
        storm.do(storm["post-A"], stages.set_stage, storm.district, 1, reason="Wind")
    storm.stage(1)
    other.refresh_from_db()
    assert (storm.district.stage, other.stage) == (1, 0)
    assert storm.log() == ["Windach goes from stage 0 to stage 1: Storm"]
    assert Entry.objects.get().by_name == "Officer of ILS (ILS)"


@pytest.mark.rule("WA2")
def test_at_stage_1_nobody_is_called_until_a_post_registers_by_itself(storm):
    storm.stage(1)
    assert storm.call("A").post is None
    assert storm.heard() == {}
    storm.register("A")
    form = ["Registration of a command post"]
    assert storm.heard() == {"ils": form, "klz": form, "kbi": ["post-A has registered"]}


@pytest.mark.rule("WA3")
def test_a_third_fire_district_out_proposes_stage_2(storm):
    for n in (1, 2, 3):
        assert "is proposed" not in board(storm)
        storm.do(storm.ils, resources.assign, storm.call("A"), storm.vehicle(f"A {n}/42"))
    assert "3 fire districts of A are out." in board(storm)
    assert storm.control.districts.get().stage == 0


@pytest.mark.rule("WA3")
def test_a_severe_weather_warning_for_the_district_proposes_stage_2_while_it_holds(storm, clock):
    import_cap(CAP.format("Extreme", 110099000).replace("Met", "Fire").encode(), now=timezone.now())
    for severity, cell in [("Minor", 110099000), ("Severe", 110041000), ("Severe", 110099000)]:
        assert "is proposed" not in board(storm)
        import_cap(CAP.format(severity, cell).encode(), now=timezone.now())
    assert "Severe-weather warning: Gale." in board(storm)
    clock.advance(hours=2)
    assert "is proposed" not in board(storm)


@pytest.mark.rule("WA4")
def test_stage_2_calls_the_chosen_then_the_agreed_and_reports_by_itself(storm, clock, settings):
    storm.stage(2, "A")
    assert storm.heard() == {"chief-a": [f"ALARM: {TWO}"], "kbi": [TWO], "lbi": [TWO]}
    with Receiver() as pagers:
        settings.WEBHOOK_ORIGINS = [pagers.url]
        hook = {"channel": "webhook", "address": f"{pagers.url}/page", "by": command_line()}
        pagers.secret = add_contact(storm.control.centre, **hook).secret
        storm.stage(2, "A", agreed=["command_post", "situation_centre"])
        assert storm.heard() == {"post-a": [f"ALARM: {TWO}"], "klz": [f"PRE-ALARM: {TWO}"]}
    paged = [tuple(event["data"]["pager"].values()) for event in pagers.events]
    assert paged == [("0000200", ""), ("0000012", "D")]
    assert "0000012 D" in storm.ils.browser.get(storm.district.get_absolute_url()).text

    storm.call("A", 2)
    clock.advance(minutes=30)
    report = ["Situation in Windach at 10.03.2026 09:30 CET"]
    assert storm.heard() == {"kbi": report, "lbi": report}
    assert "A: 0 / 1 / 0 open" in storm["KBI"].mails[-1].text
    storm.stage(1)
    storm.skip()
    clock.advance(hours=1)
    assert storm.heard() == {}


@pytest.mark.rule("WA5")
@pytest.mark.parametrize(("measure", "alarmed"), [("unstaffed", "kbi klz"), ("staffed", "kbi")])
def test_stage_3_alarms_the_situation_centre_unless_it_is_staffed(storm, measure, alarmed):
    for each in (measure, "adviser", "link"):
        storm.do(storm.ils, stages.log_measure, storm.district, each)
    storm.stage(3)
    three = "Windach. Stage 3: disaster, or the district commands"
    assert storm.heard() == {"lbi": [three]} | {n: [f"ALARM: {three}"] for n in alarmed.split()}
    assert "Windach: The disaster-control link is started." in storm.log()
    set_station(storm.control.centre, kind="full", by=command_line())
    page = storm.ils.browser.get(storm.district.get_absolute_url()).text
    assert f'href="{reverse("public_warning:start")}"' in page


def test_the_notification_table_is_the_control_centres_own(storm):
    table = {"stage_1": {"state_inspector": "inform"}}
    change = {"report_minutes": 60, "now": timezone.now()}
    with pytest.raises(PermissionDenied):
        setting_up.set_table(storm.control, table, **change, by=storm.ils.person)
    setting_up.set_table(storm.control, table, **change, by=command_line())
    storm.stage(1)
    assert list(storm.heard()) == ["lbi"]
