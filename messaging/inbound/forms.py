from typing import Any

from django import forms
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from alertplan.centres.models import Person
from messaging import access, free_text
from messaging.inbound import review
from messaging.inbound.models import Arrival
from messaging.models import Incident, Recipient
from rivers.vocabulary import Outcome

RECENT_INCIDENTS = 50


class RecipientField(forms.ModelChoiceField[Recipient]):
    def label_from_instance(self, recipient: Recipient) -> str:
        message = recipient.message
        name = f"{recipient.centre}: {message}"
        return f"{name} ({_('follow-up %d') % message.follow_up})" if message.follow_up else name


class ConfirmationForm(forms.Form):
    recipient = RecipientField(None, label=_("Who confirms what"))
    outcome = forms.ChoiceField(
        label=_("What it says"), widget=forms.RadioSelect, initial=Outcome.UNDERSTOOD
    )

    def __init__(self, data: Any, arrival: Arrival, person: Person) -> None:
        super().__init__(data, initial={"recipient": arrival.recipient_id})
        self.awaited = review.confirmable(arrival, person)
        offered = {o for r in self.awaited for o in r.message.plan.procedure.confirmation.outcomes}
        fields: dict[str, Any] = self.fields
        fields["recipient"].queryset = self.awaited
        fields["outcome"].choices = [choice for choice in Outcome.choices if choice[0] in offered]
        if len(offered) == 1:
            fields["outcome"].widget = forms.HiddenInput()


class JournalForm(forms.Form):
    incident = forms.ModelChoiceField[Incident](None, label=_("Incident"))
    text = forms.CharField(label=_("Text of the entry"), widget=forms.Textarea({"rows": 4}))

    def __init__(self, data: Any, arrival: Arrival, person: Person) -> None:
        its_own = arrival.message.incident_id if arrival.message else None
        text = arrival.own_words[: free_text.TEXT_LENGTH]
        super().__init__(data, initial={"incident": its_own, "text": text})
        visible = access.incidents(person).order_by("-id")
        recent = visible.values("pk")[:RECENT_INCIDENTS]
        self.incidents = visible.filter(Q(pk__in=recent) | Q(pk=its_own))
        fields: dict[str, Any] = self.fields
        fields["incident"].queryset = self.incidents
