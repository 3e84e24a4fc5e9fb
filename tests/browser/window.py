"""A person at a browser, who goes by what the page says."""

from django.conf import settings
from playwright.sync_api import expect

DESKTOP = {"viewport": {"width": 1280, "height": 800}}
PHONE = {"viewport": {"width": 360, "height": 640}}
PHONE_WITHOUT_SCRIPT = PHONE | {"java_script_enabled": False}


class Window:
    def __init__(self, browser, url, device):
        self.url, self.faults = url, []
        context = browser.new_context(base_url=url, **{"locale": "en-GB"} | device)
        context.set_default_timeout(15_000)
        context.on("weberror", lambda error: self.faults.append(error.error))
        context.on("console", lambda line: line.type == "error" and self.faults.append(line.text))
        context.on("request", lambda sent: sent.url.startswith(url) or self.faults.append(sent.url))
        self.page = context.new_page()

    def sign_in(self, desk):
        session = desk.browser.cookies[settings.SESSION_COOKIE_NAME]
        self.carry({session.key: session.value})
        self.open("/")

    def carry(self, cookies):
        self.page.context.clear_cookies()
        given = [{"name": name, "value": value, "url": self.url} for name, value in cookies.items()]
        self.page.context.add_cookies(given)

    def open(self, path):
        self.page.goto(path)
        self._must_fit()

    def press(self, name):
        """A button or link that leads to another page."""
        main = self.page.get_by_role("main")
        target = main.get_by_role("button", name=name).or_(main.get_by_role("link", name=name))
        with self.page.expect_navigation():
            target.first.click()
        self._must_fit()

    def unfold(self, words):
        self.page.locator("summary", has_text=words).click()

    def field(self, label):
        return self.page.get_by_label(label, exact=True)

    def sees(self, words):
        expect(self.page.get_by_role("main")).to_contain_text(words, use_inner_text=True)

    def _must_fit(self):
        width = self.page.evaluate("document.documentElement.scrollWidth")
        assert width <= self.page.viewport_size["width"], f"{self.page.url} scrolls sideways"
