"""A browser tab without JavaScript. It posts only what the page's own form holds."""

import tinyhtml5
from django.urls import reverse

from messaging.models import Message


class Tab:
    def __init__(self, desk, url=None):
        self.client = desk.browser
        self.open(url or reverse("file"))

    @classmethod
    def continuing(cls, desk, message, kind, *, answering=False):
        query = {"in_reply_to": message.pk} if answering else None
        return cls(desk, reverse("continue", args=[message.incident_id, kind], query=query))

    def open(self, url):
        return self._show(self.client.get(url, follow=True))

    def fill(self, values=None, **more):
        for name, value in ((values or {}) | more).items():
            inputs = [element for element in self.form.iter() if element.get("name") == name]
            assert inputs, f"The page has no input named {name}."
            values = value if isinstance(value, list) else [value]
            offered = {e.get("value", "on") for e in inputs if e.get("type") in TICKED}
            offered |= {option.get("value") for option in inputs[0].iter("option")}
            assert not offered or set(values) <= offered
            self.values[name] = values
        return self

    def press(self, words):
        (button,) = [b for b in self.form.iter("button") if words_of(b).startswith(words)]
        own = {button.get("name"): button.get("value")} if button.get("name") else {}
        url = button.get("formaction") or self.form.get("action") or self.path
        return self._show(self.client.post(url, self.values | own, follow=True))

    def pause(self):
        """What the page's script does when the typing pauses."""
        return self.client.post(reverse("draft-save"), self.values, headers={"HX-Request": "true"})

    def to_review(self):
        if self.form.find(".//*[@name='river']") is not None:
            self.press("Continue")
        return self.press("Check before sending")

    def send(self):
        if not self.path.endswith("/review/"):
            self.to_review()
        assert self.errors == {}
        self.press(self.act)
        message = Message.objects.filter(relay_of=None).last()
        assert self.path == message.incident.get_absolute_url(), self.text
        return message

    @property
    def act(self):
        return words_of(self.form.find(".//button[@name='send']"))

    @property
    def errors(self):
        """By the name of the input that they stand beside."""
        beside = [e for e in self.main.iter("div") if e.get("id", "").endswith("_error")]
        return {e.get("id").removeprefix("id_").removesuffix("_error"): words_of(e) for e in beside}

    def _show(self, response):
        self.status, self.path = response.status_code, response.request["PATH_INFO"]
        page = tinyhtml5.parse(response.text, namespace_html_elements=False)
        self.main = page.find(".//main")
        self.text = words_of(self.main)
        self.is_exercise = "is-exercise" in page.find("body").get("class")
        self.form = self.main.find(".//form")
        self.values = {}
        for element in self.form.iter() if self.form is not None else ():
            if (value := value_of(element)) is not None:
                self.values.setdefault(element.get("name"), []).append(value)
        return self


TICKED = ("radio", "checkbox")


def words_of(element):
    return " ".join("".join(element.itertext()).split())


def value_of(element):
    if element.tag == "textarea":
        return (element.text or "").replace("\n", "\r\n")
    if element.tag == "select":
        options = list(element.iter("option"))
        return next((o for o in options if "selected" in o.attrib), options[0]).get("value")
    if element.tag != "input" or element.get("type") == "file":
        return None
    if element.get("type") in TICKED:
        return element.get("value", "on") if "checked" in element.attrib else None
    return element.get("value", "")
