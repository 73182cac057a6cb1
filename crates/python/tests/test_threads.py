"""Long work releases the GIL, stops on Ctrl-C, and survives a fork."""

import contextlib
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import forking
import numpy as np
import pytest

import listdec

CODE = listdec.Code("ccsds")
NOISE = np.random.default_rng(1).integers(0, 256, (10_000, 255), np.uint8)


@contextlib.contextmanager
def interrupted():
    """Expects a prompt end. The signal comes from a thread, which a held GIL would keep waiting."""
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.3, signal.raise_signal, [signal.SIGINT])
    began = time.monotonic()
    timer.start()
    try:
        with pytest.raises(KeyboardInterrupt) as raised:
            yield raised
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, handler)
    assert time.monotonic() - began < 10


@pytest.mark.parametrize(
    "endless",
    [
        lambda: CODE.decoder(20, max_work=1e6).decode(NOISE[0]),
        lambda: CODE.decoder(19).decode(NOISE),
        lambda: CODE.repair(NOISE, radius=19),
        lambda: CODE.soft_decoder(10_000).decode_batch(bit_llrs=np.full((5000, 255, 8), 3.0)),
        lambda: listdec.simulate(CODE, "errors", 30, radius=20, max_work=1e6),
    ],
)
def test_ctrl_c_stops_long_work(endless):
    with interrupted():
        endless()
    assert CODE.decoder(17).decode(bytes(255))[0].distance == 0


@pytest.mark.parametrize("spread", [False, True])
def test_an_interrupted_simulation_keeps_its_counts(spread):
    def interrupt(curves):
        if all(point.trials > 0 for point in curves.points):
            signal.raise_signal(signal.SIGINT)

    settings = {"code": "rs:7,3", "channel": "symmetric", "radius": 2}
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    with ThreadPoolExecutor(1) as pool, pytest.raises(listdec.Interrupted) as raised:
        executor = pool if spread else None
        listdec.simulate(
            **settings, levels=[0.2, 0.3], trials=1e15, executor=executor, progress=interrupt
        )
    signal.signal(signal.SIGINT, handler)
    for point in raised.value.curves.points:
        again = listdec.simulate(**settings, levels=point.level, trials=point.trials)
        assert point.trials > 0 and again.points == (point,)


def test_the_number_of_threads_changes_no_list():
    code, words = listdec.Code("rs:7,3"), NOISE[:500, :7] % 8
    lists = []
    for threads in [1, 3, None]:
        listdec.set_threads(threads)
        lists.append(list(code.decoder(3).decode(words)))
    assert lists[0] == lists[1] == lists[2]


def distances(words):
    return CODE.decoder(18).decode(words).distances.tolist()


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="no fork here")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_child_has_threads_of_its_own():
    words = CODE.corrupt(np.zeros((2, 255), int), 18, seed=1)
    assert distances(words) == [18, 18]
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(distances, [words]).get(timeout=60) == [18, 18]


@pytest.mark.skipif(not hasattr(os, "fork"), reason="no fork here")
@pytest.mark.parametrize("call", forking.CALLS)
def test_a_child_forked_during_a_first_call_finishes(call):
    subprocess.run([sys.executable, forking.__file__, call], check=True)
