/* Repairs CCSDS frames of depth 4 from standard input, and writes the data of the good ones.
 *     cc frames.c $(pkg-config --cflags --libs listdec) -o frames */
#include <listdec.h>
#include <stdio.h>

int main(void) {
    const char *options[] = {"--code", "ccsds", "--interleave", "4"};
    listdec_frames *frames;
    listdec_repairer *repairer;
    if (listdec_frames_open(options, 4, &frames) < 0 || listdec_repairer_open(frames, NULL, 0, &repairer) < 0) {
        fprintf(stderr, "%s\n", listdec_last_error());
        return 2;
    }

    uint8_t frame[4 * 255];
    listdec_block blocks[4];
    size_t length;
    int status = 0;
    while ((length = fread(frame, 1, sizeof frame, stdin)) > 0) {
        if (listdec_repairer_repair(repairer, frame, length, NULL, 0, blocks, 4) == LISTDEC_GOOD) {
            fwrite(frame, 1, 4 * 223, stdout);
            fprintf(stderr, "corrected %d %d %d %d\n", blocks[0].corrected, blocks[1].corrected,
                    blocks[2].corrected, blocks[3].corrected);
        } else {
            fprintf(stderr, "dropped: %s\n", listdec_last_error());
            status = 1;
        }
    }
    listdec_repairer_free(repairer);
    listdec_frames_free(frames);
    return status;
}
