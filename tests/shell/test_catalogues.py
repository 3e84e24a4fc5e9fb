"""Every string of the source is translated in every language, and compiled as it stands."""

import os
import shutil
import subprocess

import pytest
from django.conf import settings

from tests.services.site import BIN, ROOT

PACKAGES = ("alertplan", "rivers", "forms_templates", "messaging", "civil_protection", "demo")


@pytest.fixture(scope="module")
def template(tmp_path_factory):
    folder = tmp_path_factory.mktemp("strings")
    for package in PACKAGES:
        shutil.copytree(ROOT / package, folder / package, ignore=shutil.ignore_patterns("*.pyc"))
    (folder / "locale").mkdir()
    subprocess.run(
        [BIN / "django-admin", "makemessages", "-l", "de"],
        cwd=folder,
        env={"PATH": os.environ["PATH"]},
        check=True,
        capture_output=True,
    )
    return folder / "locale/de/LC_MESSAGES/django.po"


def test_no_string_is_missing(template):
    assert template.read_text().count("\nmsgid ") > 2000
    for language, _name in settings.LANGUAGES[1:]:
        catalogue = ROOT / f"alertplan/translations/{language}/LC_MESSAGES/django.po"
        compared = subprocess.run(["msgcmp", catalogue, template], capture_output=True, text=True)
        assert compared.returncode == 0, f"Run `make messages`, and translate:\n{compared.stderr}"
        compiled = subprocess.check_output(["msgfmt", "--check-format", "-o", "-", catalogue])
        assert compiled == catalogue.with_suffix(".mo").read_bytes(), "Run `make messages`."
