from functools import partial

import pytest


@pytest.fixture
def new_probe_site(new_site):
    return partial(new_site, DJANGO_SETTINGS_MODULE="tests.running.probe.settings")


@pytest.fixture
def job_gets_done(wait_until):
    def check(site, name):
        site.get(f"/jobs/{name}").raise_for_status()
        return wait_until((site.data / "done" / name).exists, f"the job {name}")

    return check
