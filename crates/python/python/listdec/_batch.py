"""What hard decoding returns: candidates, and batches that make them only when asked."""

from __future__ import annotations

import bisect
import itertools
import operator
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, SupportsIndex, TypeAlias, overload

import numpy as np
from numpy.typing import NDArray

from . import _limbs
from ._cached import cached_property
from ._errors import OutOfReachError
from ._words import Flags, Symbols, symbol_type

if TYPE_CHECKING:
    from ._code import Code
    from ._native import _Lists

Masked: TypeAlias = "np.ma.MaskedArray[Any, np.dtype[Any]]"


@dataclass(frozen=True, eq=False)
class Found:
    """What hard and soft candidates share."""

    code: Code = field(repr=False)
    codeword: Symbols = field(repr=False)
    positions: list[int]

    @property
    def distance(self) -> int:
        """The number of errors. Erasures do not count."""
        return len(self.positions)

    @cached_property
    def message(self) -> Symbols:
        """The message that encodes to the codeword."""
        return self.code.message(self.codeword)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Found) or type(other) is not type(self):
            return NotImplemented
        names = self.__dataclass_fields__
        return all(np.array_equal(getattr(self, name), getattr(other, name)) for name in names)


@dataclass(frozen=True, eq=False)
class Candidate(Found):
    """A codeword near a received word.

    Attributes:
        code: Its code.
        codeword: Its symbols, in the narrowest unsigned type that holds the alphabet.
        positions: Where the errors are, ascending. Erasures are not among them.
        error_values: The received symbol minus the codeword's, at each of the positions.
    """

    error_values: Symbols = field(repr=False)


class Lists:
    """The lists of consecutive words, packed into flat arrays."""

    def __init__(self, code: Code, arrays: _Lists) -> None:
        self.code = code
        self.counts, self.distances, codewords, self.positions, values, self.untried = arrays
        self.codewords = _limbs.join(code._native, codewords).reshape(-1, code.n)
        self.values = _limbs.join(code._native, values)

    @cached_property
    def _starts(self) -> tuple[list[int], list[int]]:
        """Where each word's candidates start, and each candidate's errors."""
        counts, distances = self.counts.tolist(), self.distances.tolist()
        return [0, *itertools.accumulate(counts)], [0, *itertools.accumulate(distances)]

    def candidates(self, word: int) -> list[Candidate]:
        """Make the candidates of one of the words."""
        words, errors = self._starts
        found = []
        for at in range(words[word], words[word + 1]):
            span = slice(errors[at], errors[at + 1])
            codeword, values = self.codewords[at].copy(), self.values[span].copy()
            found.append(Candidate(self.code, codeword, self.positions[span].tolist(), values))
        return found

    @cached_property
    def nearest(self) -> tuple[Flags, NDArray[np.int64]]:
        """Which words have exactly one nearest candidate, and the indices of those candidates."""
        first = np.cumsum(self.counts) - self.counts
        decoded, longer = self.counts == 1, self.counts > 1
        decoded[longer] = self.distances[first[longer]] < self.distances[first[longer] + 1]
        return decoded, first[decoded]


class Batch(Sequence[list[Candidate]]):
    """The lists of several words, in their order. `batch[i]` is the list of word i.

    The attributes answer for all the words at once, without an object for each candidate. Those
    about the nearest codeword are masked arrays, masked where a word has none or a tie.

    Attributes:
        code: The code of the words.
        untried: For each word that could not be tried, such as one with too many erasures, the
            reason. Its list is unknown, so asking for it raises `OutOfReachError`.
    """

    def __init__(self, code: Code, pieces: list[_Lists]) -> None:
        self.code = code
        self._pieces = [Lists(code, arrays) for arrays in pieces]
        self._starts = [0, *itertools.accumulate(len(piece.counts) for piece in self._pieces)]
        self.untried = {row: reason for piece in self._pieces for row, reason in piece.untried}

    def __len__(self) -> int:
        return self._starts[-1]

    @overload
    def __getitem__(self, index: SupportsIndex) -> list[Candidate]: ...
    @overload
    def __getitem__(self, index: slice) -> list[list[Candidate]]: ...
    def __getitem__(self, index: SupportsIndex | slice) -> list[Candidate] | list[list[Candidate]]:
        if isinstance(index, slice):
            return [self[row] for row in range(len(self))[index]]
        if not -len(self) <= operator.index(index) < len(self):
            raise IndexError(f"the batch has {len(self)} words, and no word {index}")
        row = operator.index(index) % len(self)
        if row in self.untried:
            raise OutOfReachError(f"row {row}: {self.untried[row]}")
        piece = bisect.bisect_right(self._starts, row) - 1
        return self._pieces[piece].candidates(row - self._starts[piece])

    def __iter__(self) -> Iterator[list[Candidate]]:
        return (self[row] for row in range(len(self)))

    def __repr__(self) -> str:
        return f"<Batch of {len(self)} words, {self.decoded.sum()} decoded>"

    @cached_property
    def counts(self) -> NDArray[np.int64]:
        """The length of each word's list."""
        return np.concatenate([np.empty(0, np.int64), *(piece.counts for piece in self._pieces)])

    @cached_property
    def decoded(self) -> Flags:
        """Whether each word has exactly one nearest codeword."""
        flags = (piece.nearest[0] for piece in self._pieces)
        return np.concatenate([np.empty(0, np.bool_), *flags])

    @cached_property
    def distances(self) -> Masked:
        """The distance of each word from its nearest codeword."""
        found = (piece.distances[piece.nearest[1]] for piece in self._pieces)
        return self._spread(np.concatenate([np.empty(0, np.int64), *found]))

    @cached_property
    def codewords(self) -> Masked:
        """The nearest codeword of each word, one in a row."""
        return self._spread(self._nearest_codewords())

    @cached_property
    def messages(self) -> Masked:
        """The messages of `codewords`."""
        return self._spread(self.code.message(self._nearest_codewords()))

    def _nearest_codewords(self) -> Symbols:
        none = np.empty((0, self.code.n), symbol_type(self.code._native))
        return np.concatenate(
            [none, *(piece.codewords[piece.nearest[1]] for piece in self._pieces)]
        )

    def _spread(self, found: NDArray[Any]) -> Masked:
        values = np.zeros((len(self), *found.shape[1:]), found.dtype)
        mask = np.zeros(values.shape, np.bool_)
        values[self.decoded], mask[~self.decoded] = found, True
        return np.ma.MaskedArray(values, mask)
