"""Joint decoding, and primes past 64 bits."""

import pickle
import random

import numpy as np
import pytest

import listdec

METHODS = ["auto", "wu", "wu-row-reduction", "search", "guruswami-sudan"]


def shares(p, n, k, count, liars):
    """Return a code, polynomials, and a row of values for each party."""
    rng = random.Random(1)
    polynomials = [[rng.randrange(p) for _ in range(k)] for _ in range(count)]
    rows = [
        [sum(c * x**i for i, c in enumerate(f)) % p for f in polynomials] for x in range(1, n + 1)
    ]
    for liar in liars:
        rows[liar] = [rng.randrange(p) for _ in range(count)]
    return listdec.GRS(range(1, n + 1), k, p=p), polynomials, rows


@pytest.mark.parametrize("p", [65537, 2**61 - 1, 2**127 - 1, 2**256 - 189])
def test_shares_are_decoded_jointly(p):
    code, polynomials, rows = shares(p, 40, 10, 8, range(25))
    decoder = pickle.loads(pickle.dumps(code.joint_decoder()))
    words = [list(word) for word in zip(*rows, strict=True)]
    for decoding in (
        decoder.decode(words),
        decoder.decode([*rows[:39], None], transposed=True),
        decoder.decode(np.array(rows, object), transposed=True, erasures=[39]),
    ):
        assert decoding.bad_positions == list(range(25))
        assert [answer.message.tolist() for answer in decoding.answers] == polynomials
        assert all(it.method == "joint" and it.stray_chance < 1e-6 for it in decoding.answers)
        assert pickle.loads(pickle.dumps(decoding)) == decoding
    assert decoder.radius(8) == 26
    assert decoder.decode(words[:2]).answers == [None, None]
    assert decoder.decode([]).answers == []


@pytest.mark.parametrize("p", [65537, 2**127 - 1])
def test_words_that_were_not_checked_are_named(p):
    decode = listdec.GRS(range(1, 6), 3, p=p).joint_decoder().decode
    clean, lost, bare = [0] * 5, [5, 80, 31, 0, 0], [None, 9, None, 0, 0]
    assert decode([clean, clean]).unchecked == ()
    decoding = decode([clean, lost, bare])
    assert (decoding.bad_positions, decoding.unchecked) == ([], (1, 2))
    assert [answer is None for answer in decoding.answers] == [False, True, False]


@pytest.mark.parametrize("p", [65537, 2**127 - 1])
def test_bad_groups_are_refused(p):
    code = listdec.GRS(range(60), 20, p=p)
    decode = code.joint_decoder().decode
    for words, message in [
        ([0] * 60, "2 dimensions"),
        ([[0] * 59] * 2, "expected 60 symbols, found 59"),
        ([[0] * 60, [p] * 60], "row 1: .* outside the field"),
        ([[0] * 60, [-1] * 60], "row 1: .* outside the field"),
        ([[0.5] * 60], "must be an integer"),
    ]:
        with pytest.raises(listdec.Error, match=message):
            decode(words)
    with pytest.raises(listdec.Error, match="60 rows"):
        decode([[0, 0]] * 59, transposed=True)
    with pytest.raises(listdec.OutOfReachError, match="groups of 3"):
        code.joint_decoder(37).decode([[0] * 60] * 3)
    with pytest.raises(listdec.Error, match="stray chance"):
        code.joint_decoder(max_stray=-1)


@pytest.mark.parametrize("method", METHODS)
def test_wide_symbols_are_integers(method):
    p = 2**255 - 19
    code, (message,), rows = shares(p, 12, 3, 1, [])
    sent = [row[0] for row in rows]
    assert (code.field.characteristic, code.alphabet_size) == (p, p)
    assert code.encode(message).tolist() == sent
    assert code.is_codeword([sent, [*sent[:11], 0]]).tolist() == [True, False]
    assert pickle.loads(pickle.dumps(code)) == code == listdec.Code(code.description())

    word = code.corrupt(sent, 5, seed=1).tolist()
    decoder = code.decoder(5, method=method)
    (candidate,) = decoder.decode(word)
    assert candidate.message.tolist() == message
    errors = [(word[at] - sent[at]) % p for at in candidate.positions]
    assert candidate.error_values.tolist() == errors
    batch = decoder.decode_batch([[None, *word[1:]], list(range(11, -1, -1)), sent])
    assert batch.messages.tolist() == [message, [12, p - 1, 0], message]


def test_what_wide_primes_lack_is_refused():
    with pytest.raises(listdec.Error, match="not a prime"):
        listdec.GRS(range(5), 2, p=2**128 + 1)
    code = listdec.GRS(range(5), 2, p=2**127 - 1)
    for call in (code.soft_decoder, code.guided_decoder, lambda: code.recover([[1]] * 5, 5)):
        with pytest.raises(listdec.Error, match="2\\^64"):
            call()
    with pytest.raises(listdec.Error, match="stream of bytes"):
        code.protect(b"secret")
