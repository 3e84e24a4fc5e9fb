import pytest

from forms_templates.renderings import pdf
from tests.fallback.kits import blank_pdf


@pytest.fixture
def new_river(new_river, monkeypatch):
    """No test here opens the PDF that goes with a mail, so one does for all."""
    monkeypatch.setattr(pdf, "render_pdf", lambda sheet: blank_pdf())
    return new_river
