import math
import pickle

import numpy as np
import pytest

import listdec

CODE = listdec.Code("ccsds")
RNG = np.random.default_rng(1)
SENT = CODE.encode(RNG.integers(0, 256, 223))


def bpsk(bits, deviation):
    return 1 - 2.0 * bits + deviation * np.random.default_rng(2).standard_normal(bits.shape)


def test_a_burst_and_hints_are_decoded_in_the_words_own_basis():
    decoder = pickle.loads(pickle.dumps(CODE.guided_decoder(effort=2)))
    burst, scattered = SENT.copy(), SENT.copy()
    burst[40:68] ^= 0x3C
    scattered[::10] ^= 0x3C
    answer = decoder.decode(burst)
    assert (answer.positions, answer.method) == (list(range(40, 68)), "burst")
    assert answer.stray_chance < 1e-6
    assert decoder.decode_batch([scattered, burst]) == [None, answer]

    chances = np.where(np.arange(255) % 10, 0.001, 0.9)
    hinted = decoder.decode(scattered, error_chances=chances, erasures=[10])
    assert np.array_equal(hinted.codeword, SENT)
    assert hinted.distance == 25


@pytest.mark.parametrize("name", ["ccsds", "bch:255,131"])
def test_soft_values_pass_the_rule(name):
    code = listdec.Code(name)
    sent = code.encode(RNG.integers(0, code.alphabet_size, code.k))
    llrs = bpsk(np.unpackbits(sent), 0.44) if name == "ccsds" else bpsk(sent, 0.75)
    (found,) = pickle.loads(pickle.dumps(code.soft_decoder())).decode(bit_llrs=llrs)
    assert np.array_equal(found.codeword, sent)
    assert found.distance > code.unique_radius
    assert found.stray_chance < 1e-6


def test_a_short_code_needs_a_laxer_rule():
    code, llrs = listdec.Code("bch:15,7"), [1.0] * 12 + [-0.1] * 3
    assert code.soft_decoder().decode(bit_llrs=llrs) == []
    (found,) = code.soft_decoder(max_stray=math.inf).decode(bit_llrs=llrs)
    assert found.positions == [12, 13, 14]


def test_repair_takes_soft_values_of_any_type():
    data = RNG.bytes(446)
    values = bpsk(np.unpackbits(np.frombuffer(CODE.protect(data), np.uint8)), 0.45)
    narrow = (values * 30).round().astype(np.int8)
    for given, soft in [(values * 1e200, True), (narrow, True), (narrow.tobytes(), "i8")]:
        repair = CODE.repair(given, soft=soft)
        assert (repair.data, repair.summary.repaired_past_half) == (data, 2)
        assert {block.method for block in repair.damaged} <= {"trials", "ordered-statistics"}
    assert CODE.repair(values, soft=True, effort=0).summary.failed == 2


def test_simulation_runs_the_guided_decoder():
    (point,) = listdec.simulate("bch:63,30", "bpsk", 4, soft=True, max_stray=1, trials=50).points
    assert (point.decoder, point.correct) == ("soft effort 1 max-stray 1e0", 50)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: CODE.guided_decoder(effort=-1), "the effort is -1"),
        (lambda: CODE.soft_decoder(max_stray="low"), "max_stray is 'low'"),
        (lambda: CODE.guided_decoder().decode(SENT, error_chances=[0.5] * 3), "fit the shape"),
        (lambda: CODE.guided_decoder().decode(SENT, error_chances=2), "from 0 to 1"),
        (lambda: CODE.repair(b"12345678", soft=True), "give their type"),
        (lambda: CODE.repair([1.0] * 7 + [math.nan], soft=True), "NaN as its value 7"),
        (lambda: CODE.repair(np.ones(8, np.uint8), soft=True), "must be signed"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(listdec.Error, match=message):
        call()


@pytest.mark.filterwarnings("error")
def test_ratios_without_a_negative_value_get_one_warning():
    decoder, unsigned = listdec.Code("rs:7,3").soft_decoder(), np.full((7, 3), 200, np.uint8)
    signed = np.where(np.eye(7, 3), -1.0, 5.0)
    with pytest.warns(UserWarning, match="negative") as caught:
        decoder.decode(bit_llrs=unsigned)
        decoder.decode_batch(bit_llrs=[unsigned / 255] * 3)
        decoder.decode(bit_llrs=np.ma.masked_less(signed, 0))
    assert [warning.filename for warning in caught] == [__file__] * 3
    decoder.decode_batch(bit_llrs=[unsigned, signed])
    decoder.decode_batch(bit_llrs=np.zeros((0, 7, 3)))
    decoder.decode(probabilities=np.eye(7, 8) + 0.1)
