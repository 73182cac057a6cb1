"""Layouts and packed BCH blocks, against other people's encoders."""

import pickle

import bchlib
import numpy as np
import pytest
from qrcode import base, constants, util

import listdec

RNG = np.random.default_rng(1)


@pytest.mark.parametrize("level", "LMQH")
def test_every_qr_symbol_is_that_of_another_encoder(level):
    correction = getattr(constants, f"ERROR_CORRECT_{level}")
    for version in range(1, 41):
        blocks, buffer = base.rs_blocks(version, correction), util.BitBuffer()
        data = RNG.bytes(sum(block.data_count for block in blocks))
        for byte in data:
            buffer.put(byte, 8)
        theirs = bytes(util.create_bytes(buffer, blocks))
        layout = listdec.Layout(f"qr:{version}-{level}")
        assert layout.code.protect(data, layout=layout) == theirs
        repair = layout.code.repair(b"\x55" * 2 + theirs[2:], layout=layout)
        assert (repair.data, repair.summary.failed) == (data, 0)


@pytest.mark.parametrize("swap", [False, True])
@pytest.mark.parametrize(
    ("m", "t", "size"), [(5, 1, 3), (9, 3, 33), (13, 4, 512), (13, 8, 515), (14, 40, 1024)]
)
def test_packed_blocks_are_those_of_linux(m, t, size, swap):
    linux = bchlib.BCH(t, m=m, swap_bits=swap)
    order = "lowest-first" if swap else "highest-first"
    n, k = 8 * size + linux.ecc_bits, 8 * size
    code = listdec.Code(f"bch:{n},{k},modulus={linux.prim_poly},bit_order={order}")
    data = RNG.bytes(2 * size + 1)
    sectors = [data[at : at + size] for at in range(0, len(data), size)]
    theirs = b"".join(sector + linux.encode(sector) for sector in sectors)
    assert code.protect(data) == theirs

    damaged = np.unpackbits(np.frombuffer(theirs, np.uint8))
    damaged[RNG.choice(k, t, replace=False)] ^= 1
    repair = code.repair(np.packbits(damaged), radius="unique")
    assert (repair.data, [block.distance for block in repair.damaged]) == (data, [t])

    mask = bytes(byte ^ 0xFF for byte in linux.encode(b"\xff" * size))
    erased = code.protect(sectors[0], parity_mask="erased")
    assert erased == code.protect(sectors[0], parity_mask=mask)


@pytest.mark.parametrize("swap", [False, True])
def test_parity_that_linux_pads_needs_a_layout(swap):
    linux, size = bchlib.BCH(17, m=9, swap_bits=swap), 32
    own = -(-linux.ecc_bits // 8)
    assert (own, linux.ecc_bytes) == (18, 20)
    order = "lowest-first" if swap else "highest-first"
    layout = listdec.Layout(
        {
            "code": f"bch:k={8 * size},t=17,modulus={linux.prim_poly},bit_order={order}",
            "frame": size + linux.ecc_bytes,
            "blocks": [{"data": slice(size), "parity": slice(size, size + own)}],
        }
    )
    sectors = [RNG.bytes(size) for _ in range(3)]
    theirs = b"".join(sector + linux.encode(sector) for sector in sectors)
    assert layout.protect(b"".join(sectors)) == theirs
    damaged = bytes(byte ^ (at in range(5, 39, 2)) for at, byte in enumerate(theirs))
    repair = layout.repair(damaged + b"\xfe" + b"\xff" * 51)
    assert repair.data == b"".join(sectors) + b"\xff" * size
    assert [block.method for block in repair.damaged] == ["classical", "erased"]
    assert (repair.summary.erased, repair.summary.failed) == (1, 0)


def test_lost_stretches_are_slices_ranges_or_a_mapfile(tmp_path):
    code, data = listdec.Code("reedsolo:40,20"), RNG.bytes(60)
    sent = code.protect(data)
    received = sent[:30] + bytes(22) + sent[52:]
    mapfile = tmp_path / "disk.map"
    mapfile.write_text("0 + 1\n0 30 +\n30 22 -\n52 68 +\n")
    for lost in (slice(30, 52), range(30, 52), [30, slice(31, 40), range(40, 52)], mapfile):
        repair = code.repair(received, erasures=lost, radius="unique")
        assert (repair.data, [block.erasures for block in repair.damaged]) == (data, [10, 12])
    with pytest.raises(listdec.Error, match="it is empty"):
        code.repair(received, erasures=slice(9, 3))


def test_a_layout_takes_slices_and_a_code_and_pickles():
    code = listdec.Code("reedsolo:10,6")
    blocks = [{"data": slice(None, 12, 2), "parity": [20, 19, "17:19"]}]
    layout = listdec.Layout({"frame": np.int64(21), "blocks": blocks, "code": code})
    assert pickle.loads(pickle.dumps(layout)) == layout
    assert layout.code == code
    assert code.protect(b"abcdef", layout=layout)[:12:2] == b"abcdef"
    with pytest.raises(listdec.Error, match="either interleave or layout"):
        code.protect(b"", layout=layout, interleave=2)
    with pytest.raises(listdec.Error, match="overlaps block 0 at offset 2"):
        listdec.Layout({"frame": 9, "blocks": [{"data": "0:3", "parity": "2:6"}]})


def test_a_batch_has_the_lists_of_its_rows():
    code = listdec.Code("ccsds:60,28")
    words = code.encode(RNG.integers(0, 256, (200, 28))).astype(np.int64)
    for row, word in enumerate(words):
        word[RNG.choice(60, row % 19, replace=False)] ^= 0x41
    mask = np.zeros(words.shape, bool)
    mask[::7, :3] = True
    decoder = code.decoder(15)
    batch = decoder.decode(words, mask=mask)
    for row, word in enumerate(words):
        alone = decoder.decode(word, mask=mask[row])
        assert [(list(it.codeword), list(it.positions)) for it in batch[row]] == [
            (list(it.codeword), list(it.positions)) for it in alone
        ]
