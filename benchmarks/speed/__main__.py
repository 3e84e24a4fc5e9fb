"""How fast an embedded installation is. See docs/proof.md."""

import json
import sys
import tempfile
from pathlib import Path

from benchmarks.speed import alarms, pages

TARGETS = {
    "mail_vs_render": 1.4,
    "signal_vs_alertmanager": 8,
    "burst_p95_s": 10,
    "page_p95_ms": 200,
    "growth_10x": 2,
    "embedded_rss_mb": 400,
}

figures: dict[str, float] = {}
for part in (alarms, pages):
    with tempfile.TemporaryDirectory(prefix="alertplan-bench-") as folder:
        figures |= {name: round(value, 2) for name, value in part.measure(Path(folder)).items()}
Path("build").mkdir(exist_ok=True)
Path("build/bench.json").write_text(json.dumps(figures, indent=2) + "\n")
for name, value in figures.items():
    target = TARGETS.get(name)
    verdict = (
        "" if target is None else f"{'met' if value <= target else 'MISSED'}: {target} or less"
    )
    sys.stdout.write(f"{name:32} {value:10.2f}  {verdict}\n")
