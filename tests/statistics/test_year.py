"""One year on the Rhine, with its figures worked out on paper.

| opened        | by | what                               | group     | index | messages in 2026  |
| 31.12.25 23:30| R4 | information, follow-up on 2 Jan    | (of 2025) |       | 1                 |
| 01.01. 00:30  | R6 | information, 100 kg benzene        | chemicals | 2.00  | 1                 |
| 10.03.        | R4 | warning, 12 m³ diesel, all-clear   | oil       | 3.08  | 2                 |
| 05.05.        | R6 | search, answered, then information | other     |       | 3                 |
| 06.05.        | R7 | search                             | other     |       | 1                 |
| 01.06.        | R6 | search and warning, 50 kg slurry   | other     | -0.30 | 1                 |

The diesel is confirmed after 10, 30 and 90 minutes, and the slurry never. An exercise and a
warning sent in error do not count.
"""

import csv
import html
import io
import re
from datetime import UTC, datetime

import openpyxl
import pypdf
import pytest
from django.core.exceptions import PermissionDenied
from django.utils import timezone

from messaging.statistics import correcting
from messaging.statistics.models import Case

API = "/api/v1/plans/rhine/statistics/"
FORMULA = "=SUM(A1:A9)"
# Each line's label, key, incidents and messages.
EXPECTED = {
    "kind": [
        ("warning", "warning", 2, 1),
        ("information", "information", 2, 3),
        ("search", "search", 1, 2),
        ("all-clear", "all_clear", 0, 1),
        ("answer to a search", "search_reply", 0, 1),
        ("search and warning", "search_and_warning", 0, 1),
    ],
    "month": [
        ("January", "1", 1, 2),
        ("March", "3", 1, 2),
        ("May", "5", 2, 4),
        ("June", "6", 1, 1),
    ],
    "centre": [("R4 ", "R4", 1, 3), ("R5 ", "R5", 0, 1), ("R6 ", "R6", 3, 4), ("R7 ", "R7", 1, 1)],
    "river": [("Rhine", "rhine", 5, 9)],
    "substance_group": [
        ("oil", "oil", 1, 2),
        ("chemicals", "chemicals", 1, 1),
        ("other", "other", 3, 6),
    ],
    "cause": [
        ("accident", "accident", 1, 2),
        ("raised concentration", "raised_concentration", 1, 1),
        ("not known", "unknown", 3, 6),
    ],
    "water_risk_index": [
        ("under 1", "0", 1, 1),
        ("2 to under 3", "2", 1, 1),
        ("3 to under 4", "3", 1, 2),
        ("amount not known", "unknown", 2, 5),
    ],
}
LINES = [line for lines in EXPECTED.values() for line in lines]


def spill(name, amount, unit):
    return [{"name": name, "amount": amount, "unit": unit}]


@pytest.fixture
def year(rhine, clock):
    def at(*moment):
        clock.move_to(datetime(*moment, tzinfo=UTC))

    at(2025, 12, 31, 22, 30)
    of_last_year = rhine.R4.informs(km=500, bank="right")
    at(2025, 12, 31, 23, 30)
    rhine.R6.informs(km=700, substances=spill("Benzol", 100, "kg"), event=["raised_concentration"])
    at(2026, 1, 2, 9)
    rhine.R4.informs(of_last_year, remarks="Less now.")

    at(2026, 3, 10, 8)
    diesel = rhine.R4.warns(
        km=500,
        bank="right",
        title=FORMULA,
        substances=spill("Diesel", 12, "m3"),
        event=["accident"],
    )
    for minutes, desk in ((10, rhine.R5), (20, rhine.R6), (60, rhine.R7)):
        clock.advance(minutes=minutes)
        desk.confirms(diesel)
    rhine.R4.clears(diesel, "danger_over")
    rhine.R4.warns(km=500, bank="right", exercise=True)
    rhine.R4.clears(rhine.R4.warns(km=490, bank="right"), "sent_in_error")

    at(2026, 5, 5, 8)
    search = rhine.R6.sends("search", km=700)
    rhine.R5.sends("search_reply", search, source_found=False)
    rhine.R6.informs(search, remarks="It is fading.")
    at(2026, 5, 6, 8)
    rhine.R7.sends("search", km=900)
    at(2026, 6, 1, 8)
    rhine.R6.sends("search_and_warning", km=800, substances=spill("Slurry", 50, "kg"))
    clock.advance(hours=2)
    return diesel


