import io

import pypdf

from tests.public_warning.land import EAST, STATE, WEST, box

API = "/api/v1/public-warnings/"


def post(desk, path, body=None, expect=200):
    response = desk.api.post(f"{API}{path}", body or {}, format="json")
    assert response.status_code == expect, response.text
    return response.json()


def test_a_warning_goes_the_whole_way_through_the_api(land):
    district, full = land.DISTRICT, land.FULL
    assert [area["key"] for area in district.api.get(f"{API}areas/").json()["results"]] == [
        STATE,
        WEST,
        EAST,
    ]
    assert district.api.get(f"{API}functions/").json()["count"] == 7

    draft = post(
        district,
        "",
        {"template": "flood", "expires": "2026-03-09T10:00Z"} | district.decision(),
        201,
    )
    one, code = f"{draft['id']}/", district.code
    assert list(draft["problems"]) == ["expires"]
    assert "in the past" in post(district, f"{one}send/", {"code": code}, 400)["expires"][0]
    assert full.api.get(f"{API}{one}").status_code == 404
    mended = {"expires": "", "polygon": box(7.1, 49.1, 7.2, 49.2), "area_name": "The bank"}
    assert district.api.patch(f"{API}{one}", mended, format="json").json()["problems"] == {}
    assert post(district, f"{one}send/", {"code": code})["state"] == "proposed"  # still unused

    post(district, f"{one}release/", {"code": district.code}, 403)
    assert post(full, f"{one}return/", {"reason": "Why?"})["return_reason"] == "Why?"
    post(district, f"{one}send/", {"code": district.code})
    sent = post(full, f"{one}release/", {"code": full.code, "revision": 3})
    assert sent["issue"]["area_name"] == "The bank, West district"

    (received,) = land.river.APP.api.get(f"{API}received/").json()["results"]
    assert received["cap"] == district.api.get(f"{API}{one}cap.xml").text
    post(land.river.TV, f"received/{received['id']}/acknowledge/", expect=404)
    assert post(land.river.APP, f"received/{received['id']}/acknowledge/")["acknowledged_at"]

    all_clear = post(full, f"{one}all-clear/", full.decision(), 201)
    assert not post(full, f"{all_clear['id']}/send/", {"code": full.code})["is_open"]
    events = [entry["event"] for entry in district.api.get(f"{API}{one}log/").json()["results"]]
    assert events[-5:] == ["released", "sent", "acknowledged", "decided", "sent"]


def test_bad_requests_name_their_field(land):
    for body, field in [
        ({}, "category"),
        ({"template": "none"}, "template"),
        ({"category": "flood", "levle": 1}, "levle"),
        ({"category": "flood", "polygon": [1]}, "polygon"),
        ({"category": "flood", "texts": {"xx": {}}}, "texts"),
    ]:
        assert list(post(land.DISTRICT, "", body, 400)) == [field]
    post(land.river.R5, "", {"category": "flood"}, 403)
    post(
        land.DISTRICT,
        "",
        {"category": "flood", "incident": land.river.R4.warns(km=500, bank="right").incident_id},
        404,
    )
    assert land.DISTRICT.api.get(API).json()["results"] == []


def test_the_sheet_says_what_it_is_and_its_hand_over_is_logged(land):
    draft = land.DISTRICT.drafts()
    assert land.DISTRICT.api.get(f"{API}{draft.pk}/sheet.pdf").status_code == 400
    land.DISTRICT.sends(draft)
    paper = b"".join(land.DISTRICT.api.get(f"{API}{draft.pk}/sheet.pdf").streaming_content)
    text = " ".join(
        " ".join(page.extract_text() for page in pypdf.PdfReader(io.BytesIO(paper)).pages).split()
    )
    for words in (
        "no connection to MoWaS",
        "No full station has released it",
        WEST,
        "Drink geen kraanwater",
    ):
        assert words in text
    post(land.DISTRICT, f"{draft.pk}/hand-over/", {"to": "State centre", "manner": "written"})
    assert (
        land.DISTRICT.log(draft)[-1]
        == "The warning was handed to the MoWaS station State centre, in writing."
    )
