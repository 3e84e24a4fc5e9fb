"""`make drill` in short: every fault once."""

import pytest

from benchmarks.drill.running import MODES, run
from tests.end_to_end.installation import runs_once


@runs_once
@pytest.mark.parametrize("mode", MODES)
def test_nothing_is_lost_under_faults(mode):
    result = run(mode, messages=12, fault_seconds=1.2, pause_seconds=0.3)
    assert result["problems"] == []
    assert result["deadlines_fired"] == 12 + 4
