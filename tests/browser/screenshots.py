"""`make screenshots`: the pictures in docs/screenshots, taken from a fresh demo."""

import os
import tempfile
from io import BytesIO
from pathlib import Path

import pypdfium2
from PIL import Image

from tests.browser.window import DESKTOP, PHONE, Window
from tests.services.browser import chromium
from tests.services.site import ROOT, Site

FOLDER = ROOT / "docs" / "screenshots"
TOKEN_OF_R5 = """
from messaging.models import Recipient
print(Recipient.objects.filter(centre__code="R5").last().token)
"""


def keep(name, picture):
    """With few colours, so that the repository stays small."""
    small = picture.convert("RGB").quantize(256, kmeans=1, dither=Image.Dither.NONE)
    small.save(FOLDER / f"{name}.png", optimize=True)


def shoot(name, window, height):
    page = window.page
    page.set_viewport_size(page.viewport_size | {"height": height})
    page.evaluate("scrollTo(0, 0)")
    keep(name, Image.open(BytesIO(page.screenshot())))


def step_in(window, centre):
    window.open("/demo/")
    with window.page.expect_navigation():
        window.page.locator(f"[formaction='/demo/as/{centre}/']").click()


def take(browser, site):
    window = Window(browser, site.url, DESKTOP)
    step_in(window, "rhine/R3")
    shoot("home", window, 960)

    step_in(window, "rhine/R4")
    window.press("Report a pollution")
    window.field("River km").fill("499")
    window.field("Place").fill("Mainz")
    window.press("Continue to the details")
    window.field("Substance").first.fill("Benzene")
    window.field("Amount released").first.fill("2 t")
    window.page.get_by_text("A report is due").wait_for()
    shoot("filing", window, 1060)
    window.press("Check before sending")
    window.press("Send warning")
    incident = window.page.url

    link = f"/c/{site.shell(TOKEN_OF_R5)}/"
    phone = Window(browser, site.url, PHONE | {"device_scale_factor": 1.5})
    phone.open(f"/language/?language=en&next={link}")
    shoot("confirming", phone, 640)
    phone.press(phone.page.locator("#understood").inner_text())

    window.open(incident)
    shoot("incident", window, 1240)

    form = window.page.request.get(f"{link}form.pdf").body()
    keep("form", pypdfium2.PdfDocument(form)[1].render(scale=1.2).to_pil())


def main():
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    FOLDER.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        site = Site(Path(folder))
        try:
            site.demo()
            with chromium() as browser:
                take(browser, site)
        finally:
            for process in site.processes:
                process.kill()


if __name__ == "__main__":
    main()
