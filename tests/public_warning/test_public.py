"""The page and the feed for everybody."""

from xml.etree import ElementTree

from django.test import Client

FEED, PAGE = "/cap/feed.atom", "/warnings/"


def entries():
    feed = ElementTree.fromstring(Client().get(FEED).content)
    return {
        entry.findtext("{*}title"): entry.find("{*}link").get("href")
        for entry in feed.findall("{*}entry")
    }


def titled(headline):
    return {"texts": {"de": {"headline": headline, "description": "Text"}}}


def test_only_what_is_real_and_in_force_or_just_lifted_shows(land, clock):
    full = land.FULL
    full.drafts(**titled("Entwurf"))
    land.DISTRICT.sends(land.DISTRICT.drafts(**titled("Vorlage")))
    unreal = [
        full.sends(full.drafts(mode=mode, **titled("Unecht"))) for mode in ("exercise", "test")
    ]
    assert entries() == {}
    assert "No warning is in force" in Client().get(PAGE).text
    assert [Client().get(b.issue.get_absolute_url()).status_code for b in unreal] == [404, 404]

    full.sends(full.drafts(level=1, expires="10:00", **titled("Kurz")))
    first = full.sends(full.drafts(**titled("Erste")))
    assert list(entries()) == ["Kurz", "Erste"]
    file = Client().get(entries()["Erste"])
    assert (file.text, file["Content-Type"]) == (
        first.issue.cap,
        "application/cap+xml; charset=utf-8",
    )

    full.sends(full.follows(first, **titled("Zweite")))
    clock.advance(hours=1)
    assert list(entries()) == ["Zweite"]
    full.sends(full.follows(first, "all_clear"))
    assert list(entries()) == ["Entwarnung: Zweite"]
    assert "Entwarnung: Zweite" in Client().get(PAGE).text
    clock.advance(hours=6)
    assert entries() == {}
    assert Client().get(first.issue.get_absolute_url()).status_code == 200


def test_a_crowd_costs_two_queries_each_and_can_be_served_by_a_cache(
    land, clock, django_assert_num_queries
):
    warning = land.FULL.sends(land.FULL.drafts(expires="10:00"))
    assert "Last-Modified" not in Client().get(FEED)  # another may follow within this second
    clock.advance(minutes=1)
    tags = {}
    for path in (FEED, PAGE):
        first = land.FULL.browser.get(path)
        assert first["Cache-Control"] == "public, max-age=15"
        assert ("Cookie" in first["Vary"]) == (path == PAGE)  # for its chosen language
        assert not first.cookies
        with django_assert_num_queries(2):
            assert Client().get(path).content == first.content
        tags[path] = [
            {"If-None-Match": first["ETag"]},
            {"If-Modified-Since": first["Last-Modified"]},
        ]

    def answers():
        return {Client().get(path, headers=ask).status_code for path in tags for ask in tags[path]}

    assert answers() == {304}
    clock.move_to(warning.issue.expires_at)
    assert answers() == {200}
    clock.advance(minutes=1)
    assert answers() == {200}


def test_a_visitor_reads_their_own_language_first_and_can_change_it(land):
    land.FULL.sends(land.FULL.drafts())
    french, dutch = (
        Client().get(PAGE, headers={"Accept-Language": code}).text for code in ("fr", "nl")
    )
    assert french.index("eau potable") < french.index("Drinkwater")
    assert dutch.index("Drinkwater") < dutch.index("eau potable")
    assert f'name="next" value="{PAGE}"' in french
