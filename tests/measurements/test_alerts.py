from functools import partial

import pytest
from django.core.exceptions import PermissionDenied
from django.utils import timezone

from messaging.measurements import alerts, intake
from messaging.measurements.models import Batch, Episode, Station, Value
from messaging.models import Message
from tests.channels import wires
from tests.filing.tab import Tab
from tests.measurements.deliveries import measures
from tests.messaging.test_races import at_once
from tests.stand_ins.twilio import Twilio
from tests.timeline import addressed


@pytest.mark.rule("RH17")
def test_one_value_alerts_the_stations_centre_until_it_acknowledges(rhine, clock):
    measures(rhine.R6, 0.1, hours_ago=2)
    measures(rhine.R6, 3, hours_ago=1)
    rhine.expect()
    [episode] = measures(rhine.R6, 4.2).alerts  # the day's mean is still within the limit
    rhine.expect(measurement_notice_to="R5")
    mail = rhine.R5.mails[-1]
    assert "4.2 µg/l" in mail.text
    assert episode.get_absolute_url() in mail.text

    clock.advance(minutes=59)
    rhine.expect()
    for _ in range(2):
        clock.advance(minutes=61)
        rhine.expect(measurement_notice_to="R5")
    alerts.acknowledge(episode, by=rhine.R5.person, now=timezone.now())
    clock.advance(hours=5)
    rhine.expect()
    assert not Message.objects.exists()


def test_a_repeat_also_goes_by_fax_text_and_telephone(rhine, clock, settings):
    with Twilio() as twilio:
        settings.TWILIO, settings.FAX_GATEWAY = twilio.account, wires.GATEWAY
        wires.connect(wires.listen(rhine, twilio), "R5", "fax sms")
        measures(rhine.R5, 4.2)
        rhine.expect(measurement_notice_to="R5")
        clock.advance(minutes=61)
        rhine.expect(measurement_notice_to="R5", fax_to="R5", sms_to="R5", call_to="R5")
    assert "Worms: Cadmium 4.2" in twilio.texts[0]["Body"]
    assert "Worms: Cadmium 4.2" in twilio.calls[0]["Twiml"]


@pytest.mark.django_db(transaction=True)
def test_deliveries_at_the_same_moment_raise_one_alert(rhine):
    at_once(*(partial(measures, rhine.R5, value) for value in (4, 4, 5, 6)))
    assert Episode.objects.get().worst_text == "6 µg/l"
    rhine.expect(measurement_notice_to="R5")


def test_an_episode_alerts_once_and_the_next_one_again(rhine, clock):
    opened = []
    for value in [4, 9, 2, 3.5, 1, 1, 1, 5]:  # one an hour
        opened.append(len(measures(rhine.R5, value).alerts))
        clock.advance(hours=1)
    assert opened == [1, 0, 0, 0, 0, 0, 0, 1]
    second, first = Episode.objects.all()
    assert (first.worst_text, second.worst_text) == ("9 µg/l", "5 µg/l")
    assert (first.ended_at - first.started_at).total_seconds() == 6 * 3600


def test_neither_a_repeat_nor_a_late_value_alerts_again(rhine):
    for hours_ago in (0, 0, 1):
        measures(rhine.R5, 4, hours_ago=hours_ago)
    rhine.expect(measurement_notice_to="R5")


def test_an_episode_that_outlasts_the_window_is_still_one(rhine, clock):
    for _ in range(8):
        measures(rhine.R5, 4)
        clock.advance(days=1)
    assert Episode.objects.count() == 1


def test_a_value_after_days_of_silence_alerts_again(rhine, clock):
    measures(rhine.R5, 4)
    clock.advance(days=3, hours=1)
    assert len(measures(rhine.R5, 4).alerts) == 1


def test_each_station_and_parameter_has_its_own_episode(rhine):
    measures(rhine.R5, 4)
    measures(rhine.R5, 4, parameter="oxygen", unit="mg/l")
    measures(rhine.R5, 4, station="Lobith")
    rhine.expect(measurement_notice_to="R5 R5 R6")


