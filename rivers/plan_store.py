"""Keeping loaded plans, and the centres that they list, in the database."""

import hashlib
import json

from django.db import transaction

from alertplan import languages
from alertplan.centres.models import Centre, CentreKind
from rivers.models import PlanVersion
from rivers.plan_files import Documents, PlanError, build_plan
from rivers.schema.plan import Plan


def store_plan(documents: Documents) -> PlanVersion:
    """Check a plan and make it the current one. Unchanged files make no new version."""
    plan = build_plan(documents)
    text = json.dumps(dict(sorted(documents.items())), ensure_ascii=False)
    digest = hashlib.sha256(text.encode()).hexdigest()
    with transaction.atomic():
        earlier = list(PlanVersion.objects.filter(slug=plan.id).order_by("number"))
        version = earlier[-1] if earlier else None
        # Two loads at once meet at the unique number. The second then sees the first's version.
        while version is None or version.digest != digest:
            version, _ = PlanVersion.objects.get_or_create(
                slug=plan.id,
                number=version.number + 1 if version else 1,
                defaults={"documents_json": text, "digest": digest},
            )
        _sync_centres(plan, once_listed={c for v in earlier for c in v.documents["centres"]})
    return version


def current_version(slug: str) -> PlanVersion:
    """Raises PlanVersion.DoesNotExist for a plan that was never loaded."""
    return PlanVersion.objects.defer("documents_json").filter(slug=slug).latest("number")


def plan_ids() -> list[str]:
    return list(PlanVersion.objects.order_by("slug").values_list("slug", flat=True).distinct())


def _sync_centres(plan: Plan, *, once_listed: set[str]) -> None:
    centres = Centre.objects.filter(plan=plan.id)
    # Taking over a service that a centre set up would give its people another's messages.
    new_codes = plan.centres.keys() - once_listed
    taken = centres.filter(code__in=new_codes, kind=CentreKind.SERVICE)
    if once_listed and taken:
        raise PlanError(
            [f"centres.yaml: {c.code}: is already the code of the service {c.name}" for c in taken]
        )

    positions = {code: index for index, code in enumerate(plan.centres)}
    rows: dict[str, Centre] = {}
    for code, centre in sorted(plan.centres.items(), key=lambda item: bool(item[1].serves)):
        rows[code], _ = Centre.objects.update_or_create(
            plan=plan.id,
            code=code,
            defaults=centre.model_dump(mode="json", exclude={"serves"})
            | {
                "language": languages.with_catalogue(centre.language),
                "parent": rows[centre.serves] if centre.serves else None,
                "position": positions[code],
                "is_active": True,
            },
        )
    centres.filter(code__in=once_listed - plan.centres.keys()).update(is_active=False)
