from types import SimpleNamespace

import pytest

from tests.inbound.post import REPLIES, mail


@pytest.fixture
def case(rhine, settings):
    """R6 has warned R7, which has the mail before it."""
    settings.REPLY_ADDRESS = REPLIES
    warning = rhine.R6.warns(km=700, bank="right", title="Pump failure, delayed report")
    rhine.expect(mail_to="R7 S")
    ours = rhine.R7.mails[-1]
    return SimpleNamespace(
        warning=warning,
        ours=ours,
        id=ours.mail["Message-ID"].strip(),
        code=rhine.R7.receipt_of(warning).code,
        reply=lambda text="", **how: mail(text, **{"sender": "r7@rhine.example", "to": ours} | how),
        is_confirmed=lambda: rhine.R7.receipt_of(warning).confirmed_at is not None,
        delivery=lambda: warning.letters.filter(to__code="R7").first().deliveries.first(),
    )
