"""The secret by which a centre's mail proves to be its own. A From line proves nothing."""

import re

from django.utils.translation import gettext as _

from alertplan.centres import permissions
from alertplan.centres.models import Centre, Person
from messaging import access
from messaging.fallback.models import Kit, new_code


def kit_of(centre: Centre) -> Kit:
    return Kit.objects.get_or_create(centre=centre)[0]


def is_in(text: str, centre: Centre) -> bool:
    """In any letter case, and however it is grouped or wrapped."""
    kit = Kit.objects.filter(centre=centre).first()
    return kit is not None and _bare(kit.code) in _bare(text)


def renew(*, by: Person) -> None:
    """The old code stops working at once."""
    centre = access.centre_of(by)
    refusal = _("Only your centre's administrator renews the fallback code.")
    permissions.require(permissions.may_manage(by, centre), refusal)
    Kit.objects.update_or_create(centre=centre, defaults={"code": new_code()})


def _bare(text: str) -> str:
    return re.sub(r"[\W_]+", "", text).upper()
