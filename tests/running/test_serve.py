"""`alertplan serve` and the `alertplan` command, as real processes."""

import re
import signal
import socket

import pytest

from tests.services.waiting import HOST, free_port, is_listening


def test_serve_is_a_whole_installation_and_never_the_demo(new_site):
    site = new_site(ALERTPLAN_BASE_URL="", ALERTPLAN_DEMO="1", ALERTPLAN_SPEED="60")
    server = site.serve()
    site.wait_until_healthy()

    assert f"alertplan is at {site.url}/" in server.log
    assert "No mail can leave until EMAIL_URL is set" in server.log
    static_files = re.findall(r'"(/static/[^"]+)"', site.get("/accounts/login/").text)
    assert {site.get(path).status_code for path in static_files} == {200}
    assert not (site.data / "demo-access.json").exists()
    report = """
from django.conf import settings
from alertplan.centres.models import Centre, Person
print(settings.DEMO, settings.SPEED, Person.objects.count())
print(*sorted({centre.plan for centre in Centre.objects.all()}))
"""
    assert site.shell(report).splitlines() == ["False 1.0 0", "danube elbe rhine"]

    assert server.stop() == 0
    assert "Traceback" not in server.log


def test_ctrl_c_lets_the_mail_under_way_finish(
    new_probe_site, smtp_server, job_gets_done, wait_until
):
    site = new_probe_site(EMAIL_URL=smtp_server.url, PROBE_SWEEP_SECONDS="3600")
    server = site.serve()
    site.wait_until_healthy()
    assert job_gets_done(site, "woken")

    smtp_server.stall()
    site.get("/jobs/under-way")
    wait_until(lambda: len(smtp_server.attempts) == 2)
    site.get("/jobs/not-begun")
    server.signal(signal.SIGINT)
    server.wait_for_log("The worker is stopping")
    smtp_server.accept()

    assert server.wait() == 0
    assert [sent.mail["Subject"] for sent in smtp_server.messages] == ["woken", "under-way"]
    assert "Traceback" not in server.log
    assert not is_listening(site.port)

    site.serve()
    wait_until((site.data / "done" / "not-begun").exists)


def test_a_taken_port_is_refused_before_anything_is_migrated(new_site):
    site = new_site()
    with socket.create_server((HOST, site.port)):
        result = site.run("serve", "--port", site.port)
    assert result.returncode == 1
    assert f"Port {site.port} is taken" in result.stderr
    assert not (site.data / "alertplan.sqlite3").exists()


def test_a_database_that_does_not_answer_is_named(new_site, postgres):
    postgres.stop()
    site = new_site(DATABASE_URL=postgres.url)
    result = site.run("serve", "--port", site.port)
    assert result.returncode == 1
    assert "The database cannot be used" in result.stderr
    assert "Traceback" not in result.stderr


def test_a_command_on_a_new_data_folder_says_what_to_do(new_site):
    result = new_site().run("add_person", "office", "--centre", "rhine/S")
    assert "has `alertplan serve` run once?" in result.stderr
    assert "Traceback" not in result.stderr


def test_a_mail_provider_without_its_key_stops_the_start(new_site):
    result = new_site(ALERTPLAN_EMAIL_PROVIDER="mailgun").run("serve", "--port", free_port())
    assert result.returncode == 1
    assert "ANYMAIL_MAILGUN_API_KEY" in result.stderr


def test_a_bad_setting_is_one_line(new_site):
    result = new_site(REDIS_URL="broker").run("migrate")
    assert result.returncode == 1
    [line] = result.stderr.splitlines()
    assert line.startswith("alertplan: REDIS_URL must start with redis://")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("serve --port 70000", "not a port"),
        ("demo --speed 0", "not a number from"),
        ("demo --speed nan", "not a number from"),
    ],
)
def test_a_bad_option_is_refused(new_site, arguments, cause):
    result = new_site().run(*arguments.split())
    assert result.returncode == 2
    assert cause in result.stderr


def test_the_demo_keeps_its_data_apart(new_site, tmp_path):
    site = new_site(ALERTPLAN_DATA="", XDG_DATA_HOME=str(tmp_path))
    site.run("help", "demo")
    assert [folder.name for folder in tmp_path.iterdir()] == ["alertplan-demo"]
    site.run("help", "serve")
    assert (tmp_path / "alertplan" / "secret-key").exists()
