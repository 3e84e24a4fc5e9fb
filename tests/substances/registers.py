"""Exports in Rigoletto's format. Their numbers and classes are invented."""

import io

from rivers.substances.register import import_register

HEADER = (
    "Kennnummer|Einstufungsbezeichnung|EinstufungsbezeichnungEnglisch|Stoffname|Gruppenname|"
    "CAS_Nr|EG_Nr|MFaktor|Synonym|Veröffentlichungsdatum|WGK|Fussnoten"
)


def row(number, name, hazard_class, *, english="", member="", cas="", synonyms=""):
    return f"{number}|{name}|{english}|{member}||{cas}|||{synonyms}|2024-10-01|{hazard_class}|"


def export(*rows):
    return "\r\n".join([HEADER, *rows]).encode()


def load(*rows, **options):
    return import_register(io.BytesIO(export(*rows)), **options)
