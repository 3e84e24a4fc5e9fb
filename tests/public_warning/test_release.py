"""Who decides, who sends, and who releases."""

from functools import partial

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.utils import timezone

from alertplan.centres import second_factor
from alertplan.centres.permissions import command_line
from civil_protection.public_warning import access, aftermath, catalogue, release, setting_up
from civil_protection.public_warning.checking import problems_of
from civil_protection.public_warning.desk import Desk
from civil_protection.public_warning.models import Bulletin, Issue
from tests.messaging.test_races import at_once
from tests.public_warning.land import EAST, WEST, cap, parameters


def problems(bulletin):
    return {
        field: " ".join(causes)
        for field, causes in problems_of(bulletin, now=timezone.now()).items()
    }


@pytest.mark.rule("PW1")
def test_each_level_has_its_name_and_severity_and_the_form_explains_it(land):
    sent = [land.FULL.sends(land.FULL.drafts(level=level)) for level in (1, 2, 3)]
    assert [(cap(b, "event")[0], cap(b, "severity")[0]) for b in sent] == [
        ("Amtliche Gefahrendurchsage", "Extreme"),
        ("Amtliche Gefahrenmitteilung", "Severe"),
        ("Gefahreninformation", "Minor"),
    ]
    page = land.FULL.browser.get(f"/public-warnings/{land.FULL.follows(sent[2]).pk}/edit/").text
    assert "a large water pollution" in page.partition("Level II,")[2].partition("Level III,")[0]


@pytest.mark.rule("PW2")
def test_all_21_categories_go_out_and_the_last_is_named_by_its_sender(land):
    federal = land.add_station("FEDERAL", "federal")
    assert len(catalogue.categories()) == 21
    assert list(problems(federal.drafts(category="other"))) == ["event"]
    for name, category in catalogue.categories().items():
        sent = federal.sends(
            federal.drafts(category=name, event="Meteorit", audiences=["devices"], areas=[EAST])
        )
        assert parameters(sent)["profile:DE-BBK-EVENTCODE"] == f"BBK-EVC-{category.code}"
    assert parameters(sent)["hazard"] == "Meteorit"


@pytest.mark.rule("PW5")
def test_a_district_sends_level_iii_to_apps_by_itself_and_proposes_all_else(land):
    land.DISTRICT.sends(land.DISTRICT.drafts(level=3))
    land.expect(mail_to="APP", sent_notice_to="DISTRICT")

    for changes in ({"level": 1}, {"level": 2}, {"level": 3, "audiences": ["regional_media"]}):
        proposal = land.DISTRICT.sends(land.DISTRICT.drafts(**changes))
        land.expect(proposal_notice_to="FULL")
    land.FULL.releases(proposal)
    land.expect(mail_to="RADIO", sent_notice_to="DISTRICT")


@pytest.mark.rule("PW5")
def test_a_returned_proposal_is_mended_and_only_what_was_read_is_released(land):
    proposal = land.DISTRICT.sends(land.DISTRICT.drafts())
    land.settle()
    read = proposal.revision
    land.TWIN.acts(release.send_back, proposal, reason="Which wells?")
    land.expect(returned_notice_to="DISTRICT")
    assert "Which wells?" in land.DISTRICT.mails[-1].text

    land.DISTRICT.sends(land.DISTRICT.changes(proposal, areas=[WEST, EAST]))
    with pytest.raises(ValidationError, match="changed this meanwhile"):
        land.FULL.releases(proposal, revision=read)
    assert land.FULL.releases(proposal, revision=proposal.revision).issue.keys == [WEST, EAST]


@pytest.mark.rule("PW5")
def test_an_update_takes_its_own_path_and_the_all_clear_that_of_the_highest_level(land):
    warning = land.warned(audiences=["apps", "regional_media"])
    land.DISTRICT.sends(land.DISTRICT.follows(warning, level=3, audiences=["apps"]))
    land.expect(mail_to="APP", sent_notice_to="DISTRICT")

    all_clear = land.DISTRICT.sends(land.DISTRICT.follows(warning, "all_clear"))
    land.expect(proposal_notice_to="FULL")
    land.FULL.releases(all_clear)
    land.expect(mail_to="APP RADIO", sent_notice_to="DISTRICT")


