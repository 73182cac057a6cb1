"""The options of a repair of byte frames, and what it returns."""

from __future__ import annotations

import json
import os
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, TypeAlias

import numpy as np

from . import _native, _words
from ._arguments import several, whole
from ._errors import Error
from ._layout import Layout, Source
from ._words import Words

Hex: TypeAlias = str | bytes | None
Lost: TypeAlias = Iterable[int | slice | range] | slice | os.PathLike[str]
SymbolType: TypeAlias = Literal["i8", "u8", "f32"]
Framing: TypeAlias = tuple[int, str | None, str | None, str | None, str | None, str | None]


@dataclass(frozen=True)
class Block:
    """The report on one block that was not clean, or is unchecked.

    Attributes:
        index: Its number in the stream, from 0.
        frame: The number of its frame.
        offset: The offset of its first byte in the input, or the number of its first symbol.
        outcome: "clean", "repaired", "repaired-past-half" or "failed".
        failure: Why it failed, if it did.
        distance: Its number of errors, erasures aside, unless it failed.
        erasures: Its number of erased bytes.
        corrected: The offsets in the input of the bytes that were changed.
        stray_chance: The expected number of codewords this near to a random block, unless it
            failed. When it is small, noise does not explain the repair.
        method: What repaired it: "classical", "list", "burst", "erased" and so on.
        unchecked: Why it may be wrong although it did not fail: "stray", "constant", "shift",
            "inversion" or "randomizer".
    """

    index: int
    frame: int
    offset: int
    outcome: str
    failure: str | None
    distance: int | None
    erasures: int
    corrected: list[int]
    stray_chance: float | None
    method: str | None = None
    unchecked: str | None = None


@dataclass(frozen=True)
class Summary:
    """The blocks of a repair, counted by their outcome.

    Attributes:
        maybe_cut_short: Whether the input ended in a short frame that failed.
        misaligned: The failed blocks whose frames were not where they were read.
        slips: How often frames without a marker were realigned after lost or extra bytes.
        skipped_bytes: The bytes of the input that belong to no frame or marker.
        marker_found: The marker that the frames turned out to follow, if none was given.
        looks_randomized: Whether the frames seem to be under the CCSDS randomiser, beyond any that
            was given.
        unchecked: The blocks that did not fail and may still be wrong. They count among the clean
            and the repaired ones too.
        doubts: Their number for each reason that `Block.unchecked` gave, as pairs for `dict`.
        inverted_frames: The frames that were inverted, and are turned back.
        no_negative_value: Whether the input was soft values of which none was negative.
        checked_frames: The frames whose checksums and test all hold.
        rejected_frames: Those in which one of them could not be made to hold.
        checksum_looks_wrong: Whether frames decode, and the checksum holds for none.
        checksum_found: The checksum in which the data then turned out to end.
        pairings: For symbols, the ways in which they lay, in words.
        erased: The blocks that are erased flash memory, and come out as FF. They count among the
            clean and the repaired ones too, and are unchecked, as any constant is.
    """

    blocks: int
    clean: int
    repaired: int
    repaired_past_half: int
    failed: int
    corrected_bytes: int
    maybe_cut_short: bool
    misaligned: int = 0
    slips: int = 0
    skipped_bytes: int = 0
    marker_found: str | None = None
    looks_randomized: bool = False
    unchecked: int = 0
    doubts: tuple[tuple[str, int], ...] = ()
    inverted_frames: int = 0
    no_negative_value: bool = False
    checked_frames: int = 0
    rejected_frames: int = 0
    checksum_looks_wrong: bool = False
    checksum_found: str | None = None
    pairings: tuple[str, ...] = ()
    erased: int = 0


@dataclass(frozen=True)
class Repair:
    """The result of `Code.repair`.

    Attributes:
        data: The output. A block that failed is in it unchanged, so look at `summary.failed`,
            and at `summary.unchecked`.
        summary: The counts of blocks.
        damaged: The reports on the blocks that were not clean.
        unchecked: Those on the blocks that may be wrong although they did not fail.
        svg: With `plot=True`, the errors in each block and where blocks failed, as a picture.
    """

    data: bytes = field(repr=False)
    summary: Summary
    damaged: list[Block] = field(repr=False)
    unchecked: tuple[Block, ...] = field(default=(), repr=False)
    svg: str | None = field(default=None, repr=False, compare=False)


def summary(counts: _native._Summary, trust: _native._Trust, checks: _native._Checks) -> Summary:
    """Return the summary whose fields the native module gave."""
    unchecked, doubts, inverted_frames, no_negative_value, erased = trust
    checked, rejected, looks_wrong, found, pairings = checks
    return Summary(
        *counts,
        unchecked,
        tuple(doubts),
        inverted_frames,
        no_negative_value,
        checked,
        rejected,
        looks_wrong,
        found,
        tuple(pairings),
        erased,
    )


def stream(code: _native.Code, data: Words) -> tuple[bytes, list[int]]:
    """Return the bytes that `data` holds, row after row, and the offsets of the erased ones."""
    if code.limbs > 1:
        raise Error(f"a stream of bytes needs a code over bytes or bits, not {code}")
    if isinstance(data, bytes):
        return data, []
    symbols, mask, _ = _words.read(code, data)
    narrow = symbols.astype("u1")
    outside = narrow != symbols if mask is None else (narrow != symbols) & ~mask
    if outside.any():
        offset = outside.argmax()
        raise Error(f"the value {symbols.flat[offset]} at offset {offset} is not a byte")
    return narrow.tobytes(), [] if mask is None else mask.ravel().nonzero()[0].tolist()


