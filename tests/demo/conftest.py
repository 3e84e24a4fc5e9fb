import pytest


@pytest.fixture
def as_demo(settings, tmp_path):
    settings.DEMO, settings.ROOT_URLCONF, settings.DATA_DIR = True, "tests.demo.urls", tmp_path
