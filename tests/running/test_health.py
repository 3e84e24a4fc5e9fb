from datetime import timedelta

import pytest
from django.utils import timezone

from alertplan.background import heartbeat

pytestmark = pytest.mark.django_db


def test_a_site_whose_worker_never_ran_is_not_healthy(client):
    response = client.get("/healthz")
    assert (response.status_code, response.json()) == (503, {"database": True, "worker": False})


@pytest.mark.parametrize(("seconds_ago", "status"), [(0, 200), (31, 503), (-3600, 503)])
def test_health_follows_the_last_heartbeat(client, seconds_ago, status):
    heartbeat.beat(timezone.now() - timedelta(days=1))
    heartbeat.beat(timezone.now() - timedelta(seconds=seconds_ago))
    response = client.get("/healthz")
    assert response.status_code == status
    assert "no-store" in response["Cache-Control"]
