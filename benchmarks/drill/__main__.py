"""Send warnings while things break, and check that nothing is lost. See docs/proof.md."""

import argparse
import json
import sys
from pathlib import Path

from benchmarks.drill.running import MODES, run

parser = argparse.ArgumentParser("make drill", description=__doc__)
parser.add_argument("--messages", type=int, default=1000, help="In each mode. Default: 1000.")
parser.add_argument("--mode", choices=MODES, action="append", help="Default: both.")
options = parser.parse_args()

results = {}
for mode in options.mode or MODES:
    results[mode] = run(mode, messages=options.messages, fault_seconds=8, pause_seconds=12)
    sys.stdout.write(f"{mode}: {json.dumps(results[mode], indent=2)}\n")
    sys.stdout.flush()
Path("build").mkdir(exist_ok=True)
Path("build/drill.json").write_text(json.dumps(results, indent=2) + "\n")
sys.exit(any(result["problems"] for result in results.values()))
