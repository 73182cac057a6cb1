/* Symbols in, and frames out. */
#include <listdec.h>
#include <pthread.h>

#include "check.h"

enum { FRAMES = 20, LOST = 9, LEAD = 333, STRIDE = 16 * 259, SYMBOLS = LEAD + FRAMES * STRIDE };

static listdec_frames *frames;
static listdec_stream *stream;
static uint8_t data[FRAMES][223];
static float symbols[SYMBOLS];
static int taken;

/* The CCSDS convolutional code, with noise. One frame has none of its signal. */
static void transmit(void) {
    unsigned state = 0;
    for (int f = 0; f < FRAMES; f++) {
        uint8_t line[259] = {0x1a, 0xcf, 0xfc, 0x1d};
        fill(data[f], 223);
        CHECK(listdec_frames_protect(frames, data[f], 223, line + 4, 255) == 0);
        for (int i = 0; i < STRIDE; i++) {
            if (i % 2 == 0) state = state >> 1 | (line[i / 16] >> (7 - i / 2 % 8) & 1) << 6;
            int sign = __builtin_parity(state & (i % 2 ? 0133 : 0171)) ? 1 : -1;
            symbols[LEAD + f * STRIDE + i] = f == LOST && i >= 64 ? 0 : sign;
        }
    }
    for (int i = 0; i < SYMBOLS; i++) symbols[i] += (rand() % 2001 - 1000) / 900.0f;
}

static void take_all(void) {
    uint8_t frame[255];
    listdec_block block;
    for (int verdict; (verdict = listdec_stream_take(stream, frame, 255, &block, 1)) != LISTDEC_EMPTY; taken++) {
        CHECK(taken < FRAMES && verdict == (taken == LOST ? LISTDEC_FAILED : LISTDEC_GOOD) && block.verdict == verdict);
        CHECK(taken == LOST || !memcmp(frame, data[taken], 223));
    }
}

static void *finish(void *unused) {
    CHECK(listdec_stream_finish(stream) == 0);
    take_all();
    return unused;
}

static void receives_in_parts_of(size_t size) {
    CHECK(listdec_stream_open(frames, OPTIONS("--symbols", "f32", "--effort", "0.1"), &stream) == 0);
    taken = 0;
    for (size_t at = 0; at < sizeof symbols; at += size) {
        CHECK(listdec_stream_push(stream, (char *)symbols + at, size < sizeof symbols - at ? size : sizeof symbols - at) == 0);
        take_all();
    }
    CHECK(taken > LOST);
    pthread_t other;
    CHECK(pthread_create(&other, NULL, finish, NULL) == 0 && pthread_join(other, NULL) == 0 && taken == FRAMES);
    CHECK(listdec_stream_push(stream, symbols, 4) == LISTDEC_ERROR_INVALID && SAYS("finished"));
    CHECK(listdec_stream_finish(stream) == LISTDEC_ERROR_INVALID);
    listdec_stream_free(stream);
}

static void refusals(void) {
    listdec_frames *unmarked;
    CHECK(listdec_frames_open(OPTIONS("--code", "ccsds"), &unmarked) == 0);
    CHECK(listdec_stream_open(unmarked, OPTIONS("--symbols", "i8"), &stream) < 0 && SAYS("needs a marker"));
    listdec_frames_free(unmarked);
    CHECK(listdec_stream_open(frames, NULL, 0, &stream) == LISTDEC_ERROR_INVALID && SAYS("--symbols"));
    CHECK(listdec_stream_open(NULL, OPTIONS("--symbols", "i8"), &stream) == LISTDEC_ERROR_NULL);
    CHECK(listdec_stream_push(NULL, symbols, 1) == LISTDEC_ERROR_NULL && listdec_stream_finish(NULL) == LISTDEC_ERROR_NULL);

    uint8_t frame[255];
    listdec_block block;
    CHECK(listdec_stream_open(frames, OPTIONS("--symbols", "i8"), &stream) == 0);
    CHECK(listdec_stream_push(stream, NULL, 1) == LISTDEC_ERROR_NULL && listdec_stream_push(stream, NULL, 0) == 0);
    CHECK(listdec_stream_push(stream, symbols, SIZE_MAX) == LISTDEC_ERROR_LENGTH);
    CHECK(listdec_stream_take(stream, frame, 254, &block, 1) == LISTDEC_ERROR_LENGTH);
    CHECK(listdec_stream_take(stream, frame, 255, NULL, 1) == LISTDEC_ERROR_NULL);
    CHECK(listdec_stream_push(stream, symbols, 20000) == 0);
    CHECK(listdec_stream_finish(stream) == LISTDEC_ERROR_INVALID && SAYS("another format of value than i8"));
    listdec_stream_free(stream);

    /* Valgrind sees whether a stream that is freed halfway leaks. */
    CHECK(listdec_stream_open(frames, OPTIONS("--symbols", "f32"), &stream) == 0);
    CHECK(listdec_stream_push(stream, symbols, 4 * 8 * STRIDE) == 0);
    listdec_stream_free(stream);
}

int main(void) {
    CHECK(listdec_frames_open(OPTIONS("--code", "ccsds", "--marker", "ccsds", "--randomizer", "ccsds"), &frames) == 0);
    transmit();
    receives_in_parts_of(1001);
    receives_in_parts_of(sizeof symbols);
    refusals();
    listdec_frames_free(frames);
    return 0;
}
