"""Reading the warnings of others, from files and feeds."""

import json
from datetime import UTC, datetime, timedelta, timezone
from random import Random

import pytest
from django.core.exceptions import ValidationError
from django.core.management import CommandError, call_command
from hypothesis import example, given, settings
from hypothesis import strategies as st
from shapely.geometry import shape

from civil_protection.public_warning import tasks
from civil_protection.public_warning.cap import alert as cap
from civil_protection.public_warning.cap.writing import write_alert
from civil_protection.public_warning.foreign.importing import import_cap
from civil_protection.public_warning.foreign.in_force import in_force
from civil_protection.public_warning.models import Feed, ForeignWarning
from tests.public_warning.land import SAMPLES, box, read_alert
from tests.stand_ins.files import Files

NOW = datetime(2026, 3, 10, 8, 0, tzinfo=UTC)
SEEDED = settings(derandomize=True, database=None, deadline=None, max_examples=60)


def xml(identifier="a", kind="Alert", references="", *, status="Actual", area="", headline="Sturm"):
    return f"""<alert xmlns="urn:oasis:names:tc:emergency:cap:1.1">
      <sender>office@weather.example</sender><identifier>{identifier}</identifier>
      <sent>2026-03-10T08:00:00+01:00</sent><status>{status}</status><msgType>{kind}</msgType>
      <references>{references}</references>
      <info><category>Met</category><severity>Severe</severity><headline>{headline}</headline>
        <expires>2026-03-10T12:00:00+01:00</expires><area>{area}</area></info>
    </alert>"""


def load(text):
    return import_cap(text.encode(), now=NOW)


def standing(now=NOW, **where):
    return sorted(warning.identifier for warning in in_force(now, **where))


@pytest.mark.skipif(not SAMPLES.exists(), reason="../shared/samples/cap is absent.")
@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("2025-level1-cancel-multilingual.json", ["Cancel", "Extreme"]),
        ("cap11-A2-thunderstorm.xml", ["Alert", "Severe"]),
        ("cap12-A2-thunderstorm.xml", ["Alert", "Severe"]),
        ("darc-test-delivery.xml", ["Alert", "Minor"]),
        ("rs-serbia.xml", ["Update", "Moderate"]),
        ("update-thunderstorm.xml", ["Update", "Moderate"]),
    ],
)
def test_published_files_are_read(db, name, expected):
    result = import_cap((SAMPLES / name).read_bytes(), now=NOW).as_json()
    assert [result["msg_type"], result["severity"]] == expected
    assert result["has_outline"] or result["regional_keys"]
    assert "<br" not in result["description"]


def test_the_command_prints_caps_own_values_and_stores_once(db, tmp_path, capsys):
    (path := tmp_path / "a.xml").write_text(xml())
    for options, is_new in [(["--dry-run"], True), ([], True), ([], False)]:
        call_command("import_cap", str(path), "--json", *options)
        result = json.loads(capsys.readouterr().out)
        assert [result[k] for k in ("identifier", "msg_type", "severity", "new")] == [
            "a",
            "Alert",
            "Severe",
            is_new,
        ]
    path.write_text("<html/>")
    with pytest.raises(CommandError, match="no CAP message"):
        call_command("import_cap", str(path))