def test_an_old_value_is_listed_and_alerts_nobody(rhine):
    [exceedance] = measures(rhine.R5, 40, hours_ago=48.1).exceedances
    assert str(exceedance).endswith("Cadmium 40 µg/l (limit > 3 µg/l). Old: no alert.")
    measures(rhine.R5, 1)
    rhine.expect()
    measures(rhine.R5, 40, hours_ago=47.9)
    rhine.expect(measurement_notice_to="R5")


def test_a_coarse_detection_limit_alerts_nobody(rhine):
    assert measures(rhine.R5, "<10").exceedances == []
    rhine.expect()


@pytest.mark.rule("EL18")
@pytest.mark.parametrize(("station", "centre"), [("Hřensko", "E1"), ("Decin", "L1")])
def test_on_the_elbe_a_person_sends_the_prepared_threshold_message(elbe, clock, station, centre):
    [episode] = measures(elbe.E1, "2,6", station=station, parameter="HCB", unit="mg/kg").alerts
    elbe.expect(measurement_notice_to=centre)
    message = Tab(elbe[centre]).open(episode.draft.get_absolute_url()).send()
    assert (message.kind, message.sender.code) == ("threshold", centre)
    assert (message.report["station"], message.report["thresholds"]) == (
        episode.station.code,
        ["hcb"],
    )
    assert addressed(message)
    clock.advance(minutes=61)
    alerts.repeat(episode, now=timezone.now())
    assert (episode.repeats, episode.repeat_at) == (0, None)


def test_the_draft_of_each_rhine_station_can_be_sent_as_it_is(rhine):
    for station in ("weil", "karlsruhe", "worms", "bad-honnef", "flehe", "bimmen"):
        [episode] = measures(rhine.R5, 4.125, station=station).alerts
        message = Tab(rhine[episode.centre.code]).open(episode.draft.get_absolute_url()).send()
        assert (message.kind, message.report["km"]) == ("information", episode.station.km)
        assert message.report["substances"][0]["concentration_measured"] == 4.125


def test_only_its_centre_or_the_secretariat_acknowledges_and_the_first_counts(rhine, elbe):
    [episode] = measures(rhine.R5, 4).alerts
    for stranger in (rhine.R6, elbe.IKSE):
        with pytest.raises(PermissionDenied):
            alerts.acknowledge(episode, by=stranger.person, now=timezone.now())
    for desk in (rhine.S, rhine.R5):
        alerts.acknowledge(episode, by=desk.person, now=timezone.now())
    assert Episode.objects.get().acknowledged_by == rhine.S.person


def test_taking_values_back_does_not_silence_their_alert(rhine, clock):
    measures(rhine.R6, 4)
    rhine.settle()
    intake.take_back(Batch.objects.get(), by=rhine.R6.person)
    clock.advance(minutes=61)
    rhine.expect(measurement_notice_to="R5")


def test_an_alert_on_a_value_that_was_taken_back_does_not_cover_the_true_one(rhine):
    def corrected(wrong, value):
        intake.take_back(Batch.objects.get(pk=wrong.batch), by=rhine.R5.person)
        return measures(rhine.R5, value)

    wrong = measures(rhine.R5, 4000)
    alerts.acknowledge(*wrong.alerts, by=rhine.R5.person, now=timezone.now())
    true = corrected(wrong, 40)
    assert [episode.worst_text for episode in true.alerts] == ["40 µg/l"]
    assert corrected(true, 40).alerts == []


def test_a_station_that_changes_hands_in_an_episode_alerts_its_new_centre(rhine):
    measures(rhine.R5, 4, hours_ago=2)
    rhine.expect(measurement_notice_to="R5")
    Station.objects.filter(code="worms").update(centre=rhine.R4.centre, follows_plan=False)
    for hours_ago in (1, 0):
        measures(rhine.R5, 4, hours_ago=hours_ago)
    rhine.expect(measurement_notice_to="R4")


def test_no_value_counts_without_its_alert_and_delivering_again_raises_it(rhine, monkeypatch):
    with monkeypatch.context() as broken:
        broken.setattr(alerts.letters, "post_alert", lambda *args, **kwargs: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            measures(rhine.R5, 4)
    assert not Value.objects.filter(batch__is_in_force=True).exists()
    assert measures(rhine.R5, 4).new == 1
    rhine.expect(measurement_notice_to="R5")
