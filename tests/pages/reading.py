"""What a person sees of a page."""

import tinyhtml5
from django.urls import reverse

from tests.filing.tab import words_of


class Seen:
    def __init__(self, response):
        assert response.status_code == 200
        self.page = tinyhtml5.parse(response.text, namespace_html_elements=False)
        self.main = self.page.find(".//main")
        self.text = words_of(self.main)
        self.heading = words_of(self.main.find(".//h1"))
        self.links = {words_of(a): a.get("href") for a in self.main.iter("a")}

    def all(self, name):
        """The words of each element of this class."""
        return [words_of(element) for element in self._of_class(name)]

    @property
    def duties(self):
        return [words_of(card.find(".//h2")) for card in self._of_class("duty")]

    @property
    def main_act(self):
        button = self.main.find(".//*[@id='main-act']")
        return None if button is None else words_of(button)

    def _of_class(self, name):
        return [e for e in self.main.iter() if name in e.get("class", "").split()]


def opens(desk, page="/", **query):
    """`page` is a path, or something that has a page."""
    path = page if isinstance(page, str) else page.get_absolute_url()
    return Seen(desk.browser.get(path, query_params=query or None, follow=True))


def link_of(desk, message):
    """As its mail would hold it, without the cost of rendering and sending that."""
    return reverse("confirm-by-link", args=[desk.receipt_of(message).token])


def posts(desk, path, **data):
    return Seen(desk.browser.post(path, data, follow=True))