@pytest.mark.rule("PW6")
def test_the_twin_is_alerted_after_five_minutes_and_the_first_decision_counts(land, clock):
    proposal = land.DISTRICT.sends(land.DISTRICT.drafts())
    assert Desk(land.TWIN.person, timezone.now()).to_release == [proposal]
    clock.advance(minutes=4)
    land.expect(proposal_notice_to="FULL")
    clock.advance(minutes=1)
    land.expect(waiting_notice_to="TWIN FULL DISTRICT")
    land.expect()

    as_full_read_it = Bulletin.objects.get(pk=proposal.pk)
    land.TWIN.releases(proposal)
    with pytest.raises(ValidationError, match="its state is now: sent"):
        land.FULL.releases(as_full_read_it)
    with pytest.raises(ValidationError, match="its state is now: sent"):
        land.FULL.acts(release.send_back, as_full_read_it, reason="No")
    clock.advance(minutes=6)
    land.expect(mail_to="APP", sent_notice_to="DISTRICT")


@pytest.mark.rule("PW6")
def test_twins_that_release_at_the_same_moment_send_once(transactional_db, land):
    proposal = land.DISTRICT.sends(land.DISTRICT.drafts())
    land.settle()
    outcomes = at_once(
        *(
            partial(desk.releases, Bulletin.objects.get(pk=proposal.pk))
            for desk in (land.FULL, land.TWIN)
        )
    )
    assert {type(outcome) for outcome in outcomes} == {Bulletin, ValidationError}
    land.expect(mail_to="APP", sent_notice_to="DISTRICT")


@pytest.mark.rule("PW7")
def test_a_district_can_only_ask_for_supraregional_media(land):
    chosen = land.DISTRICT.drafts(audiences=["supraregional_media"])
    assert "Only a full station" in problems(chosen)["audiences"]

    declined = land.warned(level=3, asks_for_supraregional=True)
    assert "Supra-regional media were asked for, and not added." in land.DISTRICT.log(declined)
    asked = land.DISTRICT.sends(land.DISTRICT.drafts(asks_for_supraregional=True))
    land.FULL.releases(asked, supraregional=True)
    land.expect(mail_to="APP TV", sent_notice_to="DISTRICT")
    assert len(land.river.TV.mails) == 1


@pytest.mark.rule("PW8")
def test_the_authoritys_own_table_says_who_may_order_which_level(land):
    district = land.DISTRICT
    commander = district.decision("Duty commander")
    assert [f.highest_level for f in district.station.functions.all()] == [1] * 6 + [2]
    assert problems(district.drafts(level=2, **commander)) == {}
    too_high = district.drafts(level=1, **commander)
    with pytest.raises(ValidationError, match=r"may not order level I\."):
        district.sends(too_high)

    command_post = district.drafts(**district.decision("Head of the district's command post"))
    assert list(problems(command_post)) == ["condition_is_met"]
    assert problems(district.changes(command_post, condition_is_met=True)) == {}
    assert list(problems(district.drafts(**land.FULL.decision()))) == ["function"]

    function = district.station.functions.last()
    setting_up.set_function(function, title=function.title, highest_level=1, by=command_line())
    assert district.sends(too_high).state == "proposed"


