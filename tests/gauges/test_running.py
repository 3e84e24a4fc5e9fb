"""A real worker fetches the gauges by itself. Celery's beat runs the same schedule."""

from django.utils import timezone

from tests.gauges.stand_in import station


def test_the_embedded_worker_asks_the_service_as_it_starts(new_site, pegelonline, wait_until):
    pegelonline.stations = [station("DRESDEN", 55.63, W=(152, "cm", timezone.now()))]
    site = new_site(ALERTPLAN_PEGELONLINE_URL=pegelonline.url)
    site.serve()
    wait_until(lambda: pegelonline.requests, "a request for the gauges")
    levels = "from rivers.gauges.models import Gauge; print(Gauge.objects.get().level)"
    assert site.shell(levels) == "152.0"
