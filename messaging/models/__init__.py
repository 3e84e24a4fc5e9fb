from messaging.models.distribution import PassedOn, Subscription, Unit
from messaging.models.files import Attachment, Document
from messaging.models.incident import Basis, Ending, Holding, Incident, Transfer
from messaging.models.journal import JournalEntry
from messaging.models.message import Message, Relay
from messaging.models.recipient import AWAITED, OWED, Confirmation, Inquiry, Recipient, Via

__all__ = [
    "AWAITED",
    "OWED",
    "Attachment",
    "Basis",
    "Confirmation",
    "Document",
    "Ending",
    "Holding",
    "Incident",
    "Inquiry",
    "JournalEntry",
    "Message",
    "PassedOn",
    "Recipient",
    "Relay",
    "Subscription",
    "Transfer",
    "Unit",
    "Via",
]
