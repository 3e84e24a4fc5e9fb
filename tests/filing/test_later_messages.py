import pytest

from messaging import relay
from messaging.filing.recipients import ACTS
from rivers.vocabulary import Kind
from tests.filing.tab import Tab
from tests.timeline import addressed, holders

DIESEL = [{"name": "Diesel", "amount": 12, "unit": "m3"}]


def test_every_kind_has_a_button_that_names_the_act():
    assert set(ACTS) == set(Kind)


def test_a_follow_up_is_prefilled_and_its_review_marks_what_changed(rhine):
    first = rhine.R4.warns(km=500, bank="right", substances=DIESEL, fish_kill="unknown")
    tab = Tab.continuing(rhine.R4, first, "warning").to_review()
    assert "Nothing in the form has changed" in tab.text
    tab.open(tab.path.replace("review", "details")).fill({"substances.0.amount": "20"}).to_review()
    assert "12 m³ → 20 m³" in tab.text
    second = tab.send()
    assert second.follow_up == 1
    assert second.report == first.report | {"substances": [DIESEL[0] | {"amount": 20}]}


def test_a_waiting_follow_up_does_not_undo_a_report_that_arrived_meanwhile(rhine):
    first = rhine.R4.warns(km=500, substances=DIESEL, remarks="Old", measures="Booms")
    tab = Tab.continuing(rhine.R4, first, "warning")
    rhine.R4.warns(first, substances=[{"name": "Benzene"}], km=501)
    report = tab.fill(remarks="New", measures="").send().report
    assert (report["substances"], report["km"]) == ([{"name": "Benzene"}], 501)
    assert report["remarks"] == "New"
    assert "measures" not in report


def test_an_information_becomes_a_warning(rhine):
    information = rhine.R6.informs(km=700)
    tab = Tab.continuing(rhine.R6, information, "information").press("Change place or kind")
    warning = tab.fill(harm="yes").send()
    assert (warning.kind, warning.incident) == ("warning", information.incident)


@pytest.mark.rule("RH9")
def test_the_review_of_a_partial_all_clear_says_who_holds_the_alarm_next(rhine):
    warning = rhine.R5.warns(km=600, bank="left")
    rhine.settle()
    tab = Tab.continuing(rhine.R5, warning, "all_clear")
    assert tab.errors == {}
    assert list(tab.to_review().errors) == ["ground"]
    tab.fill(ground="moved_on").to_review()
    assert "the incident is held by R6 Düsseldorf." in tab.text
    assert holders(warning) == "R5"
    rhine.expect()
    assert "to_km" in tab.send().report
    assert holders(warning) == "R6"


@pytest.mark.parametrize("ground", ["danger_over", "sent_in_error"])
@pytest.mark.parametrize(("plan", "code"), [("rhine", "R6"), ("elbe", "L1"), ("danube", "PIAC-AT")])
def test_a_full_all_clear_closes_the_incident_as_its_review_says(request, plan, code, ground):
    desk = request.getfixturevalue(plan)[code]
    warning = desk.warns(place="The harbour")
    relay.catch_up(warning.incident, now=warning.sent_at)
    tab = Tab.continuing(desk, warning, "all_clear").fill(ground=ground).to_review()
    assert "This message closes the incident" in tab.text
    assert tab.send().incident.ending == ground


@pytest.mark.rule("EL6", "EL12")
def test_an_all_clear_can_be_sent_while_no_worker_has_relayed_the_warning(elbe):
    warning = elbe.L1.warns(km=920.6)
    tab = Tab.continuing(elbe.L1, warning, "all_clear").fill(ground="danger_over").to_review()
    assert "Nothing was sent" in tab.press("Send").text
    assert "Relayed at once" in tab.text
    assert tab.send().kind == "all_clear"


@pytest.mark.rule("RH10")
def test_an_all_clear_on_a_shared_stretch_names_who_agreed(rhine):
    tab = Tab.continuing(rhine.R4, rhine.R4.warns(km=500, bank="right"), "all_clear")
    assert "You share your stretch with R5" in tab.text
    assert tab.fill(ground="moved_on", agreed_with="R5").send().report["agreed_with"] == "R5"


