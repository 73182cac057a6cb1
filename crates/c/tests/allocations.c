/* A clean frame allocates nothing. It is linked statically, with --wrap for each function below. */
#include <listdec.h>

#include "check.h"

static int allocations;

#define COUNTED(type, name, parameters, arguments) \
    type __real_##name parameters; \
    type __wrap_##name parameters { \
        allocations++; \
        return __real_##name arguments; \
    }
COUNTED(void *, malloc, (size_t size), (size))
COUNTED(void *, calloc, (size_t count, size_t size), (count, size))
COUNTED(void *, realloc, (void *old, size_t size), (old, size))
COUNTED(int, posix_memalign, (void **place, size_t alignment, size_t size), (place, alignment, size))

static void allocates_nothing(const char *const *options, size_t option_count) {
    static uint8_t data[2048], frame[2048];
    static float values[8 * 2048];
    listdec_block blocks[12];
    listdec_frames *frames;
    listdec_repairer *repairer;
    allocations = 0;
    CHECK(listdec_frames_open(options, option_count, &frames) == 0);
    CHECK(listdec_repairer_open(frames, NULL, 0, &repairer) == 0 && allocations > 0);
    int k = listdec_frames_data_length(frames), n = listdec_frames_frame_length(frames);
    int count = listdec_frames_block_count(frames);
    for (int round = 0; round < 4; round++) {
        /* Constant data is unchecked, and takes another path. The last bytes may be a checksum's. */
        memset(data, 0, k);
        if (round != 1) fill(data, k - 4);
        CHECK(listdec_frames_protect(frames, data, k, frame, n) == 0);
        allocations = 0;
        int verdict = listdec_repairer_repair(repairer, frame, n, NULL, 0, blocks, count);
        CHECK(verdict == LISTDEC_GOOD || (verdict == LISTDEC_UNCHECKED && round == 1));
        CHECK(listdec_repairer_data(repairer, data, k) == 0 && allocations == 0);

        for (int i = 0; i < 8 * n; i++) values[i] = frame[i / 8] >> (7 - i % 8) & 1 ? -1 : 1;
        CHECK(listdec_repairer_repair_soft(repairer, values, 8 * n, frame, n, NULL, 0, blocks, count) == verdict);
        CHECK(round == 0 || allocations == 0);
        /* A damaged frame must not cost the next one its buffers. */
        frame[3] ^= 1;
        CHECK(listdec_repairer_repair(repairer, frame, n, NULL, 0, blocks, count) >= 0);
    }
    listdec_repairer_free(repairer);
    listdec_frames_free(frames);
}

int main(void) {
    allocates_nothing(OPTIONS("--code", "ccsds", "--interleave", "4"));
    allocates_nothing(OPTIONS("--code", "dvb", "--checksum", "crc32"));
    allocates_nothing(OPTIONS("--code", "bch:k=4096,t=8"));
    allocates_nothing(OPTIONS("--layout", "goes-hrit", "--checksum", "ccsds"));
    allocates_nothing(OPTIONS("--layout", "qr:5-Q"));
    /* The blocks of this layout lie off the boundaries of bytes. */
    allocates_nothing(OPTIONS("--code", "bch:k=128,t=4", "--parity-mask", "erased", "--layout",
                              "{\"unit\": \"bits\", \"frame\": 168, \"blocks\": [{\"data\": \"3:131\", \"parity\": \"131:163\"}]}"));
    return 0;
}
