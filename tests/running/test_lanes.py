import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from alertplan.background.lanes import drain


def test_steps_run_until_one_finds_nothing():
    answers = [True, True, False, True]
    drain("lane", lambda: answers.pop(0))
    assert answers == [True]


def test_a_full_lane_turns_threads_away_and_leaves_other_lanes_open():
    inside, release = threading.Semaphore(0), threading.Event()
    ran = []

    def slow_step():
        inside.release()
        release.wait(60)
        return False

    with ThreadPoolExecutor() as threads:
        for _ in range(2):
            threads.submit(drain, "fax", slow_step, width=2)
            assert inside.acquire(timeout=60)
        drain("fax", lambda: ran.append("fax"), width=2)
        drain("email", lambda: ran.append("email"))
        release.set()

    assert ran == ["email"]


@pytest.mark.parametrize("then_fails", [False, True])
def test_work_that_comes_just_after_the_last_look_is_not_left_lying(then_fails):
    looks = []

    def step():
        looks.append("look")
        if len(looks) == 1:
            drain("lane", step)  # turned away, as a second thread would be
            if then_fails:
                raise ConnectionError
        return False

    drain("lane", step)
    assert len(looks) == 2


def test_a_step_that_fails_frees_its_place():
    with pytest.raises(ZeroDivisionError):
        drain("lane", lambda: 1 / 0)
    answers = [False]
    drain("lane", answers.pop)
    assert answers == []
