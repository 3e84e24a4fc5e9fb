from alertplan.centres.models import Role
from messaging.lists.subscriptions import add_service
from messaging.lists.terms import Terms


def administrator(desk):
    desk.person.role = Role.ADMINISTRATOR
    desk.person.save()
    return desk


def lists(desk, name="Waterworks", **terms):
    """Put a service on the desk's list. A centre's first one has the code `R6-1`."""
    return add_service(
        desk.centre,
        name=name,
        channel="email",
        address=f"{name}@{desk.centre.code}.example".lower(),
        terms=Terms(**terms),
        by=administrator(desk).person,
    )