@pytest.mark.rule("PW9")
def test_the_decision_is_logged_and_the_decider_hears_at_once(land):
    function, address = land.DISTRICT.station.functions.first(), "head@rhine.example"
    setting_up.set_function(
        function, title="Head of the land", highest_level=1, email=address, by=command_line()
    )
    warning = land.warned()
    (mail,) = land.river.smtp.messages_to(address)
    assert "Sample full sent it at 10.03.2026 09:00 CET" in mail.text
    assert land.DISTRICT.log(warning) == [
        "The decider, Head of the land, ordered the warning at level II, by telephone, "
        "at 10.03.2026 09:00 CET.",
        "The warning “Trinkwasser möglicherweise verunreinigt” was proposed to Sample full.",
        "The warning was released.",
        "The warning was sent. Multipliers: 1.",
        "A mail to The decider says that the warning is out.",
    ]
    assert "decider" not in warning.issue.cap
    assert Desk(land.DISTRICT.person, timezone.now()).deciders_to_tell == []


@pytest.mark.rule("PW9")
def test_a_decider_without_an_address_stays_on_the_desk_until_told(land):
    warning = land.warned()
    assert Desk(land.DISTRICT.person, timezone.now()).deciders_to_tell == [warning]
    land.DISTRICT.acts(aftermath.record_decider_told, warning, manner="oral")
    assert (
        land.DISTRICT.log(warning)[-1] == "The decider was told in person that the warning is out."
    )
    assert Desk(land.DISTRICT.person, timezone.now()).deciders_to_tell == []


@pytest.mark.rule("PW9")
def test_a_municipalitys_notice_needs_the_districts_sender_and_then_takes_its_path(land):
    town = land.add_station("TOWN", "municipality", submits_to=land.DISTRICT.station)
    notice = town.sends(town.drafts(level=3))
    land.expect(proposal_notice_to="DISTRICT")
    with pytest.raises(PermissionDenied, match="another station"):
        land.FULL.releases(notice)
    land.DISTRICT.releases(notice)
    land.expect(mail_to="APP", sent_notice_to="TOWN")

    warning = land.DISTRICT.releases(town.sends(town.drafts(level=2)))
    land.expect(proposal_notice_to="DISTRICT FULL")
    land.FULL.releases(warning)
    land.expect(mail_to="APP", sent_notice_to="TOWN")


@pytest.mark.rule("PW9", "PW14")
def test_sending_and_releasing_need_the_right_and_a_fresh_code(land, clock):
    district, draft = land.DISTRICT, land.DISTRICT.drafts()
    used = district.code
    second_factor.check(district.person, used)
    with pytest.raises(ValidationError, match="wrong or was used"):
        district.acts(release.send, draft, code=used)
    clock.advance(seconds=5)
    district.sends(draft)

    second_factor.switch_off(land.FULL.person, by=command_line())
    with pytest.raises(ValidationError, match="Set up a second factor"):
        land.FULL.acts(release.release, draft, code="123456")
    setting_up.set_sender(land.TWIN.person, may_send=False, by=command_line())
    with pytest.raises(PermissionDenied, match="only a named sender"):
        land.TWIN.releases(draft)
    land.expect(proposal_notice_to="FULL")


def test_nobody_releases_their_own_proposal_even_after_moving(land):
    proposal = land.DISTRICT.sends(land.DISTRICT.drafts())
    with pytest.raises(PermissionDenied, match="their own proposal"):
        land.DISTRICT.releases(proposal)
    land.DISTRICT.person.centre = land.FULL.centre
    with pytest.raises(PermissionDenied, match="their own proposal"):
        land.DISTRICT.releases(proposal)


def test_an_expired_or_withdrawn_proposal_cannot_go_out(land, clock):
    expiring = land.DISTRICT.sends(land.DISTRICT.drafts(expires="09:03"))
    withdrawn = land.DISTRICT.sends(land.DISTRICT.drafts())
    land.settle()
    land.DISTRICT.acts(release.withdraw, withdrawn)
    clock.advance(minutes=3)
    with pytest.raises(ValidationError, match="has expired"):
        land.FULL.releases(expiring)
    with pytest.raises(ValidationError, match="withdrawn"):
        land.FULL.releases(withdrawn)
    land.expect(expired_notice_to="DISTRICT")
    assert not Issue.objects.exists()


