"""`Code`: any code, from its name, its description or another library's object."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from . import _foreign, _frames, _native, _words
from ._arguments import MAX_STRAY, Method, Radius, guidance, options, seed_or_random, several, whole
from ._decoder import Decoder, Plan
from ._errors import Error
from ._foreign import Description, Foreign
from ._frames import Block, Hex, Repair, SymbolType
from ._guided import GuidedDecoder
from ._joint import JointDecoder
from ._layout import Source
from ._soft import SoftDecoder
from ._words import Flags, Symbols, Words


@dataclass(frozen=True)
class Field:
    """GF(p^m). A prime field has no modulus.

    An element, and the modulus, is the integer whose base-p digits are its coefficients.
    """

    characteristic: int
    degree: int
    modulus: int | None

    @property
    def order(self) -> int:
        """The number of elements."""
        return int(self.characteristic**self.degree)


def _for_json(value: Foreign) -> object:
    if np.ma.is_masked(value):
        raise Error("a description cannot hold masked values")
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, Mapping):
        return dict(value)
    try:
        is_list = hasattr(value, "__iter__") and not hasattr(value, "polynomial")
        return list(value) if is_list else _foreign.integer(value)
    except TypeError:
        raise Error(f"a description cannot hold {value!r}") from None


class Code:
    """A Reed-Solomon, Goppa, BCH or alternant code.

    Methods that take a word also take a batch with one word in each row, and answer in the same
    shape. Symbols come back in the narrowest unsigned type that holds the alphabet. Over a prime
    past 64 bits they are Python's integers, in arrays of objects.

    Args:
        source: A name such as "ccsds" or "rs:255,127"; a description, as a dict, as JSON or as the
            path of a JSON file; a `galois.ReedSolomon` or `galois.BCH`; or a GRS code of Sage.

    Raises:
        Error: If it is none of these, or the code is not valid.

    >>> Code({"type": "grs", "field": {"p": 13}, "k": 2, "points": range(5)}).encode([1, 2])
    array([1, 3, 5, 7, 9], dtype=uint8)
    """

    _native: _native.Code

    def __init__(self, source: str | os.PathLike[str] | Mapping[str, Any] | Foreign) -> None:
        if isinstance(source, Code):
            source = source._native
        elif isinstance(source, os.PathLike):
            # A path is never taken for the name of a code.
            source = os.path.join(os.curdir, source)
        elif not isinstance(source, str | _native.Code):
            description = source if isinstance(source, Mapping) else _foreign.describe(source)
            try:
                source = json.dumps(description, default=_for_json)
            except TypeError as error:
                raise Error(f"the description is not valid: {error}") from None
        self._native = _native.Code(source) if isinstance(source, str) else source

    @property
    def kind(self) -> str:
        """The type of its description: "grs", "rs", "goppa", "bch" or "alternant"."""
        return self._native.kind

    @property
    def n(self) -> int:
        """The length."""
        return self._native.length

    @property
    def k(self) -> int:
        """The dimension."""
        return self._native.dimension

    @property
    def d(self) -> int:
        """The designed distance, which for a Reed-Solomon code is the true one."""
        return self._native.designed_distance

    @property
    def field(self) -> Field:
        """The field that defines it. Goppa, BCH and alternant codes have symbols in a subfield."""
        return Field(*self._native.field)

    @property
    def alphabet_size(self) -> int:
        """The number of values that a symbol can take."""
        return self._native.alphabet_size

    @property
    def generator_polynomial(self) -> list[int] | None:
        """That of an "rs" or "bch" code, lowest degree first, without an overall parity bit.

        >>> Code("bch:7,4").generator_polynomial
        [1, 1, 0, 1]
        """
        return self._native.generator_polynomial()

    @property
    def unique_radius(self) -> int:
        """The most errors that a classical decoder corrects."""
        return self._native.unique_radius

    @property
    def johnson_radius(self) -> int:
        """The largest radius that interpolation reaches."""
        return self._native.johnson_radius

    def description(self) -> Description:
        """Return its description, with every default filled in."""
        return dict(json.loads(self._native.to_json()))

    def shortened_to(self, length: int) -> Code:
        """Return the "rs" or "bch" code with the same parity and conventions, and less data.

        >>> Code("ccsds").shortened_to(100)
        <RS(100,68) over GF(2^8)>
        """
        return Code(self._native.shortened_to(whole("length", length)))

    def encode(self, message: Words) -> Symbols:
        """Return the codeword of a message of k symbols."""
        return self._map(self._native.encode, message, self.n)

    def message(self, codeword: Words) -> Symbols:
        """Return the message of a codeword: the inverse of `encode`."""
        return self._map(self._native.message, codeword, self.k)

    def is_codeword(self, word: Words) -> bool | Flags:
        """Return whether a word is a codeword."""
        flags = self._map(self._native.is_codeword, word, 1) != 0
        return flags[:, 0] if flags.ndim == 2 else bool(flags[0])

    def corrupt(self, word: Words, errors: int, *, seed: int | None = None) -> Symbols:
        """Return a copy of a word with exactly so many random symbols changed."""
        count, own_seed = whole("errors", errors), seed_or_random(seed)
        return self._map(lambda rows: [self._native.corrupt(rows, count, own_seed)], word, self.n)

    def _map(self, function: Callable[[Any], list[Symbols]], words: Words, columns: int) -> Symbols:
        rows = _words.read(self._native, words)
        return _words.join(function(rows.complete()), rows, columns, self._native)

    def stray_chance(self, radius: int, erasures: int = 0) -> float:
        """Return the expected number of codewords within a radius of a random word."""
        return self._native.stray_chance(whole("radius", radius), whole("erasures", erasures))

    def plan(self, radius: int, method: Method = "auto") -> Plan:
        """Return what decoding at a radius would take, however much that is."""
        return Plan(*self._native.plan(whole("radius", radius), str(method)))

    def plans(self, method: Method = "auto") -> list[Plan]:
        """Return the planner's table, from the unique radius to one that takes over an hour."""
        return [Plan(*fields) for fields in self._native.plans(str(method))]

    def decoder(
        self,
        radius: Radius = "auto",
        *,
        method: Method = "auto",
        nearest: bool = False,
        max_work: float | None = None,
    ) -> Decoder:
        """Return a decoder that lists every codeword within a radius.

        Args:
            radius: A number of errors, "unique", "johnson" or "auto". That is the largest radius
                that is both cheap and safe from stray codewords, and may grow in later releases.
            method: How to find the codewords. Every method gives the same list.
            nearest: Whether to stop at the first distance that has any codeword. A word then pays
                only for the errors that it has.
            max_work: The most planned seconds for one word, in place of 60.

        Raises:
            OutOfReachError: If the radius is out of the method's reach or past the limit on work.
        """
        return Decoder(self, radius, method, nearest, max_work)

    def guided_decoder(
        self, *, effort: float = 1, max_stray: float = MAX_STRAY, max_work: float | None = None
    ) -> GuidedDecoder:
        """Return a decoder for bursts, and for words with hints on which symbols are wrong.

        Args:
            effort: Multiplies the work that a failing word may take, about 10 ms.
            max_stray: The largest chance that noise would give so good an answer. `math.inf` takes
                the likeliest codeword found.
            max_work: As for `decoder`.
        """
        return GuidedDecoder(self, effort, max_stray, max_work)

    def joint_decoder(
        self,
        radius: Radius = "auto",
        *,
        max_stray: float | None = None,
        max_work: float | None = None,
    ) -> JointDecoder:
        """Return a decoder for words that are wrong in the same positions.

        I such words tolerate nearly I/(I + 1) of n - k bad positions. Each gets one verified
        codeword or none, which is no complete list. It suits secret shares, but is not
        constant-time.

        Args:
            radius: The most bad positions. Under "auto" only the stray chance limits them.
            max_stray: The largest stray chance of an answer past half the distance. The default is
                1e-6 under "auto", and no limit under any other radius.
            max_work: As for `decoder`.

        Raises:
            OutOfReachError: If no number of words reaches the radius, or the work is too much.
        """
        return JointDecoder(self, radius, max_stray, max_work)

    def soft_decoder(
        self,
        budget: int | None = None,
        *,
        effort: float = 1,
        max_stray: float = MAX_STRAY,
        max_work: float | None = None,
    ) -> SoftDecoder:
        """Return a decoder of soft input. The keywords are those of `guided_decoder`.

        It lists the answer of guided decoding. For a Reed-Solomon code it adds Koetter-Vardy's
        candidates, whatever their stray chance: with a `budget` of linear conditions always, and
        otherwise only if there is no such answer.
        """
        return SoftDecoder(self, budget, effort, max_stray, max_work)

    def recover(self, choices: Iterable[Iterable[int]], agreement: int) -> list[Symbols]:
        """Return every codeword that is among `choices[i]` at `agreement` or more positions i."""
        lists = (several("a set of choices", row) for row in several("choices", choices))
        rows = (_words.read(self._native, row) for row in lists)
        values = [[whole("a choice", it) for it in row.complete().ravel().tolist()] for row in rows]
        return self._native.recover(values, whole("agreement", agreement))

    def protect(
        self,
        data: Words,
        *,
        interleave: int = 1,
        layout: Source | None = None,
        parity_mask: Hex = None,
        marker: Hex = None,
        randomizer: Hex = None,
        checksum: str | None = None,
        symbols: SymbolType | None = None,
    ) -> bytes:
        """Return bytes as frames of `interleave` codewords. A short last block is shortened.

        The options are those of `repair`. A checksum is written where the data has zeros in its
        place. With `symbols`, the frames go on through the CCSDS convolutional code.
        """
        stream, erased = _frames.stream(self._native, data)
        if erased:
            raise Error(f"offset {erased[0]} is erased, and only repair takes erasures")
        return _native.protect(
            self._native,
            stream,
            _frames.framing(interleave, layout, parity_mask, marker, randomizer, checksum),
            symbols,
        )

    def repair(
        self,
        frames: Words,
        *,
        interleave: int = 1,
        layout: Source | None = None,
        parity_mask: Hex = None,
        marker: Hex = None,
        randomizer: Hex = None,
        radius: Radius = "auto",
        erasures: _frames.Lost = (),
        keep_parity: bool = False,
        trust_alignment: bool = False,
        strict: bool = False,
        test: Callable[[bytes], object] | None = None,
        method: Method = "auto",
        max_work: float | None = None,
        soft: bool | Literal["i8", "f32"] = False,
        effort: float = 1,
        max_stray: float = MAX_STRAY,
        plot: bool = False,
        checksum: str | None = None,
        test_bits: int = 0,
        symbols: bool | SymbolType | None = False,
        cadu: bool = False,
    ) -> Repair:
        """Replace each block of `frames` by its nearest codeword, in parallel.

        Under the radius "auto", a block that has none goes on to guided decoding. One that still
        fails, or has a tie, passes through unchanged. One that decodes and may still be wrong is
        listed as unchecked. Signs of a shift, an inversion, a marker or a randomiser get a warning.

        Args:
            frames: What `protect` or another encoder wrote.
            interleave: The codewords in a frame: codeword j is `frame[j::interleave]`.
            layout: In place of that, a `Layout` or whatever it takes. The mask, marker, randomiser
                and checksum that are given here replace its own, and each may be "none".
            parity_mask: What each block's parity is XORed with: bytes, hex, or "erased" for the
                mask under which a block of all FF is a codeword.
            marker: The sync marker before each frame: bytes, hex, or "ccsds" for 1ACFFC1D.
            randomizer: What each frame is XORed with: "ccsds", "ccsds-17", or bytes or hex to be
                repeated.
            radius: As for `decoder`.
            erasures: The bytes of `frames` that are known to be lost: offsets, slices and ranges,
                or the `Path` of a list of those or of a ddrescue mapfile.
            keep_parity: Whether to return whole frames, and not their data alone.
            trust_alignment: Whether frames without a marker are known to be in place and upright.
            strict: Whether blocks that would be unchecked fail.
            test: A check of a frame's data that picks among the candidates, as a checksum does. It
                runs on other threads.
            method: As for `decoder`.
            max_work: As for `decoder`.
            soft: Whether `frames` has one value for each bit, positive for 0: `True` for an array
                of numbers, or the type of the values in bytes, "i8" or "f32".
            effort: As for `guided_decoder`.
            max_stray: As for `guided_decoder`. It holds for every repair past half the distance.
            plot: Whether to draw the input from start to end, as `Repair.svg`.
            checksum: The CRC in which each frame's data ends: "crc32", "crc32c", "ccsds" or a name
                of the RevEng catalogue, perhaps with ",order=lowest-first". The search then goes
                further, and a frame in which it cannot be made to hold fails.
            test_bits: Wrong data passes `test` at most once in 2**test_bits times.
            symbols: Whether `frames` is a demodulator's symbols of the CCSDS convolutional code:
                `True` for an array of numbers, or the type of the values in bytes, "i8", "u8" or
                "f32". It needs a marker, and offsets then count symbols.
            cadu: Whether to return each frame that did not fail as its marker and its
                derandomised bytes, parity included.
        """
        if isinstance(plot, str | bytes | os.PathLike):
            raise TypeError("plot takes no file name: give plot=True, and save Repair.svg")
        if (soft and symbols) or (cadu and keep_parity):
            raise Error(
                "give either soft or symbols"
                if soft and symbols
                else "give either cadu or keep_parity"
            )
        erased: list[int] = []
        soft_type = symbol_type = None
        if soft:
            stream, soft_type = _frames.soft_stream(frames, soft)
        elif symbols:
            stream, symbol_type = _frames.symbol_stream(frames, symbols)
        else:
            stream, erased = _frames.stream(self._native, frames)
        framing = _frames.framing(interleave, layout, parity_mask, marker, randomizer, checksum)
        data, (counts, trust, checks), fields, svg = _native.repair(
            self._native,
            stream,
            framing,
            options(radius, method, False, max_work),
            guidance(effort, max_stray, max_work),
            (soft_type, symbol_type),
            _frames.lost_ranges(erased) + _frames.lost_ranges(erasures),
            (bool(keep_parity), bool(cadu), bool(trust_alignment), bool(strict)),
            (test, min(whole("test_bits", test_bits), 1024)),
            bool(plot),
        )
        blocks = [Block(*block) for block in fields]
        repair = Repair(
            data,
            _frames.summary(counts, trust, checks),
            [block for block in blocks if block.outcome != "clean"],
            tuple(block for block in blocks if block.unchecked is not None),
            svg,
        )
        _frames.warn_of_framing(repair.summary, _frames.has_randomizer(framing))
        return repair

    def __getstate__(self) -> str:
        return self._native.to_json()

    def __setstate__(self, description: str) -> None:
        self._native = _native.Code(description)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Code):
            return NotImplemented
        return self._native is other._native or self.__getstate__() == other.__getstate__()

    def __hash__(self) -> int:
        return hash(self.__getstate__())

    def __str__(self) -> str:
        return str(self._native)

    def __repr__(self) -> str:
        return f"<{self}>"