@pytest.mark.parametrize(
    ("encoding", "words"),
    [
        ("iso-8859-2", "Povodeň"),
        ("windows-1251", "Буря"),
        ("shift_jis", "大雨"),
        ("utf-16", "Bö"),
        ("utf-16-be", "Bö"),
        ("utf-32", "Bö"),
    ],
)
def test_any_declared_encoding_is_read(encoding, words):
    content = f'<?xml version="1.0" encoding="{encoding}"?>{xml(headline=words)}'.encode(encoding)
    assert read_alert(content).alert.infos[0].headline == words


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (
            b'<!DOCTYPE a [<!ENTITY b "ha"><!ENTITY c "&b;&b;">]><alert>&c;</alert>',
            "declares entities",
        ),
        (b"<" * (8 * 1024 * 1024 + 1), "larger than 8 MB"),
        (b"<a>" * 400_001, "more than 400000 tags"),
        (b"[" * 100_000, "nested too deeply"),
        (b"", "empty"),
        (xml().encode()[:200], "not well-formed"),
        (xml(headline="Bö").encode("latin-1"), "Line 5 is not in utf-8"),
        (b'<?xml version="1.0" encoding="rot13"?><a/>', "unknown"),
        (xml(status="Real").encode(), "must be one of Actual"),
        (xml(identifier="").encode(), "“identifier” is missing"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_refused_with_its_cause(content, cause):
    with pytest.raises(ValidationError, match=cause):
        read_alert(content)


@pytest.mark.parametrize(
    "references",
    [
        "office@weather.example,a,2026-03-10T08:00:00+01:00",
        "office@weather.example, mow.a, soon",
        "a",
        "x,y,2026-03-10T07:00:00Z,office@weather.example,a",
    ],
)
def test_an_update_supersedes_even_if_it_comes_first(db, references):
    load(xml("b", "Update", references))
    load(xml("a"))
    assert standing() == ["b"]
    load(xml("t", "Cancel", "b", status="Test"))
    load(xml("o", "Cancel", "another@weather.example,b"))
    assert (standing(), standing(NOW + timedelta(hours=3))) == (["b"], [])
    load(xml("c", "Cancel", "b"))
    assert standing() == []


def test_warnings_are_found_by_regional_key_or_by_outline(db):
    geocode = "<geocode><valueName>{}</valueName><value>{}</value></geocode>".format
    load(xml("state", area=geocode("SHN", "070000000000")))
    load(xml("town", area=geocode("WARNCELLID", "807399001")))
    load(xml("drawn", area="<polygon>49,7 49,8 50,8</polygon>"))
    load(xml("round", area="<circle>52,13 10</circle>"))
    assert standing(keys=["07399"]) == standing(keys=["073995001001"]) == ["state", "town"]
    assert standing(keys=["07399002"]) == ["state"]
    assert standing(keys=["08"]) == []
    assert standing(outline=box(7.8, 49.1, 7.9, 49.2)) == ["drawn"]
    assert standing(outline=box(13.1, 52, 13.2, 52.1)) == ["round"]


def test_a_crossed_outline_is_mended_and_a_scribble_counts_as_all_that_it_spans(db):
    dice = Random(1)
    scribble = " ".join(f"{52 + dice.random()},{13 + dice.random()}" for _ in range(150))
    load(xml("scribble", area=f"<polygon>52,13 52,14 53,14 53,13 {scribble}</polygon>"))
    load(xml("bow", area="<polygon>49,7 50,8 49,8 50,7</polygon>"))
    areas = {each.identifier: shape(each.outline).area for each in ForeignWarning.objects.all()}
    assert areas == {"scribble": 1, "bow": 0.5}


@pytest.fixture
def server(db, clock):
    with Files() as files:
        yield files


def test_a_feed_is_polled_and_one_bad_entry_keeps_no_other_out(server, settings, clock):
    with Files() as elsewhere:
        links = ["missing.xml", f"{elsewhere.url}/a.xml", "a.xml"]
        entries = "".join(
            f'<entry><link href="page"/><link type="application/cap+xml" href="{link}"/></entry>'
            for link in links
        )
        server.files = {
            "/feed": f'<feed xmlns="http://www.w3.org/2005/Atom">{entries}</feed>',
            "/a.xml": xml(),
        }
        settings.CAP_FEEDS = [f"{server.url}/feed"]
        tasks.poll_feeds()
        tasks.poll_feeds()
        assert standing() == ["a"]
        assert "HTTP 404" in Feed.objects.get().problem
        assert "not on the server of a feed" in Feed.objects.get().problem

        server.files["/missing.xml"] = xml("b", "Cancel", "a")
        clock.advance(minutes=1)
        tasks.poll_feeds()
        assert standing() == []
        assert server.asked == ["/feed", "/missing.xml", "/a.xml", "/feed", "/missing.xml"]
        assert elsewhere.asked == []


def test_rss_and_the_portals_lists_are_followed_and_a_bad_feed_shows(server, settings):
    def portal(identifier):
        return {
            "identifier": identifier,
            "sender": "DE-XX",
            "sent": "2026-03-10T08:00:00+01:00",
            "status": "Actual",
            "msgType": "Alert",
        }

    server.files = {
        "/rss": f"<rss><channel><item><link>{server.url}/a.xml</link></item></channel></rss>",
        "/a.xml": xml(),
        "/api/mowas/mapData.json": json.dumps([{"id": "mow.b", "version": 1}]),
        "/api/warnings/mow.b.json": json.dumps(portal("mow.b")),
        "/all.json": json.dumps([portal("c"), portal("d")]),
        "/huge": " " * 9_000_000,
        "/long": json.dumps([{"id": n} for n in range(5001)]),
        "/page": "<html/>",
    }
    settings.CAP_FEEDS = [
        server.url + path
        for path in ("/huge", "/long", "/page", "/rss", "/api/mowas/mapData.json", "/all.json")
    ]
    tasks.poll_feeds()
    assert standing() == ["a", "c", "d", "mow.b"]
    assert [feed.problem for feed in Feed.objects.filter(read_at=None)] == [
        "This is larger than 8 MB.",
        "This feed has more than 5000 entries.",
        "This is neither a feed nor a CAP message.",
    ]


words = st.text("abcÄß雨<>\"' 0.,", max_size=20).map(
    lambda text: " ".join(text.replace("<", "< ").split())
)
names = st.text("abc.-@0", min_size=1, max_size=9)
zones = st.integers(-48, 56).map(lambda quarters: timezone(timedelta(minutes=15 * quarters)))
moments = st.builds(datetime.fromtimestamp, st.integers(0, 2**32), zones)
corners = st.tuples(st.integers(-1440, 1440), st.integers(-720, 720)).map(
    lambda p: (p[0] / 8, p[1] / 8)
)


def few(strategy, least=0):
    return st.lists(strategy, min_size=least, max_size=least + 2, unique=True).map(tuple)


areas = st.builds(
    cap.Area, words, polygons=few(few(corners, 3)), geocodes=few(st.tuples(names, names))
)
infos = st.builds(
    cap.Info,
    severity=st.sampled_from(cap.SEVERITIES),
    headline=words,
    expires=st.none() | moments,
    areas=few(areas),
)
alerts = st.builds(
    cap.Alert,
    identifier=names,
    sender=names,
    sent=moments,
    status=st.sampled_from(cap.STATUSES),
    msg_type=st.sampled_from(cap.MESSAGE_TYPES),
    references=few(st.builds(cap.Reference, names, names, moments)),
    infos=few(infos),
)


@pytest.mark.django_db
@SEEDED
@given(alerts, st.sampled_from(["UTF-8", "UTF-16", "GB18030"]))
def test_whatever_is_written_reads_back_the_same_and_can_be_stored(alert, encoding):
    content = write_alert(alert).replace("UTF-8", encoding, 1).encode(encoding)
    assert read_alert(content) == (alert, [])
    assert import_cap(content, now=NOW, dry_run=True).as_json()["identifier"] == alert.identifier


anything = st.recursive(
    st.none()
    | st.floats()
    | st.text(max_size=9)
    | st.sampled_from(["nan,1 2,2 3,1", "0,0 1e9", "9999-12-31T23:59-12:00"]),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(
            st.sampled_from(
                ["area", "polygon", "circle", "geocode", "value", "expires", "headline"]
            ),
            inner,
            max_size=3,
        )
    ),
    max_leaves=8,
)


@pytest.mark.django_db
@SEEDED
@given(anything, anything)
@example({"headline": "\ud800\x00&#" + "9" * 5000}, None)
def test_nonsense_in_the_details_never_loses_a_message(info, references):
    head = {
        "identifier": "a",
        "sender": "s",
        "sent": NOW.isoformat(),
        "status": "Actual",
        "msgType": "Update",
    }
    content = json.dumps(head | {"info": info, "references": references}).encode()
    assert import_cap(content, now=NOW, dry_run=True).as_json()["new"]


@pytest.mark.django_db
@SEEDED
@given(st.integers(0, 500), st.integers(0, 9), st.binary(max_size=6))
def test_a_damaged_file_is_stored_or_refused_and_never_crashes(at, lost, noise):
    whole = xml(area="<polygon>49,7 49,8 50,8</polygon>").encode()
    ForeignWarning.objects.all().delete()
    try:
        stored = len(import_cap(whole[:at] + noise + whole[at + lost :], now=NOW).messages)
    except ValidationError:
        stored = 0
    assert ForeignWarning.objects.count() == stored