@pytest.mark.rule("EL14")
def test_an_elbe_exercise_has_an_all_clear_only_if_its_scenario_asks(elbe):
    tab = Tab.continuing(elbe.E2, elbe.E2.warns(km=327, exercise=True), "all_clear")
    assert list(tab.fill(ground="danger_over").to_review().errors) == ["scenario_has_all_clear"]
    assert tab.fill(scenario_has_all_clear="on").send().kind == "all_clear"


@pytest.mark.rule("RH5")
def test_a_search_is_answered_and_ended(rhine):
    search = rhine.R6.sends("search", km=700)
    tab = Tab.continuing(rhine.R5, search, "search_reply", answering=True)
    answer = tab.fill(source_found="false").send()
    assert (addressed(answer), answer.in_reply_to) == ("R6", search)
    again = Tab.continuing(rhine.R6, search, "search").to_review()
    assert again.text.count("looks for the source") == 4  # R1 to R4, and no longer R5
    end = Tab.continuing(rhine.R6, search, "search_end").fill(remarks="Not found").send()
    assert not end.incident.is_open


@pytest.mark.rule("DA8")
def test_a_request_is_passed_upstream(danube):
    request = danube.PIAC_SK.sends("search", km=1869)
    danube.settle()
    Tab.continuing(danube.PIAC_AT, request, "search").send()
    danube.expect(mail_to="PIAC-DE ICPDR", search_passed_up_notice_to="PIAC-SK")


@pytest.mark.rule("EL11")
def test_a_question_gets_its_reply(elbe):
    warning = elbe.E2.warns(km=327)
    question = Tab.continuing(elbe.E3, warning, "note").fill(remarks="How much?").send()
    tab = Tab.continuing(elbe.E2, question, "reply", answering=True)
    assert "How much?" in tab.text
    assert addressed(tab.fill(remarks="Two tonnes").send()) == "E3"


@pytest.mark.rule("EL20")
def test_an_institute_files_all_eleven_profiles(elbe):
    warning = elbe.L1.warns(km=920.6)
    institute = next(code for code, c in elbe.plan.centres.items() if c.serves == "L1")
    tab = Tab.continuing(elbe[institute], warning, "model_results")
    assert "Fill in at least one row" in tab.to_review().text
    tab.fill({f"profiles.{n}.start_at": f"{11 + n}.03.2026 12:00" for n in range(11)})
    profiles = tab.send().report["profiles"]
    assert [len(profiles), profiles[-1]["name"]] == [11, "Geesthacht"]


def test_an_act_that_is_not_allowed_is_refused_before_its_form(rhine):
    warning = rhine.R4.warns(km=500)
    for code, kind, reason in [
        ("R5", "all_clear", "Ask R4 Wiesbaden"),
        ("R5", "search_reply", "Send a note instead"),
        ("R5", "threshold", "Your plan does not have this kind"),
        ("S", "warning", "does not send this kind"),
    ]:
        tab = Tab.continuing(rhine[code], warning, kind)
        assert tab.status == 409
        assert reason in tab.text
        assert "Write a note" in tab.text


def test_a_draft_whose_incident_has_closed_still_shows_what_was_typed(rhine):
    warning = rhine.R4.warns(km=500)
    tab = Tab.continuing(rhine.R4, warning, "warning").fill(remarks="A second leak").to_review()
    rhine.R4.clears(warning, "danger_over")
    tab.press("Send")
    assert "If there is new danger, file a new report" in tab.text
    assert "A second leak" in tab.text


def test_what_a_centre_may_not_see_cannot_be_continued(rhine):
    warning, other = rhine.R6.warns(km=700), rhine.R6.warns(km=800)
    assert Tab.continuing(rhine.R1, warning, "note").status == 404
    assert Tab.continuing(rhine.R7, warning, "gossip").status == 404
    for answered in (other.pk, "x", "9" * 30):
        url = f"/incidents/{warning.incident_id}/file/reply/?in_reply_to={answered}"
        assert Tab(rhine.R7, url).status == 404
