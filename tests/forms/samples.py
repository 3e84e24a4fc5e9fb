"""Plans, headings and reports for the tests of forms. None of it needs the database."""

import json
from datetime import UTC, datetime
from functools import cache
from io import BytesIO
from zoneinfo import ZoneInfo

import pytest
from django.core.exceptions import ValidationError
from pypdf import PdfReader

from forms_templates.cleaning import clean_report
from forms_templates.filling import Heading, Party, fill, fill_confirmation
from forms_templates.renderings.pdf import render_pdf
from rivers.models import PlanVersion
from rivers.plan_files import shipped_folders
from tests.rivers.plans import documents_of

NOW = datetime(2026, 11, 1, 9, 30, 20, tzinfo=UTC)
ZONE = ZoneInfo("Europe/Berlin")
FOLDERS = {folder.name: folder for folder in shipped_folders()}
SENDERS = {"rhine": "R5", "elbe": "L1", "danube": "PIAC-RO"}

LEAST = {
    "rhine": {"river": "rhine", "km": 424.5},
    "elbe": {"river": "elbe", "km": 920.6},
    "danube": {"river": "somes", "place": "Baia Mare"},
}
FULL = {
    "rhine": LEAST["rhine"]
    | {
        "bank": "left",
        "place": "Ludwigshafen",
        "observed_at": "01.11.2026 04:42",
        "event": ["accident"],
        "water_level": 212,
        "gauge": "Mannheim",
        "discharge": "1 250",
        "substances": [
            {"name": "Diesel", "amount": "ca. 12", "unit": "m3", "duration": "1,5"},
            {
                "name": "Benzol",
                "cas": "71-43-2",
                "amount": "unknown",
                "hazard_class": "3",
                "concentration_measured": "<0,05 mg/l",
            },
        ],
        "fish_kill": False,
        "discolouration": True,
        "odour": "unknown",
        "slick_length": 800,
        "slick_width": 40,
        "measures": "Ölsperre ausgelegt.\nSchifffahrt gesperrt.",
        "remarks": "Proben sind unterwegs.",
    },
    "elbe": LEAST["elbe"]
    | {
        "bank": "right",
        "place": "Kolín",
        "observed_at": "31.10.2026 22:15",
        "polluter": "unknown",
        "event_description": "Přetečení detoxikační jímky",
        "substances": [{"name": "Kyanid", "hazard_class": 3, "un_number": 1689, "amount": "?"}],
        "water_temperature": -0.5,
        "fish_kill": True,
        "odour": "unknown",
        "measures_taken": True,
        "measures": "Odběr vzorků",
        "help_requested": False,
    },
    "danube": LEAST["danube"]
    | {
        "observed_at": "30.01.2000 22:00",
        "event": ["mining"],
        "substances": [{"name": "Cyanide", "amount": 100, "unit": "t", "category": "inorganic"}],
        "fish_kill": True,
        "remarks": "A tailings dam broke.",
    },
}
PROFILES = [
    {
        "name": "Dresden",
        "km": 55.6,
        "start_at": "06.11.2026 12:00",
        "start_basis": "estimated",
        "peak": 12.5,
        "peak_unit": "µg/l",
        "peak_basis": "measured",
        "peak_at": "07.11.2026 03:00",
        "end_at": "08.11.2026 18:00",
    }
]


@cache
def version(plan):
    text = json.dumps(documents_of(plan))
    return PlanVersion(slug=plan, number=1, documents_json=text, digest=f"forms-{plan}")


def kinds():
    return [(plan, kind.value) for plan in FOLDERS for kind in version(plan).plan.procedure.kinds]


def example(plan, kind):
    """What a sender might give for a kind of message."""
    stretch = {"rhine": {"from_km": 424.5, "to_km": 642}, "elbe": {"from_km": 920, "to_km": 730}}
    text = {"remarks": "Is the intake closed?"}
    return {
        "all_clear": {"ground": "moved_on", "reason": "No longer found."} | stretch.get(plan, {}),
        "threshold": FULL[plan] | {"station": "decin", "thresholds": ["hcb"]},
        "model_results": {"profiles": PROFILES},
        **dict.fromkeys(["search_reply", "search_end"], text | {"source_found": False}),
        **dict.fromkeys(["note", "reply", "informal"], text),
    }.get(kind, FULL[plan])


def clean(plan, given, kind="warning", **options):
    options = {"sender": SENDERS[plan], "zone": ZONE, "now": NOW} | options
    return clean_report(version(plan), kind, given, **options)


def refusals(plan, given, kind="warning", **options):
    with pytest.raises(ValidationError) as caught:
        clean(plan, given, kind, **options)
    return {path: " ".join(texts) for path, texts in caught.value.message_dict.items()}


def heading(plan, kind="warning", **changes):
    code = SENDERS[plan]
    name = version(plan).plan.centres[code].name
    usual = {
        "kind": kind,
        "exercise": False,
        "reference": f"2026/{code}/7",
        "title": "Spill at night",
        "sender": Party(code, name, "Duty officer", "+442079460001", "+442079460002"),
        "sent_at": NOW,
        "zone": ZONE,
        "to": ("X1", "X2"),
        "copy": ("X3",),
    }
    return Heading(**usual | changes)


def sheet(plan, kind="warning", given=None, previous=None, **changes):
    report = clean(plan, given or example(plan, kind), kind, base=previous)
    about = clean(plan, FULL[plan])
    return fill(
        version(plan), heading(plan, kind, **changes), report, about=about, previous=previous
    )


def confirmation(plan, outcome="understood", **changes):
    return fill_confirmation(
        version(plan),
        heading(plan, **changes),
        about=clean(plan, FULL[plan]),
        by=Party("X1", "Centre below", "Night shift"),
        confirmed_at=NOW.replace(minute=41),
        zone=ZoneInfo("Europe/Bucharest"),
        outcome=outcome,
    )


def entries(filled):
    sections = [section for part in filled.parts for section in part.sections]
    return [entry for section in sections for group in section.groups for entry in group.entries]


def ticked(filled):
    """The ticked boxes, in the plan's first language."""
    return [box.label[0] for entry in entries(filled) for box in entry.boxes if box.ticked]


def pages(filled):
    return [
        " ".join(page.extract_text().split())
        for page in PdfReader(BytesIO(render_pdf(filled))).pages
    ]
