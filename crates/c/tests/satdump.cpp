// Calls examples/satdump.cpp as SatDump does, by the name that Debian's build gives the function.
#include <fec.h>

#include <vector>

#include "check.h"

extern "C" void _ZN11reedsolomon11ReedSolomon17decode_interlavedEPhbiPi(void *, unsigned char *, bool, int, int *);

static void repairs(bool is_dual, int depth) {
    std::vector<unsigned char> sent(255 * depth);
    for (int block = 0; block < depth; block++) {
        unsigned char word[255];
        fill(word, 223);
        (is_dual ? encode_rs_ccsds : encode_rs_8)(word, word + 223, 0);
        for (int i = 0; i < 255; i++) sent[depth * i + block] = word[i];
    }
    std::vector<int> counts(depth);
    auto frame = sent;
    damage(&frame[100], 22 * depth, 1);
    _ZN11reedsolomon11ReedSolomon17decode_interlavedEPhbiPi(nullptr, frame.data(), is_dual, depth, counts.data());
    CHECK(frame == sent && counts == std::vector<int>(depth, 22));

    damage(&frame[0], 60, 3 * depth);
    auto came = frame;
    _ZN11reedsolomon11ReedSolomon17decode_interlavedEPhbiPi(nullptr, frame.data(), is_dual, depth, counts.data());
    CHECK(frame == came && counts.front() == -1 && counts.back() == 0);
}

int main() {
    repairs(false, 4);
    repairs(true, 4);
    repairs(true, 5);
}
