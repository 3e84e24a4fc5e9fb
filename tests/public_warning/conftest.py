import pytest

from civil_protection.public_warning.models import Issue
from tests.browser.conftest import new_window  # noqa: F401
from tests.public_warning.land import Land, schema


@pytest.fixture
def land(rhine):
    """Every CAP file that a test sends is validated, where the OASIS schema is at hand."""
    yield Land(rhine)
    for issue in Issue.objects.all() if schema() else []:
        schema().validate(issue.cap)
