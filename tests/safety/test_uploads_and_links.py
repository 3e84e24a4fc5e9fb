"""What a stranger's file or a forwarded link can do. Expiry is in tests/pages/test_link.py."""

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from messaging.models import Recipient


def test_an_upload_is_never_served_as_a_page(rhine):
    api, browser = rhine.R5.api, rhine.R5.browser
    for name in ("a.html", "a.svg", "a.xhtml", "a.pdf", "a.png", "a.js", "a"):
        file = SimpleUploadedFile(name, b"<svg><script>alert(1)</script></svg>", "text/html")
        pk = api.post("/api/v1/attachments/", {"file": file}).json()["id"]
        for response in (browser.get(f"/attachments/{pk}/"), api.get(f"/api/v1/attachments/{pk}/")):
            assert response["Content-Disposition"] == f'attachment; filename="{name}"'
            assert response["Content-Type"] == "application/octet-stream"
            assert response["X-Content-Type-Options"] == "nosniff"


def test_a_link_opens_one_message_for_one_centre(rhine):
    first, second = (rhine.R5.warns(km=600, remarks=word) for word in ("Quokka", "Numbat"))
    ours, visitor = rhine.R6.receipt_of(first), Client()
    tokens = [recipient.token for recipient in Recipient.objects.all()]
    assert len(set(tokens)) == len(tokens)
    assert min(map(len, tokens)) >= 22  # 128 bits

    page = visitor.post(f"/c/{ours.token}/", {"outcome": "understood"}, follow=True).text
    assert "Quokka" in page
    assert "Numbat" not in page
    assert [token for token in tokens if token in page] in ([], [ours.token])
    assert list(Recipient.objects.exclude(confirmed_at=None)) == [ours]
    for message in (first, second):
        assert visitor.get(f"/messages/{message.pk}/").url.startswith("/accounts/login/")
