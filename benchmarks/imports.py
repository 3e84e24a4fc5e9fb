"""Time and memory of the imports, and the substance search at the size of the real register.

    python benchmarks/imports.py

Each import is the real command, on a fresh embedded database. All data is generated from a seed.
"""

import io
import os
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Iterator
from datetime import datetime, timedelta
from importlib.resources import files
from pathlib import Path

import openpyxl
from openpyxl.xml.constants import SHEET_MAIN_NS

SIZES = (250_000, 500_000, 1_000_000)
STATIONS = ("Weil am Rhein", "Karlsruhe-Lauterbourg", "Worms", "Bad Honnef", "Düsseldorf-Flehe")
USUAL_MICROGRAMS = {"Cadmium": 1, "Blei": 7, "Zink": 150, "Benzol": 1}
SUBSTANCES = 20_000
SYLLABLES = ("di", "tri", "chlor", "methyl", "ethyl", "benz", "phenyl", "oxy", "amin", "sulfo")
SEARCHES = ("e", "chlor", "trichlorbenz", "Diesel", "71-43-2", "UN 1203", "no such name")
REPEATS = 20


def measurements(count: int) -> Iterator[str]:
    """Ten-minute values of twenty series. About one in 300 is beyond its limit."""
    chance, start = random.Random(1), datetime.fromisoformat("2024-01-01T00:00Z")
    yield "Messstelle;Zeitpunkt;Parameter;Wert;Einheit\n"
    for step in range(count // len(STATIONS) // len(USUAL_MICROGRAMS)):
        at = (start + timedelta(minutes=10 * step)).isoformat()
        for station in STATIONS:
            for name, usual in USUAL_MICROGRAMS.items():
                value = f"{usual * chance.lognormvariate(0, 0.4):.4f}".replace(".", ",")
                yield f"{station};{at};{name};{value};µg/l\n"


def register() -> Iterator[str]:
    """Five names for each substance."""
    chance = random.Random(1)
    yield "Kennnummer|Einstufungsbezeichnung|EinstufungsbezeichnungEnglisch|Synonym|WGK\n"
    for number in range(SUBSTANCES):
        german, english, *others = ("".join(chance.choices(SYLLABLES, k=6)) for _ in range(5))
        yield f"{number}|{german}|{english}|{'; '.join(others)}|{chance.randint(1, 3)}\n"


def run(*arguments: object) -> str:
    command = [str(Path(sys.executable).with_name("alertplan")), *map(str, arguments)]
    started = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{' '.join(command)} failed")
    seconds, cpu = time.perf_counter() - started, usage.ru_utime + usage.ru_stime
    return f"{seconds:.1f} s, {cpu:.1f} s of CPU, {usage.ru_maxrss / 1024:.0f} MB"


def saved(lines: Iterator[str], path: Path) -> Path:
    with path.open("w", encoding="utf-8") as file:
        file.writelines(lines)
    return path


def saved_as_workbook(lines: Iterator[str], path: Path) -> Path:
    """Each row states its height, as LibreOffice's do. openpyxl would take minutes to write it."""
    blank, sheet = io.BytesIO(), "xl/worksheets/sheet1.xml"
    openpyxl.Workbook().save(blank)
    with zipfile.ZipFile(blank) as parts, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as book:
        for name in set(parts.namelist()) - {sheet}:
            book.writestr(name, parts.read(name))
        with io.TextIOWrapper(book.open(sheet, "w"), "utf-8") as xml:
            xml.write(f'<worksheet xmlns="{SHEET_MAIN_NS}"><sheetData>')
            for line in lines:
                cells = "".join(f'<c t="str"><v>{text}</v></c>' for text in line.strip().split(";"))
                xml.write(f'<row ht="12.8" hidden="false" customHeight="false">{cells}</row>')
            xml.write("</sheetData></worksheet>")
    return path


def time_searches() -> None:
    import django

    os.environ["DJANGO_SETTINGS_MODULE"] = "alertplan.settings"
    django.setup()
    from rivers.substances.catalogue import search

    for typed in SEARCHES:
        times = []
        for _ in range(REPEATS):
            started = time.perf_counter()
            search(typed)
            times.append(time.perf_counter() - started)
        report(f"search {typed!r}", f"median {statistics.median(times) * 1000:.0f} ms")


def report(what: str, figures: str) -> None:
    sys.stdout.write(f"{what}: {figures}\n")


def main(folder: Path) -> None:
    data, empty, table = folder / "data", folder / "empty", folder / "table.csv"
    for setting in ("DATABASE_URL", "REDIS_URL"):  # never a real site's
        os.environ.pop(setting, None)
    os.environ["ALERTPLAN_DATA"] = str(data)
    run("migrate")
    run("load_plan", files("fixtures") / "rhine")
    shutil.copytree(data, empty)

    def import_afresh(file: Path) -> str:
        shutil.rmtree(data)
        shutil.copytree(empty, data)
        return run("import_measurements", file, "--plan", "rhine")

    for size in SIZES:
        report(f"{size} measurements", import_afresh(saved(measurements(size), table)))
    report("the same again", run("import_measurements", table, "--plan", "rhine"))
    workbook = saved_as_workbook(measurements(SIZES[-1]), folder / "table.xlsx")
    report("the same as a workbook", import_afresh(workbook))
    report(f"{SUBSTANCES} substances", run("import_substances", saved(register(), table)))
    time_searches()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
