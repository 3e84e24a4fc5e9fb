from django.core.files.base import ContentFile
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from alertplan.centres.models import Person, Role
from messaging import attachments, diary
from messaging.pages import urls
from tests.pages.reading import Seen, link_of, opens


def every_page(rhine):
    """Of a warning from R5 that R6 has confirmed. A new page cannot be left out."""
    acting = {"by": rhine.R5.person, "now": timezone.now()}
    file = attachments.upload(ContentFile(b"Benzene 7 ug/l", "lab.txt"), **acting)
    warning = rhine.R5.warns(km=600, attachments=(file.pk,))
    known = {
        "entry": rhine.R5.does(diary.add_entry, warning, topic="call", text="Rang R6.").pk,
        "recipient": rhine.R7.receipt_of(warning).pk,
        "confirmation": rhine.R6.confirms(warning).pk,
    }
    rhine.settle()
    paths = [reverse("attachment", args=[file.pk])]
    for pages, pk in [(urls.incident_pages, warning.incident_id), (urls.message_pages, warning.pk)]:
        for page in pages:
            more = {name: known[name] for name in page.pattern.converters}
            paths.append(reverse(page.name, kwargs={"pk": pk, **more}))
    return paths


def answers(client, paths):
    """To reading and to posting, wherever the page takes that method."""
    return {method(p).status_code for p in paths for method in (client.get, client.post)} - {405}


def test_the_pages_of_an_incident_exist_only_for_those_who_have_its_messages(rhine, elbe):
    paths = every_page(rhine)
    operator = Client()
    operator.force_login(Person.objects.create(username="operator", role=Role.OPERATOR))

    for outsider in (rhine.R1.browser, elbe.IKSE.browser, operator):
        assert answers(outsider, paths) == {404}
    for path in paths:
        assert Client().get(path).url.startswith(reverse("login"))
    sender = rhine.R5.browser
    readable = [path for path in paths if not path.endswith(("/confirm/", "journal.pdf"))]
    assert {sender.get(path).status_code for path in readable} == {200}
    assert "km 600" not in Seen(operator.get("/")).text


def test_an_answer_to_a_search_shows_only_to_the_centre_that_asked(rhine):
    search = rhine.R6.sends("search", km=640)
    rhine.R4.sends("search_reply", search, source_found=True, remarks="A works at Mainz.")

    assert "A works at Mainz." in opens(rhine.R6, search.incident).text
    for page in (search.incident, reverse("journal", args=[search.incident_id]), "/"):
        assert "Mainz." not in opens(rhine.R5, page).text
    assert "Nothing matches" in opens(rhine.R5, "/incidents/", q="works").text


def test_typed_markup_stays_text(rhine):
    markup = "<img src=x onerror=alert(1)>"
    warning = rhine.R5.warns(km=600, title=markup, place=markup, substances=[{"name": markup}])
    for page in ("/", "/incidents/", warning.incident, warning, link_of(rhine.R6, warning)):
        seen = opens(rhine.R6, page)
        assert markup in seen.text
        assert seen.main.find(".//img") is None
