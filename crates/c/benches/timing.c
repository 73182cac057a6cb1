/* Times clean frames as clean_frame.rs does, and then libfec's functions beside libfec. */
#include <fec.h>
#include <listdec.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

/* The usual names are now libfec's. */
#undef init_rs_int
#undef decode_rs_int
#undef free_rs_int
#undef decode_rs_8

static double nanoseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return 1e9 * now.tv_sec + now.tv_nsec;
}

/* Sets `best` to the time of one of `calls` calls, in the fastest of some rounds. */
#define TIME(best, rounds, calls, call) \
    for (int round = 0; round < (rounds); round++) { \
        double start = nanoseconds(); \
        for (int i = 0; i < (calls); i++) call; \
        double each = (nanoseconds() - start) / (calls); \
        if (round == 0 || each < best) best = each; \
    }

static void clean_frame(const char *code, const char *depth) {
    const char *options[] = {"--code", code, "--interleave", depth};
    listdec_frames *frames;
    listdec_repairer *repairer;
    if (listdec_frames_open(options, 4, &frames) || listdec_repairer_open(frames, NULL, 0, &repairer)) abort();
    int k = listdec_frames_data_length(frames), n = listdec_frames_frame_length(frames), count = atoi(depth);
    uint8_t frame[1020];
    listdec_block blocks[4];
    for (int i = 0; i < k; i++) frame[i] = 7 * i;
    listdec_frames_protect(frames, frame, k, frame, n);
    double best = 0;
    TIME(best, 200, 1000, if (listdec_repairer_repair(repairer, frame, n, NULL, 0, blocks, count)) abort());
    printf("clean frame in C, %s at depth %s: %.0f ns\n", code, depth, best);
    listdec_repairer_free(repairer);
    listdec_frames_free(frames);
}

enum { WORDS = 100 };

static void noise_of_ccsds(int pad, int erased) {
    static unsigned char words[WORDS][255];
    int lost[32];
    for (int i = 0; i < WORDS * 255; i++) words[i / 255][i % 255] = rand();
    for (int i = 0; i < erased; i++) lost[i] = i;
    double ours = 0, theirs = 0;
    TIME(ours, 20, WORDS, if (listdec_fec_decode_rs_8(words[i], lost, erased, pad) >= 0) abort());
    TIME(theirs, 20, WORDS, if (decode_rs_8(words[i], lost, erased, pad) >= 0) abort());
    printf("noise, decode_rs_8 with pad %d and %d erasures: %.1f us, libfec %.1f us\n", pad, erased, ours / 1e3,
           theirs / 1e3);
}

static void noise(int m, int modulus, int n, int roots) {
    static unsigned words[WORDS][1023];
    for (int i = 0; i < WORDS * n; i++) words[i / n][i % n] = rand() % (1 << m);
    void *own = listdec_fec_init_rs_int(m, modulus, 1, 1, roots, (1 << m) - 1 - n);
    void *other = init_rs_int(m, modulus, 1, 1, roots, (1 << m) - 1 - n);
    double ours = 0, theirs = 0;
    TIME(ours, 10, WORDS, listdec_fec_decode_rs_int(own, words[i], NULL, 0));
    TIME(theirs, 10, WORDS, decode_rs_int(other, words[i], NULL, 0));
    printf("noise, decode_rs_int (%d,%d) at radius %d: %.1f us, libfec %.1f us\n", n, n - roots,
           listdec_fec_set_radius(own, -1), ours / 1e3, theirs / 1e3);
    listdec_fec_free_rs_int(own);
    free_rs_int(other);
}

int main(void) {
    clean_frame("ccsds", "4");
    clean_frame("dvb", "1");
    clean_frame("qr:26,19", "1");
    noise_of_ccsds(0, 0);
    noise_of_ccsds(0, 1);
    noise_of_ccsds(200, 0);
    noise_of_ccsds(200, 6);
    noise(8, 0x11d, 204, 16);
    noise(8, 0x11d, 255, 64);
    noise(8, 0x11d, 255, 128);
    noise(6, 0x43, 63, 51);
    noise(10, 0x409, 544, 30);
    return 0;
}
