"""These pages are polled every few seconds, so their queries must not grow with the work."""

from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from messaging import diary, relay


def queries(desks, paths):
    counts = {}
    for desk in desks:
        browser = desk.browser
        for path in paths:
            browser.get(path)  # fills the caches and the search index
            with CaptureQueriesContext(connection) as captured:
                assert browser.get(path).status_code == 200
            counts[desk.centre.code, path] = len(captured)
    return counts


def test_more_incidents_take_no_more_queries(danube, clock):
    def one_of_each():
        danube.PIAC_HU.warns(km=1600)
        danube.PIAC_AT.warns(km=1915)
        danube.PIAC_HU.confirms(danube.PIAC_AT.warns(km=1915))
        danube.PIAC_RS.sends("search", km=1300)
        clock.advance(hours=4)
        return queries([danube.PIAC_HU, danube.ICPDR], ["/", "/incidents/", "/incidents/?q=danube"])

    assert one_of_each() == one_of_each()


def test_more_messages_take_no_more_queries(elbe, clock):
    warning = elbe.L1.warns(km=920.6)
    paths = [reverse(name, args=[warning.incident_id]) for name in ("incident", "journal")]

    def one_of_each():
        follow_up = elbe.L1.warns(warning, remarks=f"Sample {warning.incident.messages.count()}")
        question = elbe.E1.sends("note", warning, remarks="How much?")
        elbe.L1.sends("reply", answering=question, remarks="Not known yet.")
        entry = elbe.E1.does(diary.add_entry, warning, topic="call", text="Rang L1.")
        diary.correct_entry(entry, text="Rang E2.", by=elbe.E1.person, now=entry.happened_at)
        for incident in relay.waiting():
            relay.catch_up(incident, now=entry.happened_at)
        elbe.E2.confirms(follow_up)
        clock.advance(hours=2)
        return queries([elbe.L1, elbe.E1], [*paths, "/"])

    assert one_of_each() == one_of_each()
