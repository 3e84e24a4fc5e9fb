"""WCAG 2.2 AA on every kind of page of the demo, as far as a machine can tell."""

from importlib.resources import files

import pytest
from playwright.sync_api import expect

from tests.browser.tour import Stop, Tour, name_of
from tests.browser.window import DESKTOP, PHONE, Window
from tests.end_to_end.installation import runs_once

AXE = files("axe_playwright_python") / "axe.min.js"
AUDIT = """async (runOnly) => {
  for (const fold of document.querySelectorAll("main details")) fold.open = true;
  const options = {runOnly, resultTypes: ["violations"], preload: false, iframes: false};
  const {violations} = await axe.run(options);
  const {scrollWidth, clientWidth} = document.documentElement;
  return [
    ...violations.map(({id, nodes}) => `${id} at ${nodes[0].target} (${nodes.length} in all)`),
    ...(scrollWidth > clientWidth ? ["scrolls sideways"] : []),
  ];
}"""
ALL_RULES = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"]
# The markup is the same on a phone and in the dark, so only these can turn out otherwise.
RULES_OF_LOOKS = [
    "color-contrast",
    "link-in-text-block",
    "target-size",
    "scrollable-region-focusable",
    "link-name",
    "button-name",
    "summary-name",
]


@pytest.fixture
def auditor(browser):
    def create(url):
        window = Window(browser, url, {"locale": "de-DE"})  # German has the longest words
        window.page.add_init_script(AXE.read_text())
        return window

    return create


def audit(window):
    found = []
    for device, scheme, rules in ((DESKTOP, "light", ALL_RULES), (PHONE, "dark", RULES_OF_LOOKS)):
        window.page.set_viewport_size(device["viewport"])
        window.page.emulate_media(color_scheme=scheme)
        found += [f"{scheme}: {fault}" for fault in window.page.evaluate(AUDIT, rules)]
    found += window.faults
    window.faults.clear()
    return found


@runs_once
def test_axe_finds_nothing_on_any_kind_of_page(new_site, browser, auditor):
    site = new_site(migrated=True)
    site.demo()
    tour = Tour(site.url)
    stops = tour.find_all()
    stops |= _behind_buttons(browser, site, stops["file"].cookies)
    assert {"home", "incident", "confirm-by-link", "draft-review", "system"} <= stops.keys()

    window, faults = auditor(site.url), tour.broken
    for name, stop in stops.items():
        window.carry(stop.cookies)
        window.page.goto(stop.url)
        faults += [f"{name}, {fault}" for fault in audit(window)]
    assert not faults, "\n".join(faults)


@runs_once
def test_the_audit_notices_each_sort_of_fault(live_server, auditor):
    window = auditor(live_server.url)
    window.page.goto("/accounts/login/")
    window.page.evaluate("""() => {
      document.querySelector("main").insertAdjacentHTML("beforeend", `<input><p style="top: 0">`);
      Object.assign(document.querySelector("h1").style, {color: "#445566", width: "500px"});
    }""")
    found = "\n".join(audit(window))
    for fault in ("light: label", "dark: color-contrast", "dark: scrolls", "Content Security"):
        assert fault in found


def _behind_buttons(browser, site, cookies):
    """The pages of a draft, and of a recipient who is waited for. No link is sure to lead there."""
    window = Window(browser, site.url, DESKTOP)
    window.carry(cookies)
    window.open("/file/")
    window.field("River km").fill("424")
    urls = []
    for button in ("Continue to the details", "Check before sending"):
        window.press(button)
        urls.append(window.page.url)
    window.page.context.close()
    token = site.shell(
        "from messaging.models import AWAITED, Recipient;"
        "print(Recipient.objects.filter(AWAITED).last().token)"
    )
    stops = {name_of(url): Stop(url, cookies) for url in urls}
    return stops | {"confirm-by-link": Stop(f"{site.url}/c/{token}/", {})}


def test_a_warning_is_sent_by_keyboard_alone(rhine, new_window):
    window = new_window(rhine.R6)
    page, keys = window.page, window.page.keyboard

    def tab_to(target):
        for _ in range(40):
            keys.press("Tab")
            if target.evaluate("element => element === document.activeElement"):
                expect(target).to_be_in_viewport()
                expect(target).to_have_css("outline-style", "solid")
                return
        raise AssertionError(f"The Tab key does not reach {target}.")

    def enter():
        with page.expect_navigation():
            keys.press("Enter")

    tab_to(page.get_by_role("link", name="Report a pollution"))
    enter()
    tab_to(window.field("River km"))
    keys.type("776")
    tab_to(page.locator("summary", has_text="Bank"))
    keys.press("Enter")
    tab_to(window.field("left"))
    keys.press("Space")
    enter()
    tab_to(window.field("Substance").first)
    keys.type("Gas oil")
    enter()
    tab_to(page.get_by_role("button", name="Send warning"))
    enter()
    window.sees("km 776, left bank")
    rhine.expect(mail_to="R7 S")
