"""A masked value is an erasure or an error, and never the value that it hides."""

import numpy as np
import pytest

import listdec

CODE = listdec.Code("rs:15,5")
CODEWORD = CODE.encode([1, 2, 3, 4, 5])
LOST = np.arange(15) < 9
# Under the mask lies another codeword, which is the answer if the mask is dropped.
HIDING = np.where(LOST, CODE.encode([9, 9, 9, 9, 9]), CODEWORD)
LLRS = np.ma.array(
    8.0 - 16 * (HIDING[:, None].astype(int) >> [3, 2, 1, 0] & 1), mask=np.repeat(LOST, 4)
)
PROBABILITIES = np.ma.array(np.eye(16)[HIDING], mask=np.repeat(LOST, 16))


def summary(candidates):
    return [(it.codeword.tolist(), it.log_likelihood) for it in candidates]


@pytest.mark.parametrize(
    ("name", "values", "nothing"), [("bit_llrs", LLRS, 0), ("probabilities", PROBABILITIES, 1)]
)
def test_masked_soft_values_say_nothing(name, values, nothing):
    soft = CODE.soft_decoder(200)
    expected = summary(soft.decode(**{name: values.filled(nothing)}))
    assert expected[0][0] == CODEWORD.tolist()
    over_nan = np.ma.masked_invalid(values.filled(np.nan))
    for held in [values, over_nan, values.ravel(), list(values), [list(row) for row in values]]:
        assert summary(soft.decode(**{name: held})) == expected
        assert summary(soft.decode_batch(**{name: [held, held]})[1]) == expected
    assert summary(soft.decode_batch(**{name: np.ma.stack([values])})[0]) == expected


def test_a_row_of_probabilities_masked_in_part_is_refused():
    with pytest.raises(listdec.Error, match="masked in part"):
        CODE.soft_decoder(200).decode(probabilities=np.ma.masked_equal(np.eye(16)[CODEWORD], 0))


def test_masked_items_of_a_list_and_of_a_mask_are_erasures():
    decoder = CODE.decoder("unique")
    scalars = [np.ma.array(it, mask=lost) for it, lost in zip(HIDING, LOST, strict=True)]
    for found in [
        decoder.decode(list(np.ma.array(HIDING, mask=LOST))),
        decoder.decode(scalars),
        decoder.decode(HIDING, mask=np.ma.array(np.zeros(15, bool), mask=LOST)),
    ]:
        assert [it.codeword.tolist() for it in found] == [CODEWORD.tolist()]


@pytest.mark.parametrize(
    "call",
    [
        lambda values: CODE.encode(values),
        lambda values: listdec.Code("dvb").protect(values),
        lambda values: CODE.recover([values] * 15, 15),
        lambda values: CODE.decoder().decode(CODEWORD, erasures=values),
        lambda values: listdec.Code("dvb").repair(bytes(204), erasures=values),
        lambda values: listdec.Code({"type": "grs", "field": {"p": 13}, "k": 2, "points": values}),
        lambda values: listdec.GRS(values, 2, p=13),
        lambda values: listdec.simulate(CODE, "errors", values, trials=1),
    ],
)
def test_a_mask_is_refused_where_nothing_can_be_erased(call):
    values = np.ma.array([1, 2, 3, 4, 5], mask=[0, 1, 0, 0, 0])
    for held in [values, list(values), [1, np.ma.array(2, mask=True), 3, 4, 5]]:
        with pytest.raises(listdec.Error, match=r"masked|erased"):
            call(held)
