import pytest

from alertplan.reading.mail_addresses import read_mail_address
from tests.reading.refusals import refusal


@pytest.mark.parametrize(
    "typed",
    [
        " Duty@R5.example\u200b\n",
        "mailto:Duty@r5.example",
        "Duty@r5.example;",
        '"Control room, night" <Duty@r5.example>',
    ],
)
def test_an_address_is_read_as_mail_programs_write_it(typed):
    assert read_mail_address(typed) == "Duty@r5.example"


@pytest.mark.parametrize(
    "typed",
    [
        "duty",
        "duty@localhost",
        "duty@r5,example",
        "a@r5.example; b@r5.example",
        "a@r5.example, Desk <b@r5.example>",
        "a@r5.example\nBcc: b@r5.example",
    ],
)
def test_anything_but_one_whole_address_is_refused(typed):
    assert refusal(read_mail_address, typed).code == "invalid"
