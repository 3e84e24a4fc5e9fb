from datetime import timedelta

import pytest
from django.core.exceptions import ValidationError
from django.utils import timezone

from messaging import confirmations, diary
from messaging.models import JournalEntry, Message
from messaging.models.append_only import RecordIsFinal


@pytest.mark.rule("RH12")
def test_the_journal_tells_the_whole_story(rhine, clock):
    warning = rhine.R6.warns(km=700)
    rhine.settle()
    clock.advance(minutes=61)
    rhine.settle()
    rhine.R7.confirms(warning)
    rhine.R6.clears(warning, "danger_over")

    assert [line for line in rhine.R6.journal(warning) if "telephone" not in line] == [
        "R6 Düsseldorf sent: warning. To: R7. Copy: S.",
        "R6 Düsseldorf holds the incident, since it sent a warning.",
        "Sent to R7 Lelystad by e-mail: message.",
        f"Sent to {rhine.S.centre} by e-mail: message.",
        "Repeat 1 to R7 Lelystad, which has not confirmed: warning.",
        "R6 Düsseldorf was told who has not confirmed: R7.",
        "Sent to R7 Lelystad by e-mail: repeat.",
        "Sent to R6 Düsseldorf by e-mail: notice.",
        "R7 Lelystad confirmed on the page: warning, read and understood.",
        "R6 Düsseldorf sent: all-clear. To: R7. Copy: S.",
        "The part of R6 Düsseldorf has ended: the danger is over.",
        "The incident is closed: the danger is over.",
    ]


@pytest.mark.rule("RH12", "EL13")
def test_own_entries_stand_at_their_true_time_and_are_corrected_by_a_further_one(elbe, clock):
    warning = elbe.E2.warns(km=326, km_system="de")
    before = timezone.now() - timedelta(minutes=20)
    entry = elbe.E2.does(diary.add_entry, warning, topic="call", text="100 %", happened_at=before)
    diary.correct_entry(entry, text="It was the harbour.", by=elbe.E2.person, now=timezone.now())

    lines = elbe.E2.journal(warning)
    assert (lines[0], lines[-1]) == (
        "Call: 100 %",
        f"Correction of entry {entry.pk}: It was the harbour.",
    )
    assert "Call: 100 %" in elbe.IKSE.journal(warning)
    assert "Call: 100 %" not in elbe.E3.journal(warning)
    with pytest.raises(ValidationError, match="Only your centre's own entries"):
        diary.correct_entry(entry, text="No.", by=elbe.E3.person, now=timezone.now())


def test_messages_and_the_journal_cannot_be_changed(rhine):
    warning = rhine.R6.warns(km=700)
    for change in (
        warning.save,
        warning.delete,
        lambda: Message.objects.update(title="Nothing"),
        warning.incident.journal.all().delete,
        JournalEntry.objects.first().save,
    ):
        with pytest.raises(RecordIsFinal):
            change()


def test_a_confirmation_by_telephone_records_who_said_so(rhine, clock):
    warning = rhine.R5.warns(km=600)
    rhine.R6.confirms(warning)
    rhine.settle()

    def record(desk, said_by):
        confirmations.record_by_telephone(
            warning, centre="R7", said_by=said_by, by=desk.person, now=timezone.now()
        )

    with pytest.raises(ValidationError, match="Only R5 Koblenz"):
        record(rhine.R6, "the night shift")
    with pytest.raises(ValidationError, match="said_by"):
        record(rhine.R5, " ")
    record(rhine.R5, "the night shift")
    assert rhine.R7.journal(warning)[-1] == (
        "R5 Koblenz recorded that the night shift of R7 Lelystad confirmed by telephone: "
        "read and understood."
    )
    clock.advance(hours=2)
    rhine.expect()
