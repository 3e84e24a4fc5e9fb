import pytest
from django.core.management import CommandError, call_command

from alertplan.centres.models import Person


@pytest.mark.rule("RH18")
def test_the_first_operator_is_added_to_an_empty_installation(db, client, capsys):
    call_command("add_person", "first", "--role", "operator")
    link = capsys.readouterr().out.split()[-1]
    assert client.get(link, follow=True).context["form"].user.is_operator


@pytest.mark.parametrize(("centre", "role"), [("aa/a1", "officer"), ("aa/S", "secretariat")])
def test_the_role_follows_from_the_centre(cast, centre, role):
    call_command("add_person", "desk", "--centre", centre)
    assert Person.objects.get(username="desk").role == role


def test_a_contact_is_added(cast):
    call_command("add_contact", "aa/A2", "voice", "+44 20 7946 0123", "--rank", "2")
    assert list(cast.lower.contacts.values_list("address", "rank")) == [("+442079460123", 2)]


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("add_person desk", "Give --centre"),
        ("add_person officer --centre aa/A1", "username: This username is taken"),
        ("add_person desk --centre aa/A1 --role operator", "officer, administrator"),
        ("add_contact aa/A9 sms +447700900123", "There are: aa/A1, aa/A2"),
        ("add_contact aa/A1 sms 07700900123", "address: .* no country code"),
    ],
)
def test_bad_input_names_its_cause(cast, command, cause):
    with pytest.raises(CommandError, match=cause):
        call_command(*command.split())
