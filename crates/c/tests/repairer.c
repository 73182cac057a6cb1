/* Frames in place. */
#include <listdec.h>
#include <math.h>

#include "check.h"

enum { DATA = 4 * 223, FRAME = 4 * 255 };

static listdec_frames *frames;
static listdec_repairer *repairer;
static uint8_t data[DATA], sent[FRAME], frame[FRAME], got[DATA];
static float values[8 * FRAME];
static listdec_block blocks[4];

static int repair(const size_t *erasures, size_t count) {
    return listdec_repairer_repair(repairer, frame, FRAME, erasures, count, blocks, 4);
}

static void bytes(void) {
    memcpy(frame, sent, FRAME);
    CHECK(repair(NULL, 0) == LISTDEC_GOOD && blocks[3].verdict == LISTDEC_GOOD && blocks[3].corrected == 0);
    damage(frame + 1, 17, 36);
    damage(frame + 2, 3, 8);
    CHECK(repair(NULL, 0) == LISTDEC_GOOD && !memcmp(frame, sent, FRAME));
    CHECK(blocks[0].corrected == 0 && blocks[1].corrected == 17 && blocks[2].corrected == 3);
    CHECK(listdec_repairer_data(repairer, got, DATA) == 0 && !memcmp(got, data, DATA));

    /* The block that fails stays as it came, and its neighbour is repaired. */
    uint8_t came[FRAME];
    damage(frame + 3, 26, 28);
    memcpy(came, frame, FRAME);
    frame[500] ^= 1;
    CHECK(repair(NULL, 0) == LISTDEC_FAILED && !memcmp(frame, came, FRAME) && SAYS("block 3 failed"));
    CHECK(blocks[0].corrected == 1 && blocks[3].verdict == LISTDEC_FAILED && blocks[3].corrected == -1);
    size_t lost[26];
    for (int i = 0; i < 26; i++) lost[i] = 3 + 28 * i;
    CHECK(repair(lost, 26) == LISTDEC_GOOD && blocks[3].corrected == 26 && !memcmp(frame, sent, FRAME));
}

static void soft_values(void) {
    memcpy(frame, sent, FRAME);
    damage(frame, 24, 28);
    for (int i = 0; i < 8 * FRAME; i++)
        values[i] = (frame[i / 8] >> (7 - i % 8) & 1 ? -1 : 1) * (frame[i / 8] == sent[i / 8] ? 9 : 0.5f);
    uint8_t *fresh = malloc(FRAME);
    CHECK(listdec_repairer_repair_soft(repairer, values, 8 * FRAME, fresh, FRAME, NULL, 0, blocks, 4) == LISTDEC_GOOD);
    CHECK(blocks[0].corrected == 24 && !memcmp(fresh, sent, FRAME));
    free(fresh);
}

static void fill_is_not_good(void) {
    memset(frame, 0, FRAME);
    CHECK(repair(NULL, 0) == LISTDEC_FAILED && SAYS("dropout"));

    listdec_frames *plain;
    listdec_repairer *lax, *strict;
    CHECK(listdec_frames_open(OPTIONS("--layout", "meteor-lrpt", "--randomizer", "none"), &plain) == 0);
    CHECK(listdec_repairer_open(plain, NULL, 0, &lax) == 0);
    CHECK(listdec_repairer_open(plain, OPTIONS("--strict", "--radius", "unique"), &strict) == 0);
    listdec_frames_free(plain);
    CHECK(listdec_repairer_repair(lax, frame, FRAME, NULL, 0, blocks, 4) == LISTDEC_UNCHECKED && SAYS("constant"));
    CHECK(blocks[2].verdict == LISTDEC_UNCHECKED && blocks[2].corrected == 0);
    CHECK(listdec_repairer_repair(strict, frame, FRAME, NULL, 0, blocks, 4) == LISTDEC_FAILED);
    listdec_repairer_free(lax);
    listdec_repairer_free(strict);
}

/* The manual warns of these. */
static void success_is_no_frame_lock(void) {
    for (int i = 0; i < FRAME; i++) frame[i] = ~sent[i];
    CHECK(repair(NULL, 0) == LISTDEC_GOOD && memcmp(frame, sent, DATA));
    memcpy(frame, sent + 80, FRAME - 80);
    fill(frame + FRAME - 80, 80);
    CHECK(repair(NULL, 0) == LISTDEC_GOOD && memcmp(frame, sent, DATA));
}

static void shortened_with_a_checksum(void) {
    listdec_frames *shortened;
    listdec_repairer *own;
    CHECK(listdec_frames_open(OPTIONS("--code", "ccsds:100,68", "--checksum", "crc32"), &shortened) == 0);
    CHECK(listdec_repairer_open(shortened, NULL, 0, &own) == 0);
    memcpy(frame, data, 68);
    CHECK(listdec_frames_protect(shortened, frame, 68, frame, 100) == LISTDEC_ERROR_INVALID && SAYS("zeros"));
    memset(frame + 64, 0, 4);
    CHECK(listdec_frames_protect(shortened, frame, 68, frame, 100) == 0);
    damage(frame, 18, 5);
    CHECK(listdec_repairer_repair(own, frame, 255, NULL, 0, blocks, 1) == LISTDEC_ERROR_LENGTH);
    CHECK(listdec_repairer_repair(own, frame, 100, NULL, 0, blocks, 1) == LISTDEC_GOOD && !memcmp(frame, data, 64));
    listdec_repairer_free(own);
    listdec_frames_free(shortened);
}

