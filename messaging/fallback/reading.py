"""From a file or a mail to a Paper. Nothing here writes."""

import re
from collections.abc import Mapping
from datetime import datetime
from io import BytesIO
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from alertplan.centres.models import Centre, Person
from alertplan.tables.encodings import encoding_of
from forms_templates import filled_pdf
from forms_templates.blanks import STAMP
from forms_templates.completed import Completed, Written, read_completed, read_stamp
from forms_templates.definitions import form_for
from forms_templates.filled_mail import read_mail_text
from messaging import access
from messaging.fallback import codes
from messaging.fallback.models import Paper
from messaging.inbound import mails
from messaging.models import Incident
from rivers.models import PlanVersion
from rivers.plan_store import current_version
from rivers.vocabulary import REPORTS, Kind

MOST_PDFS = 10  # that are opened, of one mail
RECENT_INCIDENTS = 50

_HEADER = re.compile(rb"(?:From .*\n)?[!-9;-~]+:")


class Found(NamedTuple):
    """What a mail holds."""

    forms: list[Written]
    others: list[mails.Enclosure]  # photos, scans and lab reports
    problems: list[str]


def in_file(content: bytes) -> tuple[Written | None, str]:
    """The form in a PDF, a saved mail or the kit's text, and the words that came with it."""
    if filled_pdf.is_pdf(content):
        return filled_pdf.read_pdf(content), ""
    if _is_mail(mails.as_sent(content)):
        mail = mails.read_mail(content)
        return the_form_in(mail), words_of(mail)
    start = content[: mails.TEXT_LENGTH]
    text = start.decode(encoding_of(BytesIO(start)), "replace")
    return read_mail_text(text), text


def words_of(mail: mails.Mail) -> str:
    return f"{mail.subject}\n{mail.text}"


def in_mail(mail: mails.Mail) -> Found:
    found = Found([], [], [])
    try:
        if written := read_mail_text(mail.text):
            found.forms.append(written)
    except ValidationError as refusal:
        found.problems.extend(refusal.messages)
    files = [file for file in mail.enclosures if not file.content_type.endswith("signature")]
    pdfs = [file for file in files if filled_pdf.is_pdf(file.content)]
    if len(pdfs) > MOST_PDFS:
        found.problems.append(_("Only %d PDFs of one mail are read.") % MOST_PDFS)
    found.others.extend(file for file in files if file not in pdfs and not file.is_inline)
    for file in pdfs[:MOST_PDFS]:
        try:
            written = filled_pdf.read_pdf(file.content)
        except ValidationError as refusal:
            found.problems.extend(refusal.messages)
            continue
        if written and STAMP in written:
            found.forms.append(written)
        else:
            found.others.append(file)
    return found


def the_form_in(mail: mails.Mail) -> Written:
    found = in_mail(mail)
    if len(found.forms) == 1:
        return found.forms[0]
    if found.forms:
        raise ValidationError(_("This mail holds several forms. Upload each one by itself."))
    raise ValidationError(found.problems or _("This mail holds no form from a fallback kit."))


def paper_of(written: Written, *, text: str = "", by: Person, now: datetime) -> Paper:
    """`text` came with the form. Its first line, a mail's subject, may name the incident."""
    centre, stamp = access.centre_of(by), read_stamp(written)
    if (stamp.plan, stamp.sender) != (centre.plan, centre.code):
        refusal = _("This form is from the kit of %(sender)s (%(plan)s), which has to enter it.")
        raise ValidationError(refusal % stamp._asdict(), code="other_centre")
    version = current_version(centre.plan)
    storable = {mails.storable(name): mails.storable(each) for name, each in written.items()}
    form = read_completed(version, storable)
    subject = text.partition("\n")[0]
    kind = form.kinds[0] if len(form.kinds) == 1 else None
    return Paper(
        centre=centre,
        kind=kind or "",
        incident=_incident(form, f"{form.reference} {subject}", by),
        is_exercise=stamp.is_exercise,
        title=form.title,
        report=_with_left_over(version, form),
        sent_at_text=form.sent_at,
        sent_by=form.person,
        recipients=list(form.recipients),
        has_gone_out=not codes.is_in(text, centre),  # a mail with the code is for the platform
        begun_at=now,
    )


def continuable(person: Person) -> QuerySet[Incident]:
    """The open incidents that the person sees, and the latest of the rest."""
    visible = access.incidents(person)
    return visible.filter(Q(closed_at=None) | Q(pk__in=visible.values("pk")[:RECENT_INCIDENTS]))


def stand_in(centre: Centre) -> Person:
    """Who acts where a centre's word comes from no account."""
    return Person(centre=centre)


def add_to_remarks(report: dict[str, object], answers: Mapping[str, object]) -> None:
    lines = [f"{label}: {answer}" for label, answer in answers.items()]
    report["remarks"] = "\n".join([str(report.get("remarks", "")), *lines]).strip()


def _is_mail(source: bytes) -> bool:
    head = source[:100_000].replace(b"\r\n", b"\n").partition(b"\n\n")[0]
    has_subject = re.search(rb"(?im)^(subject|message-id|mime-version):", head)
    return bool(_HEADER.match(head) and has_subject)


def _with_left_over(version: PlanVersion, form: Completed) -> dict[str, object]:
    """An old blank may ask what the form no longer does. With no remarks, that is refused later."""
    report = dict(form.report)
    if form.left_over and "remarks" in form_for(version, form.kinds[0]).fields:
        add_to_remarks(report, form.left_over)
        return report
    return report | form.left_over


def _incident(form: Completed, text: str, by: Person) -> Incident | None:
    """The one that the text names, or else the only one that can be meant."""
    is_report = form.kinds[0] in REPORTS
    visible = continuable(by).filter(is_exercise=form.stamp.is_exercise)
    # A report on a closed incident is new danger, and opens another.
    candidates = visible.filter(closed_at=None) if is_report else visible
    named = [incident for incident in candidates if _names(text, incident.reference)]
    if named:
        return named[0] if len(named) == 1 else None
    # An all-clear for the wrong incident would reopen an intake, so that is never a guess.
    if Kind.ALL_CLEAR in form.kinds or Kind.INFORMAL in form.kinds:
        return None
    if is_report and (form.is_first or not form.is_follow_up):
        return None
    possible = visible.filter(closed_at=None, is_informal=False)
    if is_report:
        possible = possible.filter(messages__sender=by.centre, messages__kind__in=REPORTS)
    found = list(possible.distinct()[:2])
    return found[0] if len(found) == 1 else None


def _names(text: str, reference: str) -> bool:
    pattern = r"[\W_]*".join(map(re.escape, re.findall(r"[^\W_]+", reference)))
    return re.search(rf"(?<!\w){pattern}(?!\w)", text[:2000], re.IGNORECASE) is not None
