import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from forms_templates.renderings import pdf
from tests.forms.samples import LEAST, confirmation, pages, sheet


@pytest.fixture
def child():
    own = pdf.Child()
    yield own
    own.stop()


def stand_in(monkeypatch, script):
    monkeypatch.setattr(pdf, "COMMAND", (sys.executable, "-c", script))


@pytest.mark.rule("RH14")
def test_fields_grow_with_their_text_and_the_cover_counts_the_pages():
    remarks = "\n".join(f"Messung {number} ohne Befund." for number in range(150))
    found = pages(sheet("rhine", given=LEAST["rhine"] | {"remarks": remarks}, exercise=True))
    count = len(found)
    assert count > 3
    assert f"voorblad) {count} " in found[0]
    assert " ".join(found).count("ohne Befund.") == 150
    for number, page in enumerate(found, start=1):
        assert "Übung / Exercice / Oefening" in page
        assert "2026/R5/7" in page
        assert f"Pagina {number}/{count}" in page


@pytest.mark.rule("RH14")
def test_a_real_rhine_warning_is_in_three_languages_and_says_nothing_of_an_exercise():
    text = " ".join(pages(sheet("rhine")))
    assert "☒ Warnung / Avertissement / Waarschuwing" in text
    assert "☐ Entwarnung" in text
    assert "ca. 12 m³" in text
    assert "Übung" not in text


@pytest.mark.rule("EL15")
def test_the_elbe_forms_keep_their_czech_letters_and_mark_an_exercise_on_every_page():
    found = pages(sheet("elbe", exercise=True))
    assert "Přetečení detoxikační jímky" in " ".join(found)
    assert all("■ TEST ■" in page for page in found)
    [results] = pages(sheet("elbe", "model_results"))
    assert "11. Geesthacht" in results
    [receipt] = pages(confirmation("elbe", exercise=True))
    assert "■ TEST ■" in receipt


def test_peoples_text_stays_text():
    markup = '"><img src=x><b>{{ 7 }}</b>'
    given = {"remarks": markup}
    [page] = pages(sheet("danube", "informal", given, title=markup, reference=markup))
    assert page.count(markup) == 4  # subject, reference, message and the foot of the page


def test_no_url_is_fetched(child, tmp_path):
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    own_file = tmp_path / "note.txt"
    own_file.write_text("stays on disk")
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        url = f"http://127.0.0.1:{server.server_port}"
        made = child.typeset(
            f'<link rel="stylesheet" href="{url}/a.css"><img src="{url}/b.png">'
            f'<link rel="attachment" href="{own_file.as_uri()}">'
        )
        server.shutdown()
    assert asked == []
    assert len(made) < 1.2 * len(child.typeset(""))
    assert b"EmbeddedFile" not in made


def test_many_threads_each_get_their_own_pdf():
    def render(number):
        return pages(sheet("danube", "informal", {"remarks": f"Note {number}."}))[0]

    with ThreadPoolExecutor(6) as pool:
        assert all(f"Note {n}." in page for n, page in enumerate(pool.map(render, range(6))))


def test_the_child_is_kept_warm_and_replaced_when_it_has_died(child):
    child.warm_up()
    first = child._process
    child.typeset("<p>one")
    assert child._process is first
    first.kill()
    first.wait()
    assert child.typeset("<p>two").startswith(b"%PDF")


@pytest.mark.parametrize("size", [1, 1_000_000], ids=["stuck-answering", "stuck-reading"])
def test_a_stuck_child_is_killed_at_the_limit(child, monkeypatch, size):
    stand_in(monkeypatch, "import time; time.sleep(600)")
    monkeypatch.setattr(pdf, "LIMIT_SECONDS", 0.2)
    child.warm_up()
    stuck = child._process
    with pytest.raises(pdf.RenderingFailed, match=r"not ready after 0\.2 seconds"):
        child.typeset("x" * size)
    assert stuck.poll() is not None


def test_a_child_that_crashes_is_a_failure_and_the_next_pdf_is_made(child, monkeypatch):
    with monkeypatch.context() as patch:
        stand_in(patch, "import os; os.read(0, 1); os._exit(3)")
        with pytest.raises(pdf.RenderingFailed, match="status 3"):
            child.typeset("<p>one")
    assert child.typeset("<p>two").startswith(b"%PDF")


def test_a_missing_library_is_named(child, monkeypatch, tmp_path):
    (tmp_path / "weasyprint.py").write_text("raise OSError('cannot load libpango')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    with pytest.raises(pdf.RenderingFailed, match="cannot load libpango"):
        child.typeset("<p>one")


def test_warming_up_never_raises_but_rendering_does(child, monkeypatch, tmp_path):
    monkeypatch.setattr(pdf, "COMMAND", (str(tmp_path / "absent"),))
    child.warm_up()
    with pytest.raises(pdf.RenderingFailed, match="did not start"):
        child.typeset("<p>one")
