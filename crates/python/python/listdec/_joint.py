"""Joint decoding of words that are wrong in the same positions."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import _limbs, _native, _words
from ._arguments import Radius, real, whole
from ._errors import Error
from ._guided import Answer
from ._words import Words

if TYPE_CHECKING:
    from ._code import Code


@dataclass(frozen=True)
class JointDecoding:
    """One answer or none for each word of a group. This is no complete list.

    Attributes:
        radius: The most bad positions that would have been accepted in independent errors.
        bad_positions: Where any word that has an answer was wrong, ascending. An empty list shows
            that the words are right only if `unchecked` is empty too.
        answers: For each word, its verified codeword or `None`. The method is "joint", or "alone"
            for a word that was decoded without the others.
        unchecked: The indices of the words of which `bad_positions` says nothing: those without
            an answer, and those with only k symbols left, which fit a codeword whatever they are.
    """

    radius: int
    bad_positions: list[int]
    answers: list[Answer | None]
    # Older pickles lack this.
    unchecked: tuple[int, ...] = ()


class JointDecoder:
    """Decodes words that are wrong in the same positions. See `Code.joint_decoder`.

    Attributes:
        code: The code that it decodes.
    """

    def __init__(
        self,
        code: Code,
        radius: Radius = "auto",
        max_stray: float | None = None,
        max_work: float | None = None,
    ) -> None:
        self.code = code
        self._options = (
            str(radius),
            None if max_stray is None else real("max_stray", max_stray),
            None if max_work is None else real("max_work", max_work),
        )
        self._native = _native.JointDecoder(code._native, *self._options)

    def radius(self, words: int) -> int:
        """Return the most bad positions that it accepts in so many independently wrong words."""
        return self._native.radius(whole("words", words))

    def decode(
        self,
        words: Words,
        *,
        transposed: bool = False,
        mask: ArrayLike | None = None,
        erasures: Iterable[int] | None = None,
    ) -> JointDecoding:
        """Decode the rows of `words` together, without the GIL.

        Args:
            words: A batch, as for `Decoder.decode_batch`.
            transposed: Whether `words` has a row for each position, such as one party's share,
                and a column for each word. A row of `None` alone is then a share that is missing.
            mask: True at each erasure, in the shape of `words` or of one of its rows.
            erasures: The positions that are erased in every word.

        Raises:
            Error: If a word has the wrong length or a symbol outside the field.
            OutOfReachError: If the radius that was asked for is too large for so few words.
        """
        native = self.code._native
        if transposed:
            rows = _words.read_columns(native, words, mask, erasures)
        else:
            rows = _words.read(native, words, mask, erasures)
        if not rows.is_batch and rows.symbols.size > 0:
            raise Error("a group of words has 2 dimensions, not 1")
        symbols = rows.symbols if rows.is_batch else rows.symbols[:0]
        flags = None if rows.mask is None else rows.mask.view(np.uint8)
        radius, bad_positions, found, unchecked = self._native.decode(symbols, flags)
        answers = [it and self._answer(*it) for it in found]
        return JointDecoding(radius, bad_positions, answers, tuple(unchecked))

    def _answer(
        self, codeword: _words.Symbols, positions: list[int], stray_chance: float, is_joint: bool
    ) -> Answer:
        symbols = _limbs.join(self.code._native, codeword)
        return Answer(self.code, symbols, positions, stray_chance, "joint" if is_joint else "alone")

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.code, *self._options)

    def __repr__(self) -> str:
        return f"<JointDecoder of {self.code}>"
