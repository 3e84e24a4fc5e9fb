from datetime import UTC, datetime

from messaging.pages.views import incidents
from tests.pages.reading import opens


def found(desk, **query):
    seen = opens(desk, "/incidents/", **query)
    assert seen.all("field-error") == []
    return " ".join(a.text for a in seen.main.iter("a") if a.get("id", "").startswith("incident-"))


def test_incidents_are_found_by_words_and_by_each_filter(rhine, clock):
    benzene = {"name": "Benzène", "cas": "71-43-2"}
    rhine.R6.warns(title="A", km=688, place="Köln-Deutz", substances=[benzene])
    clock.move_to(datetime(2026, 3, 11, 23, 30, tzinfo=UTC))  # the 12th on the Rhine
    oil = rhine.R5.informs(title="B", river="mosel", place="Trier", remarks="No benzene, 100 %")
    rhine.R5.sends("note", oil, remarks="Die Straße ist gesperrt.")
    clock.advance(days=2)
    rhine.R1.clears(rhine.R1.warns(title="C", km=159, exercise=True), "danger_over")

    for query, titles in [
        ({}, "C B A"),
        ({"q": "koln"}, "A"),
        ({"q": "KOELN deutz"}, "A"),
        ({"q": "Köln Trier"}, ""),
        ({"q": "benzene"}, "B A"),
        ({"q": "trier strasse"}, "B"),
        ({"q": "Mosel"}, "B"),
        ({"q": "2026/R6/1"}, "A"),
        ({"substance": "benzen"}, "A"),
        ({"substance": "71-43-2"}, "A"),
        ({"river": "mosel"}, "B"),
        ({"centre": "R2"}, "C"),
        ({"centre": "R5"}, "C B"),
        ({"kind": "warning"}, "C A"),
        ({"kind": "warning", "exercise": "no"}, "A"),
        ({"since": "12.3.2026", "until": "2026-03-12"}, "B"),
        ({"until": "11.03.2026"}, "A"),
        ({"state": "closed"}, "C"),
    ]:
        assert found(rhine.S, **query) == titles, query
    assert found(rhine.R2) == "C"
    assert found(rhine.R2, q="koln") == ""


def test_a_message_is_found_although_it_came_after_the_last_search(elbe):
    assert found(elbe.E1, q="decin") == ""
    elbe.L1.warns(title="A", km=741, place="Děčín")
    assert found(elbe.E1, q="decin") == found(elbe.E1, q="Labe") == "A"


def test_a_search_that_cannot_be_read_says_why(rhine):
    rhine.R5.warns(km=600)
    for query, error in [
        ({"since": "yesterday"}, "is not a date"),
        ({"since": "2.1.2026", "until": "1.1.2026"}, "lies before"),
        ({"q": "%"}, "one to 10 words"),
        ({"q": "a b c d e f g h i j k"}, "one to 10 words"),
        ({"q": "x" * 201}, "at most 200"),
        ({"q": "a\x00"}, "Null characters"),
        ({"centre": "E1"}, "valid choice"),
    ]:
        seen = opens(rhine.R5, "/incidents/", **query)
        assert error in seen.all("field-error")[0]
        assert seen.all("rows") == []
    for day in ("31.12.9999", "01.01.0001"):
        assert opens(rhine.R5, "/incidents/", since=day, until=day).all("rows") == []


def test_the_next_page_keeps_the_search(rhine, monkeypatch):
    monkeypatch.setattr(incidents, "PAGE_SIZE", 1)
    for title in ("Oil", "Foam", "More oil"):
        rhine.R5.warns(title=title, km=600)
    older = opens(rhine.R5, "/incidents/", q="oil").links["Older"]
    assert "Oil" in opens(rhine.R5, f"/incidents/{older}").links
