"""A year as files: the report, the workbook and two CSV tables."""

from datetime import datetime
from typing import Any, NamedTuple

from django.http import HttpResponseBase
from django.utils import translation
from django.utils.translation import gettext as _

from alertplan.centres.models import Person
from alertplan.tables.writing import Worksheet, csv_response, xlsx_response
from messaging import downloads
from messaging.statistics import access, charts, facets
from messaging.statistics.figures import Year
from messaging.statistics.models import Case
from rivers.schema.plan import Plan


class Listed(NamedTuple):
    """A case with its classes in words."""

    case: Case
    kind: str
    centre: str
    river: str
    group: str
    cause: str


def listed(case: Case, plan: Plan) -> Listed:
    shown = (facets.KIND, facets.CENTRE, facets.RIVER, facets.GROUP, facets.CAUSE)
    return Listed(case, *(str(facet.label_of(facet.key_of(case), plan)) for facet in shown))


def headline(year: Year) -> list[tuple[str, float | None]]:
    confirmations = year.confirmations
    return [
        (_("Incidents"), year.incidents),
        (_("Of which with a search"), year.searches),
        (_("Messages"), year.messages),
        (_("Confirmations owed"), confirmations.owed),
        (_("Confirmations given"), confirmations.given),
        (_("Confirmed within the deadline, %"), confirmations.percent_on_time),
        (_("Median time to confirm, minutes"), confirmations.median_minutes),
        (_("Longest time to confirm, minutes"), confirmations.worst_minutes),
    ]


def caveats(year: Year) -> list[str]:
    """Where the year's incidents come from, if not from here."""
    words = {
        Case.Source.INVENTED: _("Invented sample data: %(count)d of %(all)d incidents."),
        Case.Source.IMPORTED: _(
            "Imported, and so without messages and confirmations: %(count)d of %(all)d incidents."
        ),
    }
    said = [
        text % {"count": year.sources[source], "all": year.incidents}
        for source, text in words.items()
        if year.sources[source]
    ]
    if year.counts.follows_invented_years and not year.sources[Case.Source.INVENTED]:
        said.append(_("Earlier years hold invented sample data."))
    return said


def download(
    year: Year, suffix: str, *, figures_only: bool = False, by: Person, now: datetime
) -> HttpResponseBase:
    """A CSV file holds one table: the incidents, or with `figures_only` the figures."""
    name = f"{year.plan.id}-{year.year}"
    if suffix == "pdf":
        return downloads.report(
            "statistics/report.html", _report(year, by, now), filename=f"{name}.pdf"
        )
    if suffix == "xlsx":
        return xlsx_response([*_figure_sheets(year), _incident_sheet(year, by)], name=name)
    if figures_only:
        return csv_response(_all_figures(year), name=f"{name}-figures")
    return csv_response(_incident_sheet(year, by), name=name)


def _cases(year: Year, by: Person) -> list[Listed]:
    return [listed(case, year.plan) for case in access.readable(by, year.cases)]


def _report(year: Year, by: Person, now: datetime) -> dict[str, Any]:
    parts = []
    for language in year.plan.languages:
        with translation.override(language):
            parts.append(
                {
                    "language": language,
                    "caveats": caveats(year),
                    "headline": headline(year),
                    "breakdowns": year.breakdowns(),
                    "trend_chart": charts.of_trend(year, on_paper=True),
                    "month_chart": charts.of_months(year, on_paper=True),
                    "cases": _cases(year, by),
                }
            )
    return {"year": year, "parts": parts, "trend_kinds": trend_kinds(year), "now": now}


def trend_kinds(year: Year) -> list[object]:
    return [facets.KIND.label_of(kind, year.plan) for kind in year.trend[0].by_kind]


def _figure_sheets(year: Year) -> list[Worksheet]:
    overview = [*headline(year), *((caveat, None) for caveat in caveats(year))]
    return [
        Worksheet(_("Overview"), [year.plan.name, year.year], overview),
        *(
            Worksheet(
                str(facet.title),
                [facet.title, _("Incidents"), _("Messages")],
                [(line.label, line.incidents, line.messages) for line in lines],
            )
            for facet, lines in year.breakdowns()
        ),
        Worksheet(
            _("Trend"),
            [_("Year"), _("Incidents"), *trend_kinds(year)],
            [(row.year, row.incidents, *row.by_kind.values()) for row in year.trend],
        ),
    ]


def _all_figures(year: Year) -> Worksheet:
    rows = [
        (sheet.title, row[0], "" if sheet.header[1] == year.year else column, value)
        for sheet in _figure_sheets(year)
        for row in sheet.rows
        for column, value in zip(sheet.header[1:], row[1:], strict=True)
    ]
    return Worksheet("", [_("Table"), _("Row"), _("Column"), _("Value")], rows)


def _incident_sheet(year: Year, by: Person) -> Worksheet:
    header = [
        *(_("Date"), _("Reference"), _("Title"), _("Kind"), _("With a search"), _("Centre")),
        *(_("River"), _("Substance"), _("Substance group"), _("Cause"), _("Water risk index")),
        _("Source"),
    ]
    rows = [
        (
            case.day,
            case.reference,
            case.title,
            kind,
            _("yes") if case.was_searched else _("no"),
            case.centre,
            river,
            case.substance,
            group,
            cause,
            case.risk_index,
            case.get_source_display(),
        )
        for case, kind, _centre, river, group, cause in _cases(year, by)
    ]
    return Worksheet(_("Incidents"), header, rows)
