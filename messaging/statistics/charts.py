from django.utils.dates import MONTHS_3
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from alertplan.charts import Series, draw
from messaging.statistics import facets
from messaging.statistics.figures import Year
from rivers.vocabulary import Kind


def of_trend(year: Year, *, on_paper: bool = False) -> SafeString:
    names = [f"’{row.year % 100:02}" for row in year.trend]
    totals = [row.incidents for row in year.trend]
    warnings = [row.by_kind[Kind.WARNING] for row in year.trend]
    series = [
        Series(_("Incidents"), list(zip(names, totals, strict=True)), "columns"),
        Series(
            _("Of which warnings"), list(zip(names, warnings, strict=True)), "columns", "danger"
        ),
    ]
    return draw(series, title=_("Incidents over the years"), on_paper=on_paper)


def of_months(year: Year, *, on_paper: bool = False) -> SafeString:
    lines = year.breakdown(facets.MONTH).lines
    names = (str(MONTHS_3[int(line.key)]).capitalize() if on_paper else line.key for line in lines)
    points = [(name, line.incidents) for name, line in zip(names, lines, strict=True)]
    series = [Series(_("Incidents"), points, "columns")]
    return draw(series, title=_("Incidents by month"), on_paper=on_paper)
