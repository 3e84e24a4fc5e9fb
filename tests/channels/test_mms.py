import re
from io import BytesIO
from random import Random

import pytest
from django.test import Client
from PIL import Image

from forms_templates.renderings import raster
from forms_templates.renderings.picture import render_png
from tests.channels.test_sms import segments
from tests.channels.wires import connect
from tests.stand_ins.twilio import error


@pytest.fixture
def warning(rhine):
    connect(rhine, "R7", "mms")
    rhine.smtp.refuse("r7@rhine.example")
    return rhine.R6.warns(km=700)


def test_the_pictures_and_the_link_to_them_work_for_a_week(rhine, warning, twilio, clock):
    rhine.settle()
    (mms,) = twilio.texts
    gallery, link = re.search(r"/p/\S+", mms["Body"])[0], rhine.R7.receipt_of(warning).link
    assert segments(mms["Body"]) <= 2
    assert mms["Body"].endswith(link)

    page = Client().get(gallery).text
    assert link in page
    assert re.findall(r'<img src="(/p/[^"]+)', page) == mms.pictures
    picture = Client().get(mms.pictures[-1])
    assert Image.open(BytesIO(picture.content)).size == (1240, 1753)
    assert len(picture.content) < 300_000

    forged = gallery[:-2] + ("A/" if gallery[-2] != "A" else "B/")
    for wrong in (forged, f"{forged}1.png", f"{gallery}0.png", f"{gallery}99.png", "/p/²/"):
        assert Client().get(wrong).status_code == 404
    clock.advance(days=7, seconds=1)
    assert Client().get(gallery).status_code == 410
    assert Client().get(mms.pictures[0]).status_code == 404


def test_where_twilio_takes_no_pictures_the_link_goes_alone(rhine, warning, twilio):
    twilio.fail_next(*error(400, 21612))
    rhine.expect(mail_to="S", sms_to="R7", undelivered_notice_to="R6")
    assert "/p/" in twilio.texts[0]["Body"]


def test_where_the_carrier_takes_no_pictures_the_link_follows(rhine, warning, twilio, clock):
    rhine.settle()
    twilio.texts[0].becomes("undelivered", 30011)
    clock.advance(seconds=2)
    rhine.expect(sms_to="R7")


def test_even_a_page_of_noise_stays_under_300_kb():
    size = (raster.WIDTH, raster.HEIGHT)
    dots = Random(1).randbytes(raster.WIDTH * raster.HEIGHT // 8 + raster.HEIGHT)
    assert len(render_png(lambda: Image.frombytes("1", size, dots).convert("L"))) < 300_000