def lost_ranges(erasures: Lost) -> list[tuple[int, int]]:
    """Return the start and the end of each stretch that is lost."""
    if isinstance(erasures, os.PathLike):
        return _native.read_erasures(Path(erasures).read_bytes())
    is_one = isinstance(erasures, slice) or (isinstance(erasures, range) and erasures.step == 1)
    ranges: list[tuple[int, int]] = []
    offsets: list[Any] = []
    for item in [erasures] if is_one else several("erasures", erasures):
        if not isinstance(item, slice | range):
            offsets.append(item)
        elif isinstance(item, slice) or item:
            bounds = (item.start, item.stop, item.step)
            text = ":".join("" if it is None else str(whole("an erasure", it)) for it in bounds)
            ranges += _native.read_erasures(text.encode())
    last = 2**64 - 3
    return ranges + [(min(at, last), min(at, last) + 1) for at in _words.positions(offsets)]


def soft_stream(values: object, soft: bool | str) -> tuple[bytes, str]:
    """Return soft values as a file of them would have them, and that file's type."""
    if isinstance(values, bytes | bytearray | memoryview):
        if not isinstance(soft, str):
            raise Error('for soft values as bytes, give their type: soft="i8" or soft="f32"')
        return bytes(values), soft
    try:
        array: np.ndarray[tuple[int, ...], np.dtype[np.generic]] = np.ma.asarray(values).filled(0)
    except ValueError as error:
        raise Error(f"ill-shaped soft input: {error}") from None
    if array.dtype.kind not in "fi":
        raise Error(f"soft values have the type {array.dtype}, and must be signed numbers")
    if array.dtype == np.int8:
        return array.tobytes(), "i8"
    # Their scale does not matter, and must fit 32 bits.
    wide = array.astype(np.float64)
    largest = np.abs(wide[np.isfinite(wide)]).max(initial=0)
    return (wide / (largest or 1)).astype("<f4").tobytes(), "f32"


def symbol_stream(values: object, symbols: bool | str) -> tuple[bytes, str]:
    """Return a demodulator's symbols as a file of them would have them, and that file's type."""
    if isinstance(values, bytes | bytearray | memoryview):
        if not isinstance(symbols, str):
            raise Error('for symbols as bytes, give their type: symbols="i8", "u8" or "f32"')
        return bytes(values), symbols
    if isinstance(values, np.ndarray) and values.dtype == np.uint8:
        # Raw bytes that NumPy has read are of whichever type the caller says.
        stored = "i8" if symbols == "i8" else "u8"
        return np.ma.asarray(values).filled(0 if stored == "i8" else 128).tobytes(), stored
    if isinstance(values, np.ndarray) and values.dtype.kind == "c":
        values = np.stack([values.real, values.imag], axis=-1)
    return soft_stream(values, True)


def framing(
    interleave: int,
    layout: Source | None,
    parity_mask: Hex,
    marker: Hex,
    randomizer: Hex,
    checksum: str | None,
) -> Framing:
    """Return the options of framing as the native module takes them."""

    def spelled(name: str, value: object, word: str = "ccsds") -> str | None:
        if value is None or isinstance(value, str):
            return value
        if isinstance(value, bytes | bytearray | memoryview):
            return value.hex()
        raise TypeError(f'{name} must be bytes, hex or "{word}", not {type(value).__name__}')

    depth = whole("interleave", interleave)
    if layout is not None and depth != 1:
        raise Error("give either interleave or layout")
    return (
        depth,
        None if layout is None else Layout(layout).to_json(),
        spelled("parity_mask", parity_mask, "erased"),
        spelled("marker", marker),
        spelled("randomizer", randomizer),
        checksum,
    )


def has_randomizer(framing: Framing) -> bool:
    """Tell whether frames are under a randomiser, by their options or their layout."""
    _, layout, _, _, randomizer, _ = framing
    if randomizer is not None:
        return randomizer.lower() != "none"
    return layout is not None and "randomizer" in json.loads(layout)


def warn_of_framing(summary: Summary, has_randomizer: bool) -> None:
    """Warn the caller of `Code.repair` if the frames are not what it took them for."""
    remarks = []
    if summary.marker_found is not None:
        remarks.append(f"the frames follow a sync marker: give marker={summary.marker_found!r}")
    elif summary.misaligned or summary.slips:
        remarks.append("frames were misaligned: if they follow a sync marker, give marker=")
    if doubted := sum(count for why, count in summary.doubts if why in ("shift", "inversion")):
        remarks.append(f"{doubted} blocks are unchecked, as they may be shifted or inverted")
    if summary.no_negative_value:
        remarks.append("no soft value is negative: they must be positive for 0 and negative for 1")
    if summary.checksum_looks_wrong:
        found = f": give checksum={summary.checksum_found!r}" if summary.checksum_found else ""
        remarks.append(f"no frame passes, so the checksum or test is probably the wrong one{found}")
    if summary.looks_randomized and has_randomizer:
        remarks.append("the frames do not seem to be under that randomizer")
    elif summary.looks_randomized:
        remarks.append("the frames seem to be randomised: give randomizer='ccsds'")
    if remarks:
        warnings.warn("; ".join(remarks), stacklevel=3)
