"""What each role may do with centres, their contacts and their people."""

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from alertplan.centres.models import Centre, CentreKind, Person, Role


def require(allowed: bool, refusal: str) -> None:
    if not allowed:
        raise PermissionDenied(refusal)


def command_line() -> Person:
    """Who acts in a command. Whoever can run one on the server is an operator."""
    return Person(username="command line", role=Role.OPERATOR)


def visible_centres(person: Person) -> QuerySet[Centre]:
    """The centres of the person's own plan. Only an operator looks across plans."""
    if person.centre is None:
        return Centre.objects.all()
    return Centre.objects.filter(plan=person.centre.plan)


def visible_people(person: Person) -> QuerySet[Person]:
    if person.centre is None:
        return Person.objects.all()
    return Person.objects.filter(centre__plan=person.centre.plan)


def may_manage(person: Person, centre: Centre) -> bool:
    """Whether the person looks after this centre's contacts and accounts."""
    if not person.is_active:
        return False
    if person.centre is None:
        return person.is_operator
    if person.is_secretariat:
        return person.centre.plan == centre.plan
    return person.role == Role.ADMINISTRATOR and person.centre_id in (centre.pk, centre.parent_id)


def may_see_contacts(person: Person, centre: Centre) -> bool:
    """The whole list, with webhooks and what is switched off. The directory shows the rest."""
    return person.centre_id == centre.pk or may_manage(person, centre)


def roles_at(centre: Centre | None) -> list[Role]:
    """The roles that exist at a centre, or outside any."""
    if centre is None:
        return [Role.OPERATOR]
    if centre.kind == CentreKind.SECRETARIAT:
        return [Role.SECRETARIAT, Role.OFFICER, Role.ADMINISTRATOR]
    return [Role.OFFICER, Role.ADMINISTRATOR]


def grantable_roles(person: Person, centre: Centre | None) -> list[Role]:
    """The roles that the person may give out there. Nobody gives out more than they have."""
    if centre is None:
        return roles_at(None) if person.is_active and person.is_operator else []
    if not may_manage(person, centre):
        return []
    oversees = person.is_secretariat or person.is_operator
    return [role for role in roles_at(centre) if oversees or role != Role.SECRETARIAT]


def may_manage_account(person: Person, account: Person) -> bool:
    """Nobody manages their own account, so nobody locks themselves out."""
    return person != account and account.role in grantable_roles(person, account.centre)


def require_to_manage_account(person: Person, account: Person) -> None:
    require(may_manage_account(person, account), _("Someone else has to change this account."))


def belongs_to_a_centre(person: Person) -> bool:
    return person.centre_id is not None


def takes_part_in_a_plan(person: Person) -> bool:
    """A service only hears from its centre, and has no part in the plan's own affairs."""
    return person.centre is not None and person.centre.kind != CentreKind.SERVICE


def may_file(person: Person) -> bool:
    """Whether the person's organisation sends messages at all. Its plan says which kinds."""
    silent = (CentreKind.OBSERVER, CentreKind.SERVICE)
    return person.centre is not None and person.centre.kind not in silent


def has_part_in_public_warning(person: Person) -> bool:
    """As a station or a multiplier, which are services, or as the operator who sets them up."""
    if person.centre is None or person.centre.kind != CentreKind.SERVICE:
        return person.is_operator
    return any(hasattr(person.centre, role) for role in ("warning_station", "warning_multiplier"))


def may_see_system(person: Person) -> bool:
    return person.is_operator or person.is_secretariat
