"""Units of measurement, as the plans' languages spell them."""

import re
from collections.abc import Collection

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from alertplan.reading.names import fold
from alertplan.reading.text import tidy

# A unit that is not listed is still read, in any letter case, wherever it is allowed.
_SPELLINGS = {
    "t": "to, ton, tons, tonne, tonnes, Tonnen, tuna, tuny, tun, tona, tone, tonna, т",
    "kg": "kgs, kilo, kilos, kilogram, kilograms, Kilogramm, kilogramme, kilogrammes, kilogramy, "
    "kilogramů, kilograme, кг",
    "g": "gr, gram, grams, Gramm, gramme, grammes, gramy, gramů, grame, г",
    "mg": "milligram, milligrams, Milligramm, milligramme, milligrammes, miligram, miligramů, мг",
    "µg": "ug, mcg, microgram, micrograms, Mikrogramm, microgramme, microgrammes, mikrogram, "
    "mikrogramů, мкг",
    "ng": "nanogram, nanograms, Nanogramm, nanogramme, nanogrammes, nanogramů",
    "l": "ltr, litre, litres, liter, liters, Litern, litr, litry, litrů, litri, litara, dm3, л",
    "m3": "cbm, cubic metre, cubic metres, cubic meter, cubic meters, Kubikmeter, Kubik, "
    "mètre cube, mètres cubes, kubieke meter, kuub, kubík, kubíků, metr krychlový, "
    "metrů krychlových, köbméter, м3",
    "m2": "qm, square metre, square metres, Quadratmeter, mètre carré, mètres carrés",
    "km": "kilometre, kilometres, kilometer, kilometers, kilometr, kilometrů",
    "m": "metre, metres, meter, meters, metr, metry, metrů",
    "s": "sec, Sek, second, Sekunde, seconde, sekunda, sekundu",
    "h": "hr, hour, hours, Std, Stunde, Stunden, heure, heures, uur, hod, hodina, hodin",
    "d": "day, days, Tag, Tage, j, jour, jours, dag, dagen, den, dny",
}
_SYMBOLS = {
    fold(spelling): fold(symbol)
    for symbol, spellings in _SPELLINGS.items()
    for spelling in spellings.split(",")
}
_PER = re.compile(r"/| (?:per|pro|par|je|na|za) ", re.IGNORECASE)
# "mg·l-1", as laboratories write "mg/l".
_INVERSE = re.compile(r"[ .·*](\w+?)\^?(?:-1|⁻¹)$")


def read_unit(typed: str, allowed: Collection[str]) -> str:
    """The one of `allowed` that is meant: "ug/L" gives "µg/l", "cbm" gives "m3"."""
    text = tidy(typed)
    key = _key(text)
    for unit in allowed:
        if _key(unit) == key:
            return unit
    raise ValidationError(
        _("“%(text)s” is not a unit for this value. Use one of these: %(units)s."),
        code="invalid",
        params={"text": text, "units": ", ".join(map(write_unit, allowed))},
    )


def write_unit(unit: str) -> str:
    """The unit as it is printed: "m3" gives "m³"."""
    return unit.replace("m3", "m³").replace("m2", "m²")


def _key(text: str) -> list[str]:
    parts = _PER.split(_INVERSE.sub(r"/\1", text))
    # A sign such as "%" has no letters to fold.
    return [_SYMBOLS.get(fold(part), fold(part)) or part.strip() for part in parts]
