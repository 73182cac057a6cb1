"""Times batches of RS(255,223) words from Python, on one thread. It only reports.

`cargo xtask bench Batches` times the same batches in Rust.
"""

import time

import numpy as np

import listdec

ROUNDS = 100
WORDS = 4096


def microseconds(errors: int, dtype: str) -> float:
    """Return the time of `Decoder.decode_batch` for one word, as the best of many rounds."""
    code = listdec.Code("rs:255,223")
    codewords = code.encode(np.random.default_rng(1).integers(0, 256, (WORDS, code.k)))
    words = code.corrupt(codewords, errors, seed=1).astype(dtype)
    decoder = code.decoder(max(errors, 16))
    if not np.array_equal(decoder.decode_batch(words).codewords.filled(0), codewords):
        raise RuntimeError("the batch did not decode to the codewords that were sent")

    best = float("inf")
    for _ in range(ROUNDS):
        began = time.perf_counter()
        decoder.decode_batch(words)
        best = min(best, time.perf_counter() - began)
    return best * 1e6 / WORDS


def main() -> None:
    """Print the table."""
    listdec.set_threads(1)
    print("errors   array  microseconds a word")
    for errors, dtype in [(0, "uint8"), (0, "int64"), (16, "uint8"), (17, "uint8")]:
        print(f"{errors:6} {dtype:>7} {microseconds(errors, dtype):8.2f}")


if __name__ == "__main__":
    main()