def test_a_waiting_all_clear_does_not_lift_a_follow_up_that_went_out_meanwhile(land):
    warning = land.warned()
    all_clear = land.DISTRICT.sends(land.DISTRICT.follows(warning, "all_clear"))
    land.settle()
    land.TWIN.sends(land.TWIN.follows(warning, level=1))
    land.expect(mail_to="APP", sent_notice_to="TWIN", overtaken_notice_to="DISTRICT")
    with pytest.raises(ValidationError, match="withdrawn"):
        land.FULL.releases(all_clear)


@pytest.mark.rule("PW15")
def test_radiological_and_air_raid_warnings_have_their_own_issuers(land):
    federal, district = land.add_station("FEDERAL", "federal"), land.DISTRICT
    for station in (district, land.FULL):
        with pytest.raises(ValidationError, match="may not warn of this hazard"):
            station.drafts(category="air_raid")
    with pytest.raises(PermissionDenied):
        land.FULL.follows(federal.sends(federal.drafts(category="air_raid")), "all_clear")

    assert list(problems(district.drafts(category="radiological"))) == ["is_local_finding"]
    local = land.warned(category="radiological", is_local_finding=True)
    with pytest.raises(PermissionDenied):
        district.follows(local)

    central = federal.sends(federal.drafts(category="radiological"))
    too_late = district.drafts(category="radiological", is_local_finding=True)
    assert "already warned this area centrally" in problems(too_late)["is_local_finding"]
    with pytest.raises(PermissionDenied):
        federal.follows(central)
    land.FULL.sends(land.FULL.follows(central, "all_clear"))
    assert problems(too_late) == {}


def test_a_draft_is_its_stations_alone_and_another_district_sees_nothing(land):
    other = land.add_station("OTHER", "drafting", submits_to=land.FULL.station)
    warning = land.warned()
    update = land.DISTRICT.follows(warning)
    assert list(access.bulletins(land.DISTRICT.person)) == [warning, update]
    assert list(access.bulletins(land.TWIN.person)) == [warning]
    for outsider in (other, land.river.R5, land.river.APP):
        assert outsider.browser.get(warning.get_absolute_url()).status_code == 404
    with pytest.raises(PermissionDenied):
        other.follows(warning, "all_clear")


def test_what_is_wrong_with_a_draft_is_named_at_its_field(land):
    cases = [
        ({"polygon": "49,7\n50 8\n49 8"}, "polygon", "Corner 1 is unreadable"),
        ({"polygon": "49.0, 7.0\n50.0, 8.0\n49.0, 8.0\n50.0, 7.0"}, "polygon", "crosses itself"),
        ({"polygon": "49.0, 7.0\n49.5, 7.5\n50.0, 8.0"}, "polygon", "enclose nothing"),
        ({"polygon": "49.0, 7.0\n49.5, 7.5"}, "polygon", "three corners"),
        ({"polygon": "149.0, 7.0\n49.5, 7.5\n49.0, 8.0"}, "polygon", "not on the globe"),
        ({"polygon": {"type": "Polygon", "coordinates": [[1]]}}, "polygon", "make no polygon"),
        ({"polygon": {"type": "Polygon", "coordinates": []}}, "polygon", "empty"),
        ({"areas": []}, "areas", "area is empty"),
        ({"areas": ["1"]}, "areas", "No area is stored"),
        ({"expires": "10.03.2026 08:59"}, "expires", "in the past"),
        ({"decided_at": "10.03.2026 10:00"}, "decided_at", "future"),
        ({"level": 4}, "level", "Choose level"),
        ({"texts": {}}, "headline_de", "one language at least"),
        ({"texts": {"fr": {"headline": "Eau"}}}, "description_fr", "filled in"),
    ]
    for changes, field, cause in cases:
        draft = land.DISTRICT.drafts(**changes, area_name="Somewhere")
        assert list(problems(draft)) == [field], changes
        assert cause in problems(draft)[field]
