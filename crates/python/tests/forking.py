"""Forks again and again while a thread makes its first call: forking.py CALL.

Each child makes the same call. The exit status is the number of children that did not finish. It
needs a new interpreter, as much is set up only once in a process.
"""

import contextlib
import os
import signal
import sys
import threading
import time
import warnings

import numpy as np

import listdec

CHILDREN = 16
PATIENCE = 60


def guided():
    """Too noisy for the classical decoder, so that ordered statistics build their matrix."""
    decoder = listdec.Code("bch:2047,1024").soft_decoder(effort=3)
    ratios = np.random.default_rng(1).normal(1, 0.8, 2047)
    return lambda: decoder.decode(bit_llrs=ratios)


def tables(name):
    code = listdec.Code(name)
    return lambda: code.encode(np.ones(code.k, int))


def erasures():
    decoder = listdec.Code("ccsds").decoder(17, nearest=True)
    return lambda: [decoder.decode([None] * count + [0] * (255 - count)) for count in range(3)]


def refusals():
    code = listdec.Code("rs:7,3")

    def call():
        for word in ([0.5] * 7, [-1] * 7, [0] * 6, [None] * 7):
            with contextlib.suppress(listdec.Error):
                code.decoder(2).decode(word)

    return call


def message():
    candidate = listdec.Code("rs:4000,2000,p=65537").decoder(0).decode([0] * 4000)[0]
    return lambda: candidate.message


def simulation():
    code = listdec.Code("rs:7,3")
    return lambda: listdec.simulate(code, "symmetric", 0.1, radius=2, trials=100, seed=1)


CALLS = {
    "guided": guided,
    "prime": lambda: tables("rs:8000,4000,p=65537"),
    "binary": lambda: tables("rs:8000,4000,m=16"),
    "erasures": erasures,
    "refusals": refusals,
    "message": message,
    "simulation": simulation,
}


def fork(call):
    child = os.fork()
    if child == 0:
        try:
            signal.alarm(PATIENCE)
            call()
            os._exit(0)
        finally:
            os._exit(1)
    return child


def main(name):
    warnings.simplefilter("ignore", DeprecationWarning)
    call, children = CALLS[name](), []
    thread = threading.Thread(target=call)
    thread.start()
    while thread.is_alive() and len(children) < CHILDREN:
        children.append(fork(call))
        # The pauses grow, so that the forks fall in both the short steps and the long ones.
        time.sleep(1e-5 * 1.7 ** len(children))
    thread.join()
    failed = sum(os.waitpid(child, 0)[1] != 0 for child in children)
    print(f"{failed} of {len(children)} children did not finish")
    return failed


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