static void refusals(void) {
    listdec_frames *none;
    listdec_repairer *other;
    CHECK(listdec_frames_open(NULL, 0, &none) == LISTDEC_ERROR_INVALID && SAYS("--code or --layout"));
    CHECK(listdec_frames_open(OPTIONS("--code", "jt65"), &none) < 0 && SAYS("bytes"));
    CHECK(listdec_frames_open(OPTIONS("--code", "dvb", "--interleave", "0"), &none) < 0 && SAYS("depth of 0"));
    CHECK(listdec_frames_open(OPTIONS("--code", "dvb", "--parity-mask", "ff"), &none) < 0 && SAYS("mask"));
    CHECK(listdec_frames_open(OPTIONS("--layout", "ssdv", "--interleave", "2"), &none) < 0 && SAYS("cannot"));
    CHECK(listdec_frames_frame_length(NULL) == LISTDEC_ERROR_NULL);
    CHECK(listdec_frames_data_length(NULL) == LISTDEC_ERROR_NULL);
    CHECK(listdec_frames_block_count(NULL) == LISTDEC_ERROR_NULL);
    CHECK(listdec_frames_protect(frames, data, DATA - 1, frame, FRAME) == LISTDEC_ERROR_LENGTH);
    CHECK(listdec_repairer_open(NULL, NULL, 0, &other) == LISTDEC_ERROR_NULL);
    CHECK(listdec_repairer_open(frames, OPTIONS("--radius", "25"), &other) == LISTDEC_ERROR_INVALID);
    CHECK(listdec_repairer_open(frames, OPTIONS("--effort", "-1"), &other) < 0 && SAYS("effort"));
    CHECK(listdec_repairer_open(frames, OPTIONS("--strict=no"), &other) < 0 && SAYS("takes no value"));
    CHECK(listdec_repairer_data(repairer, got, DATA) == LISTDEC_ERROR_INVALID && SAYS("no frame"));
    CHECK(listdec_repairer_data(repairer, got, FRAME) == LISTDEC_ERROR_LENGTH);

    memcpy(frame, sent, FRAME);
    frame[0] ^= 1;
    blocks[0].corrected = 77;
    size_t past_end = FRAME;
    CHECK(listdec_repairer_repair(NULL, frame, FRAME, NULL, 0, blocks, 4) == LISTDEC_ERROR_NULL);
    CHECK(listdec_repairer_repair(repairer, NULL, FRAME, NULL, 0, blocks, 4) == LISTDEC_ERROR_NULL);
    CHECK(listdec_repairer_repair(repairer, frame, FRAME, NULL, 0, NULL, 4) == LISTDEC_ERROR_NULL && SAYS("`blocks`"));
    CHECK(listdec_repairer_repair(repairer, frame, 1024, NULL, 0, blocks, 4) == LISTDEC_ERROR_LENGTH && SAYS("1020"));
    CHECK(listdec_repairer_repair(repairer, frame, FRAME, NULL, 0, blocks, 3) == LISTDEC_ERROR_LENGTH);
    CHECK(repair(NULL, 1) == LISTDEC_ERROR_NULL && repair(&past_end, 1) == LISTDEC_ERROR_INVALID);
    values[5] = NAN;
    CHECK(listdec_repairer_repair_soft(repairer, values, FRAME, frame, FRAME, NULL, 0, blocks, 4) == LISTDEC_ERROR_LENGTH);
    CHECK(listdec_repairer_repair_soft(repairer, NULL, 8 * FRAME, frame, FRAME, NULL, 0, blocks, 4) == LISTDEC_ERROR_NULL);
    CHECK(listdec_repairer_repair_soft(repairer, values, 8 * FRAME, frame, FRAME, NULL, 0, blocks, 4) < 0 && SAYS("NaN"));
    CHECK(frame[0] == (sent[0] ^ 1) && !memcmp(frame + 1, sent + 1, FRAME - 1) && blocks[0].corrected == 77);
}

int main(void) {
    CHECK(listdec_frames_open(OPTIONS("--layout", "meteor-lrpt"), &frames) == 0);
    CHECK(listdec_frames_frame_length(frames) == FRAME && listdec_frames_data_length(frames) == DATA);
    CHECK(listdec_frames_block_count(frames) == 4 && listdec_repairer_open(frames, NULL, 0, &repairer) == 0);
    fill(data, DATA);
    CHECK(listdec_frames_protect(frames, data, DATA, sent, FRAME) == 0 && (sent[0] ^ data[0]) == 0xff);
    refusals();
    bytes();
    soft_values();
    fill_is_not_good();
    success_is_no_frame_lock();
    shortened_with_a_checksum();
    listdec_repairer_free(repairer);
    listdec_frames_free(frames);
    return 0;
}
