"""The words that all plans share. A plan chooses its kinds from these, and names them."""

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy


class Kind(models.TextChoices):
    WARNING = "warning", _("warning")
    INFORMATION = "information", _("information")
    SEARCH = "search", pgettext_lazy("kind of message", "search")
    SEARCH_AND_WARNING = "search_and_warning", _("search and warning")
    THRESHOLD = "threshold", _("threshold exceeded")
    MODEL_RESULTS = "model_results", _("model results")
    SEARCH_REPLY = "search_reply", _("answer to a search")
    SEARCH_END = "search_end", _("end of a search")
    ALL_CLEAR = "all_clear", _("all-clear")
    NOTE = "note", _("note")
    REPLY = "reply", _("reply")
    INFORMAL = "informal", _("informal message")


WARNINGS = frozenset({Kind.WARNING, Kind.SEARCH_AND_WARNING})
SEARCHES = frozenset({Kind.SEARCH, Kind.SEARCH_AND_WARNING})
# Kinds that carry the report form. Only they open an incident, and each updates the one before.
REPORTS = WARNINGS | SEARCHES | {Kind.INFORMATION, Kind.THRESHOLD}
# Kinds whose recipients follow from a place.
ROUTED_KINDS = REPORTS | {Kind.MODEL_RESULTS}


class Bank(models.TextChoices):
    LEFT = "left", pgettext_lazy("bank", "left")
    MIDDLE = "middle", pgettext_lazy("bank", "middle")
    RIGHT = "right", pgettext_lazy("bank", "right")


class Ground(models.TextChoices):
    """Why an all-clear is given."""

    MOVED_ON = "moved_on", _("The wave has left our stretch")
    DANGER_OVER = "danger_over", _("The danger is over")
    SENT_IN_ERROR = "sent_in_error", _("It was sent in error")


class Outcome(models.TextChoices):
    """What a confirmation says."""

    UNDERSTOOD = "understood", _("read and understood")
    UNREADABLE = "unreadable", _("unreadable, please repeat")
    NOT_UNDERSTOOD = "not_understood", _("not understood")


class Group(models.TextChoices):
    """What a substance counts as in the statistics."""

    OIL = "oil", _("oil")
    CHEMICALS = "chemicals", _("chemicals")
    OTHER = "other", pgettext_lazy("substance group", "other")


class Way(models.TextChoices):
    """How a message travels without the platform."""

    EMAIL = "email", _("by e-mail")
    FAX = "fax", _("by fax")
    TELEPHONE = "telephone", _("by telephone")
    MMS = "mms", _("by MMS")
