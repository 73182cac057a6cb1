/* Where our functions go beyond libfec's: the radius, bad arguments, and threads. */
#include <fec.h>
#include <listdec.h>
#include <pthread.h>

#include "check.h"

/* The result for a CCSDS word with these errors, after so many erasures that are wrong too. */
static int decodes(void *rs, int errors, int erased) {
    unsigned char sent[255], word[255];
    int *positions = malloc(32 * sizeof(int));
    for (int i = 0; i < 223; i++) sent[i] = i * i + errors;
    encode_rs_8(sent, sent + 223, 0);
    for (int i = 0; i < 255; i++) word[i] = sent[i] ^ (i % 5 == 0 && i / 5 < errors + erased ? 1 + i % 199 : 0);
    for (int i = 0; i < erased; i++) positions[i] = 5 * i;
    int result = rs ? decode_rs_char(rs, word, positions, erased) : decode_rs_8(word, positions, erased, 0);
    CHECK(result == -1 || !memcmp(word, sent, 255));
    free(positions);
    return result;
}

static int default_radius(int m, int modulus, int n, int roots) {
    void *rs = init_rs_int(m, modulus, 1, 1, roots, (1 << m) - 1 - n);
    int radius = listdec_fec_set_radius(rs, -1);
    free_rs_int(rs);
    return radius;
}

static void radii(void *rs) {
    CHECK(decodes(rs, 17, 0) == 17 && decodes(rs, 18, 0) == -1);
    /* With 2 erasures, 16 errors would be noise more often than once in 10^9. */
    CHECK(decodes(rs, 16, 1) == 17 && decodes(rs, 16, 2) == -1 && decodes(rs, 0, 32) == 32);
    CHECK(listdec_fec_set_radius(rs, 18) == 18 && decodes(rs, 18, 0) == 18 && decodes(NULL, 18, 0) == -1);
    CHECK(decodes(rs, 17, 1) == 18 && decodes(rs, 1, 30) == 31 && decodes(rs, 12, 10) == -1);
    CHECK(listdec_fec_set_radius(rs, 25) == -1 && listdec_fec_set_radius(rs, 33) == -1 && decodes(rs, 18, 0) == 18);
    CHECK(listdec_fec_set_radius(rs, 10) == 10 && decodes(rs, 11, 0) == -1 && decodes(rs, 10, 12) == 22);
    CHECK(decodes(rs, 3, 26) == 29 && listdec_fec_set_radius(rs, -1) == 17);

    CHECK(listdec_fec_set_radius(LISTDEC_FEC_CCSDS, 16) == 16 && decodes(NULL, 17, 0) == -1);
    CHECK(listdec_fec_set_radius(LISTDEC_FEC_CCSDS, -1) == 17 && decodes(NULL, 17, 0) == 17);
    CHECK(listdec_fec_set_radius(NULL, 16) == -1 && SAYS("null"));

    /* One more error would be unsafe for DVB, and slow for KP4. */
    CHECK(default_radius(8, 0x11d, 204, 16) == 8 && default_radius(10, 0x409, 544, 30) == 15);
    for (int n = 33; n < 255; n += 37) CHECK(default_radius(8, 0x11d, n, 32) >= 17);
}

static void refusals(void *rs) {
    CHECK(!init_rs_char(9, 0x211, 1, 1, 4, 0) && SAYS("`symsize` is 9"));
    CHECK(!init_rs_char(8, 0x11b, 1, 1, 4, 0) && !init_rs_char(8, 0x100, 1, 1, 4, 0));
    CHECK(!init_rs_char(8, 0x11d, 256, 1, 4, 0) && !init_rs_char(8, 0x11d, 1, 3, 4, 0));
    CHECK(!init_rs_char(8, 0x11d, 1, 1, 0, 0) && !init_rs_char(8, 0x11d, 1, 1, 4, 251) && SAYS("`pad`"));
    CHECK(!init_rs_int(31, 9, 1, 1, 4, 0) && !init_rs_int(-1, 0, 0, 0, 0, 0));
    free_rs_char(NULL);

    unsigned char word[255] = {1};
    unsigned wide[255] = {0};
    int positions[32] = {255};
    CHECK(decode_rs_char(NULL, word, NULL, 0) == -1 && decode_rs_char(rs, NULL, NULL, 0) == -1);
    CHECK(decode_rs_char(rs, word, NULL, 1) == -1 && decode_rs_char(rs, word, positions, 1) == -1 && SAYS("255"));
    CHECK(decode_rs_char(rs, word, positions, 33) == -1 && decode_rs_char(rs, word, positions, -1) == -1);
    CHECK(decode_rs_int(rs, wide, NULL, 0) == -1 && SAYS("from init_rs_char"));
    CHECK(decode_rs_8(word, NULL, 0, 223) == -1 && decode_rs_ccsds(word, NULL, 0, -1) == -1);
    encode_rs_8(word, word + 223, 223);
    encode_rs_char(rs, NULL, word + 223);
    CHECK(word[0] == 1 && word[254] == 0);

    /* A position that is given twice counts once. */
    positions[0] = positions[1] = 7;
    CHECK(decode_rs_char(rs, word, positions, 2) == 1 && positions[0] == 0);

    void *small = init_rs_char(4, 0x13, 1, 1, 4, 0);
    word[2] = 16;
    CHECK(decode_rs_char(small, word, NULL, 0) == -1 && SAYS("16") && word[2] == 16);
    free_rs_char(small);
}

static void *decodes_many(void *rs) {
    for (int round = 0; round < 100; round++) CHECK(decodes(round % 2 ? rs : NULL, round % 18, 0) == round % 18);
    return NULL;
}

int main(void) {
    void *rs = init_rs_char(8, 0x187, 112, 11, 32, 0);
    pthread_t threads[3];
    for (int i = 0; i < 3; i++) CHECK(pthread_create(&threads[i], NULL, decodes_many, rs) == 0);
    for (int i = 0; i < 3; i++) CHECK(pthread_join(threads[i], NULL) == 0);
    radii(rs);
    refusals(rs);
    free_rs_char(rs);
    return 0;
}
