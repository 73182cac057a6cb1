/* Turns a demodulator's signed bytes on standard input into the data of the good frames. The
 * arguments give a format with interleaved blocks, as in `symbols --layout meteor-lrpt`.
 *     cc symbols.c $(pkg-config --cflags --libs listdec) -o symbols */
#include <listdec.h>
#include <stdio.h>
#include <stdlib.h>

static int checked(int result) {
    if (result < LISTDEC_EMPTY) {
        fprintf(stderr, "%s\n", listdec_last_error());
        exit(2);
    }
    return result;
}

int main(int argc, char **argv) {
    const char *options[] = {"--symbols", "i8"};
    listdec_frames *frames;
    listdec_stream *stream;
    checked(listdec_frames_open((const char *const *)argv + 1, argc - 1, &frames));
    checked(listdec_stream_open(frames, options, 2, &stream));
    size_t length = listdec_frames_frame_length(frames), count = listdec_frames_block_count(frames), size;
    uint8_t *frame = malloc(length);
    listdec_block *blocks = malloc(count * sizeof *blocks);

    do {
        int8_t symbols[4096];
        size = fread(symbols, 1, sizeof symbols, stdin);
        checked(size > 0 ? listdec_stream_push(stream, symbols, size) : listdec_stream_finish(stream));
        int verdict;
        while ((verdict = checked(listdec_stream_take(stream, frame, length, blocks, count))) != LISTDEC_EMPTY) {
            if (verdict == LISTDEC_GOOD)
                fwrite(frame, 1, listdec_frames_data_length(frames), stdout);
            else
                fprintf(stderr, "dropped: %s\n", listdec_last_error());
        }
    } while (size > 0);

    free(blocks);
    free(frame);
    listdec_stream_free(stream);
    listdec_frames_free(frames);
    return 0;
}
