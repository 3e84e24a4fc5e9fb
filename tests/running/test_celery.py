"""PostgreSQL, Redis and Celery, as real processes."""

import pytest

from tests.services.waiting import wait_until

STANDING_IN = "This worker keeps the schedule"
BEAT_IS_BACK = "Beat keeps the schedule again"


def wait_until_standing_in(worker):
    wait_until(lambda: worker.log.rfind(STANDING_IN) > worker.log.rfind(BEAT_IS_BACK), STANDING_IN)


def sweep_finds(site, name):
    (site.data / "waiting" / name).touch()
    return wait_until((site.data / "done" / name).exists, f"the job {name}")


@pytest.fixture
def new_production(new_probe_site, postgres, redis):
    def create(**environment):
        site = new_probe_site(DATABASE_URL=postgres.url, REDIS_URL=redis.url, **environment)
        site.web = site.serve()
        return site

    return create


def test_the_web_server_wakes_a_celery_worker(new_production, job_gets_done, redis):
    site = new_production(PROBE_SWEEP_SECONDS="3600")
    assert site.get("/healthz").json() == {"database": True, "worker": False}
    assert not (site.data / "worker-started").exists()

    worker = site.worker()
    site.wait_until_healthy()
    wait_until((site.data / "worker-started").exists)
    assert job_gets_done(site, "first")
    assert job_gets_done(site, "long-before-the-next-sweep")

    redis.stop()
    site.get("/jobs/lost-wake-up")
    site.web.wait_for_log("Redis did not take")
    redis.start()
    assert job_gets_done(site, "after-redis-is-back")
    assert worker.stop() == 0


def test_work_goes_on_whatever_happens_to_beat_redis_or_the_database(
    new_production, job_gets_done, postgres, redis
):
    site = new_production()
    redis.stop()
    worker = site.worker()
    wait_until_standing_in(worker)
    assert job_gets_done(site, "the-worker-started-without-redis")
    site.web.wait_for_log("Redis did not take")

    redis.start()
    with worker.logging(BEAT_IS_BACK):
        beat = site.beat()

    with site.web.logging("Redis did not take"):
        redis.freeze()
        wait_until_standing_in(worker)
        assert job_gets_done(site, "redis-is-frozen")
    with worker.logging(BEAT_IS_BACK):
        redis.thaw()

    beat.kill()
    wait_until_standing_in(worker)
    assert sweep_finds(site, "beat-is-dead")

    with worker.logging("A background job failed"):
        postgres.stop()
    assert site.get("/healthz").json() == {"database": False, "worker": False}
    postgres.start()
    last_beat = "from alertplan.background.heartbeat import *; print(last_beat_at())"
    before = site.shell(last_beat)
    wait_until(lambda: site.shell(last_beat) != before, "a new heartbeat")
    assert site.health() == 200


def test_web_servers_that_start_together_migrate_once(new_probe_site, postgres, redis):
    sites = [new_probe_site(DATABASE_URL=postgres.url, REDIS_URL=redis.url) for _ in range(2)]
    servers = [site.start("alertplan", "serve", "--port", site.port) for site in sites]
    for server in servers:
        server.wait_for_log("alertplan is at")
    assert [site.get("/healthz").json()["database"] for site in sites] == [True, True]


def test_a_celery_worker_without_redis_says_what_is_missing(new_probe_site):
    worker = new_probe_site().worker()
    assert worker.wait() == 1
    assert "REDIS_URL is not set" in worker.log