def content(response):
    assert response.status_code == 200
    return b"".join(response.streaming_content)


def plain(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", markup)).split())


def has_line(text, label, incidents, messages):
    return re.search(rf"(?i)(^|[\s\d]){label}\D*? {incidents} {messages}\b", text)


@pytest.mark.rule("EL21")
def test_page_api_and_files_agree_with_the_figures_on_paper(rhine, year):
    api = rhine.S.api
    got = api.get(f"{API}2026/").json()
    assert (got["incidents"], got["searches"], got["messages"]["total"]) == (5, 3, 9)
    assert got["by_kind"] == {"warning": 2, "information": 2, "search": 1}
    for name, lines in EXPECTED.items():
        for counts, column in ((got, 2), (got["messages"], 3)):
            found = {key: count for key, count in counts[f"by_{name}"].items() if count}
            assert found == {line[1]: line[column] for line in lines if line[column]}, name
    assert got["confirmations"] == {
        "owed": 4,
        "given": 3,
        "on_time": 2,
        "percent_on_time": 50.0,
        "median_minutes": 30.0,
        "worst_minutes": 90.0,
    }
    assert [(row["year"], row["incidents"]) for row in got["trend"]] == [(2025, 1), (2026, 5)]
    assert [case["water_risk_index"] for case in got["cases"]] == [2.0, 3.08, None, None, -0.3]

    page = plain(rhine.S.browser.get("/statistics/2026/").text)
    assert "5 Incidents 3 Of which with a search 9 Messages 50 %" in page
    assert "2 of 4 30 Median time to confirm, minutes 90 Longest" in page

    book = openpyxl.load_workbook(io.BytesIO(content(api.get(f"{API}2026.xlsx"))))
    assert [row[1] for row in book["Overview"].values][1:] == [5, 3, 9, 4, 3, 50, 30, 90]
    cells = "\n".join(" ".join(map(str, row)) for sheet in book for row in sheet.values)
    # A title that starts with an equals sign is no formula.
    assert (book["Incidents"]["C3"].value, book["Incidents"]["C3"].data_type) == (FORMULA, "s")

    raw = content(api.get(f"{API}2026.csv"))
    assert raw.startswith(b"\xef\xbb\xbf")
    row = list(csv.reader(io.StringIO(raw.decode("utf-8-sig")), delimiter=";"))[2]
    assert (row[0], row[2], row[10]) == ("10.03.2026", f"'{FORMULA}", "3,08")
    all_figures = content(rhine.S.browser.get("/statistics/2026.csv?table=figures"))
    assert b"Month;May;Incidents;2\r\n" in all_figures

    paper = pypdf.PdfReader(io.BytesIO(content(api.get(f"{API}2026.pdf"))))
    printed = "\n".join(page.extract_text() for page in paper.pages)
    assert printed.count(FORMULA) == len(rhine.plan.languages)
    for label, _key, incidents, messages in LINES:
        for text in (page, cells):
            assert has_line(text, label, incidents, messages), (label, text)
    # The report is in the plan's languages, so its figures are compared without their labels.
    figures = re.findall(r"(?m) (\d+) (\d+)$", printed.partition(FORMULA)[0])
    lines = (line for sheet in book.worksheets[1:8] for line in list(sheet.values)[1:])
    expected = [(str(incidents), str(messages)) for _label, incidents, messages in lines]
    assert " ".join(map(str, expected)) in " ".join(map(str, figures))
    assert re.findall(r"(?m)\D (\d+)$", paper.pages[0].extract_text())[1:9] == (
        ["5", "3", "9", "4", "3", "50", "30", "90"]
    )


def test_each_figure_leads_to_its_incidents(rhine, year):
    browser = rhine.S.browser
    links = re.findall(r'<td><a href="([^"]+)">(\d+)</a>', browser.get("/statistics/").text)
    by_incident = [(html.unescape(url), count) for url, count in links if "of=messages" not in url]
    assert len(by_incident) > 20
    for url, count in by_incident:
        assert f"<h1>{count} incident" in browser.get(url).text, url

    def titles(query):
        rows = browser.get(f"/statistics/2026/incidents/?{query}").context["rows"]
        return [row.case.reference for row in rows]

    assert titles("month=1&of=messages") == ["2025/R4/1", "2026/R6/1"]
    assert titles("only=late") == ["2026/R4/1", "2026/R6/3"]
    assert titles("only=left_out") == ["2026/R4/2"]


def test_a_correction_changes_the_figures_and_outlasts_a_follow_up(rhine):
    report = rhine.R4.informs(km=500, substances=[{"name": "Foam"}])
    assert rhine.S.api.get(f"{API}2026/").json()["by_substance_group"]["other"] == 1
    case, page = Case.objects.get(), rhine.S.browser
    form = {"kind": "information", "river": "rhine", "cause": "unknown", "is_counted": "on"}
    url = f"/statistics/incidents/{case.pk}/"
    assert "plain number" in page.post(url, form | {"group": "oil", "risk_index": "99"}).text
    page.post(url, form | {"group": "chemicals", "risk_index": "1,5", "reason": "The lab says so."})

    rhine.R4.warns(report, substances=spill("Diesel", 1, "t"))
    got = rhine.S.api.get(f"{API}2026/").json()
    assert (got["by_kind"]["warning"], got["by_substance_group"]["chemicals"]) == (1, 1)
    assert got["cases"][0]["water_risk_index"] == 1.5
    assert "Substance group: other → chemicals" in page.get(url).text
    report.refresh_from_db()
    assert report.report["substances"] == [{"name": "Foam"}]
    with pytest.raises(PermissionDenied):
        correcting.correct(case, {"is_counted": False}, by=rhine.R4.person, now=timezone.now())


def test_a_trend_that_rests_on_invented_years_says_so(rhine):
    values = {"kind": "warning", "group": "oil", "cause": "unknown", "last_year": 2025}
    Case.objects.create(plan_id="rhine", source="invented", day="2025-05-01", year=2025, **values)
    browser = rhine.S.browser
    assert "Earlier years hold invented" in browser.get("/statistics/2026/").text
    assert "invented" not in browser.get("/statistics/2024/").text


def test_a_relay_is_no_message_and_an_informal_one_no_incident(elbe, danube):
    elbe.L1.warns(km=762, km_system="cz")
    elbe.settle()
    danube.PIAC_DE.sends("informal", remarks="Hello.", also_to="PIAC-AT")
    got = elbe.IKSE.api.get("/api/v1/plans/elbe/statistics/2026/").json()
    assert (got["incidents"], got["messages"]["total"]) == (1, 1)
    assert danube.PIAC_DE.api.get("/api/v1/plans/danube/statistics/2026/").json()["incidents"] == 0


def test_a_centre_gets_the_figures_but_only_its_own_incidents_by_name(rhine, elbe):
    rhine.R6.warns(km=800, title="Not for R1")
    got = rhine.R1.api.get(f"{API}2026/").json()
    assert (got["incidents"], got["cases"]) == (1, [])
    assert b"Not for R1" not in content(rhine.R1.api.get(f"{API}2026.csv"))
    assert "One more is counted" in rhine.R1.browser.get("/statistics/2026/incidents/").text
    assert elbe.IKSE.api.get(f"{API}2026/").status_code == 404
