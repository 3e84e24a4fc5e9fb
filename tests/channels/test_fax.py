import subprocess
from io import BytesIO

import pytest
from PIL import Image, ImageChops
from pypdf import PdfReader

from forms_templates.renderings import fax, pdf, raster
from messaging import tasks
from messaging.delivery import paper
from messaging.delivery.models import Letter
from tests.channels.wires import connect, faxes, gateway_address, pages, states


@pytest.fixture
def warning(rhine):
    connect(rhine, "R7", "fax")
    rhine.smtp.refuse("r7@rhine.example")
    return rhine.R6.warns(km=700)


def ink(page):
    return page.convert("L").histogram()[0] / (page.width * page.height)


def test_libtiff_reads_a_fax_as_class_f_and_pillow_finds_every_dot(tmp_path):
    drawn = raster.text_pages([raster.Text("Děčín, Київ\n" * 60)])
    tiff = fax.render_tiff(drawn, header="2026/Dresden/1")
    (tmp_path / "fax.tif").write_bytes(tiff)
    info = subprocess.run(["tiffinfo", "-D", tmp_path / "fax.tif"], capture_output=True, text=True)
    assert info.stderr == ""
    for fact in ("Width: 1728 Image Length: 2291", "204, 196 pixels/inch", "Group 4", "is-white"):
        assert info.stdout.count(fact) >= 2
    assert "Page Number: 1-2" in info.stdout
    meant = fax.black_and_white(drawn, 1, header="2026/Dresden/1")
    assert ImageChops.logical_xor(pages(tiff)[1], meant).getbbox() is None


def test_each_page_carries_the_header_and_its_own_count():
    blank = raster.text_pages([]) * 2
    first, second = (fax.black_and_white(blank, index, header="R6 " * 99) for index in (0, 1))
    left, top, right, bottom = ImageChops.invert(first).getbbox()
    assert 100 < left < right < 1628
    assert 30 < top < bottom < 90
    assert ImageChops.logical_xor(first, second).getbbox()[0] > 1450


def test_a_word_longer_than_the_line_stays_on_the_page():
    (page,) = raster.text_pages([raster.Text("W" * 300 + " and more " * 30)])
    assert ImageChops.invert(page()).getbbox()[2] <= raster.RIGHT + 2


def test_a_gateway_gets_a_first_page_and_then_the_form(rhine, warning, gateway):
    rhine.expect(mail_to="S", fax_to="R7", undelivered_notice_to="R6")
    form = PdfReader(BytesIO(rhine.S.mails[0].attachments.popitem()[1]))
    sent = pages(faxes(rhine.R7)[0]["fax.tif"])
    assert len(sent) == 1 + len(form.pages)
    assert all(0.005 < ink(page) < 0.2 for page in sent)
    assert states(rhine.R7, warning, "fax") == ["sent"]


def test_a_gateway_that_defers_is_tried_again_and_may_want_a_pdf(
    rhine, warning, gateway, settings, clock
):
    settings.FAX_GATEWAY_FORMAT = "pdf"
    rhine.smtp.defer(gateway_address(rhine.R7))
    rhine.settle()
    assert states(rhine.R7, warning, "fax") == ["queued deferred"]
    rhine.smtp.accept()
    clock.advance(seconds=2)
    rhine.expect(fax_to="R7")
    box = PdfReader(BytesIO(faxes(rhine.R7)[0]["fax.pdf"])).pages[0].mediabox
    assert round(box.height / 72 * 25.4) == 297


def test_without_a_pdf_the_form_is_faxed_as_text(rhine, warning, gateway, monkeypatch, errors):
    def broken(sheet):
        raise pdf.RenderingFailed("out of order")

    monkeypatch.setattr(pdf, "render_pdf", broken)
    rhine.expect(mail_to="S", fax_to="R7", undelivered_notice_to="R6")
    assert ink(pages(faxes(rhine.R7)[0]["fax.tif"])[1]) > 0.005
    errors.clear()


def test_an_exercise_is_marked_in_the_header_of_every_page(elbe):
    exercise = elbe.H1.warns(km=450, bank="right", exercise=True)
    header = paper.header_of(Letter.objects.first())
    assert exercise.incident.reference in header
    assert " · TEST · " in header  # the word on the Elbe's own form


def test_a_job_that_hylafax_cannot_send_is_not_relied_on(rhine, warning, hylafax, clock):
    rhine.settle()
    clock.advance(minutes=4)
    rhine.expect()
    clock.advance(minutes=1)
    rhine.expect(call_to="R7", undelivered_notice_to="R6")
    assert states(rhine.R7, warning, "fax") == ["sent held_up"]

    rhine.R7.confirms(warning)
    hylafax.stop()
    clock.advance(minutes=40)
    rhine.settle()
    assert states(rhine.R7, warning, "fax") == ["failed no_result"]


def test_hylafaxs_troubles_are_told_apart(rhine, warning, hylafax, clock, monkeypatch):
    def after_another_try():
        clock.advance(seconds=20)
        tasks.deliver("fax")
        return states(rhine.R7, warning, "fax")

    hylafax.admit("^nobody@\n")
    rhine.settle()
    assert states(rhine.R7, warning, "fax") == ["queued sign_in_refused"]
    hylafax.stop()
    assert after_another_try() == ["queued unreachable"]
    monkeypatch.setenv("PATH", str(hylafax.spool))
    assert after_another_try() == ["queued not_set_up"]


def test_the_api_serves_the_form_as_a_fax_and_as_pictures(rhine, warning):
    api, form = rhine.R7.api, f"/api/v1/messages/{warning.pk}/form"
    tiff, png = api.get(f"{form}.tiff"), api.get(f"{form}.png?page=2")
    assert (tiff["Content-Type"], png["Content-Type"]) == ("image/tiff", "image/png")
    assert len(pages(tiff.getvalue())) == int(png["X-Page-Count"])
    assert Image.open(BytesIO(png.content)).width == 1240
    assert api.get(f"{form}.png?page=99").status_code == 404
    assert "page" in api.get(f"{form}.png?page=x").json()
    assert {rhine.R1.api.get(f"{form}.{kind}").status_code for kind in ("tiff", "png")} == {404}
