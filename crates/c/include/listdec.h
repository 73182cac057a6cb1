/*
 * listdec: decoding Reed-Solomon, BCH and Goppa codes past half their distance.
 * This file is generated from crates/c/src. Its manual is docs/c.md.
 *
 * Results.  A function returns a negative LISTDEC_ERROR_ code, or else its result, or 0 if it has
 *           none. After an error listdec_last_error() has the cause, and no array has changed.
 * Handles.  An _open function stores a handle in its last argument, or null if it fails. A handle
 *           does not need the one that it was opened from. A _free function ignores null, and a
 *           handle must not be used after it.
 * Arrays.   Each comes with its length, in elements, which must be just what the handle takes:
 *           nothing is shortened or padded in silence. An empty array may be null. Arrays must not
 *           overlap unless the function says so. The library keeps no pointer after a call.
 * Options.  They are strings of UTF-8, as the command line takes them: {"--radius", "18"} or
 *           {"--radius=18"}.
 * Threads.  The library starts none, and prints nothing. Each function says whether threads may
 *           share its handle. Any handle may pass from one thread to another between calls.
 */

#ifndef LISTDEC_H
#define LISTDEC_H

#include <stddef.h>
#include <stdint.h>

/**
 * A pointer was null.
 */
#define LISTDEC_ERROR_NULL -2

/**
 * An array had the wrong length.
 */
#define LISTDEC_ERROR_LENGTH -3

/**
 * Another argument was refused, or the call came at the wrong time.
 */
#define LISTDEC_ERROR_INVALID -4

/**
 * The library has a bug. Free the handle, and please report the message.
 */
#define LISTDEC_ERROR_INTERNAL -5

/**
 * No frame is ready to be taken. This is no error.
 */
#define LISTDEC_EMPTY -1

/**
 * The block is clean or repaired, and nothing speaks against it.
 */
#define LISTDEC_GOOD 0

/**
 * The block is clean or repaired, but may be wrong: it is one constant byte, for instance.
 */
#define LISTDEC_UNCHECKED 1

/**
 * The block was not repaired.
 */
#define LISTDEC_FAILED 2

/**
 * A code of length n and dimension k. Its symbols are `uint64_t`, whatever the field.
 */
typedef struct listdec_code listdec_code;

/**
 * Finds every codeword within a radius of a word.
 */
typedef struct listdec_decoder listdec_decoder;

/**
 * A code, and where its blocks lie in a frame of bytes. No frame here includes its marker.
 */
typedef struct listdec_frames listdec_frames;

/**
 * Repairs single frames that the caller has found.
 */
typedef struct listdec_repairer listdec_repairer;

/**
 * Finds and decodes the frames in the symbols of the CCSDS convolutional code.
 */
typedef struct listdec_stream listdec_stream;

/**
 * What happened to one block of a frame.
 */
typedef struct listdec_block {
  /**
   * `LISTDEC_GOOD`, `LISTDEC_UNCHECKED` or `LISTDEC_FAILED`.
   */
  int verdict;
  /**
   * How many of its bytes were changed, or -1 if it failed.
   */
  int corrected;
} listdec_block;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * Opens what `--code` takes: a name such as "ccsds" or "rs:255,127", JSON, or the path of JSON.
 *
 * A shortened code says so in its name, as "ccsds:200,168" does. Any thread may call this.
 */
int listdec_code_open(const char *name, struct listdec_code **code);

/**
 * Frees a code. No other thread may be using it.
 */
void listdec_code_free(struct listdec_code *code);

/**
 * Returns n. Threads may share the code.
 */
int listdec_code_length(const struct listdec_code *code);

/**
 * Returns k. Threads may share the code.
 */
int listdec_code_dimension(const struct listdec_code *code);

/**
 * Writes the codeword of a message. The two may overlap. Threads may share the code.
 */
int listdec_code_encode(const struct listdec_code *code,
                        const uint64_t *message,
                        size_t k,
                        uint64_t *codeword,
                        size_t n);

/**
 * Writes the message of a codeword. The two may overlap. Threads may share the code.
 */
int listdec_code_message(const struct listdec_code *code,
                         const uint64_t *codeword,
                         size_t n,
                         uint64_t *message,
                         size_t k);

/**
 * Opens a decoder. Its options are --radius, --method and --max-work. Threads may share the code.
 */
int listdec_decoder_open(const struct listdec_code *code,
                         const char *const *options,
                         size_t option_count,
                         struct listdec_decoder **decoder);

/**
 * Frees a decoder. No other thread may be using it.
 */
void listdec_decoder_free(struct listdec_decoder *decoder);

/**
 * Returns how many codewords lie within the radius of a word, and writes up to `capacity` of them.
 *
 * They come nearest first. `codewords` has room for `capacity` times n symbols, and `distances`
 * for `capacity` numbers of errors. `erasures` are positions from 0, whose symbols are ignored.
 * Threads may share the decoder.
 */
int listdec_decoder_decode(const struct listdec_decoder *decoder,
                           const uint64_t *word,
                           size_t n,
                           const size_t *erasures,
                           size_t erasure_count,
                           uint64_t *codewords,
                           size_t *distances,
                           size_t capacity);

/**
 * The cause of this thread's latest error, or of its latest verdict other than `LISTDEC_GOOD`.
 *
 * It is UTF-8 and never null. The thread's next call into the library may overwrite it.
 */
const char *listdec_last_error(void);

/**
 * Opens a format of frames. Any thread may call this.
 *
 * Its options are --code, --interleave, --layout, --marker, --randomizer, --parity-mask and
 * --checksum. Shortened blocks say so in the code's name or in the layout.
 */
int listdec_frames_open(const char *const *options,
                        size_t option_count,
                        struct listdec_frames **frames);

/**
 * Frees a format. No other thread may be using it.
 */
void listdec_frames_free(struct listdec_frames *frames);

/**
 * Returns the bytes of a frame. Threads may share the format.
 */
int listdec_frames_frame_length(const struct listdec_frames *frames);

/**
 * Returns the data bytes of a frame. Threads may share the format.
 */
int listdec_frames_data_length(const struct listdec_frames *frames);

/**
 * Returns the blocks of a frame. Threads may share the format.
 */
int listdec_frames_block_count(const struct listdec_frames *frames);

/**
 * Writes the frame of some data as it is sent, with any randomiser. The two may overlap.
 *
 * A checksum is written where the data has zeros in its place. Threads may share the format.
 */
int listdec_frames_protect(const struct listdec_frames *frames,
                           const uint8_t *data,
                           size_t data_length,
                           uint8_t *frame,
                           size_t frame_length);

/**
 * Opens a repairer. Threads may share the format, and each needs a repairer of its own.
 *
 * Its options are --radius, --method, --max-work, --effort, --max-stray and --strict.
 */
int listdec_repairer_open(const struct listdec_frames *frames,
                          const char *const *options,
                          size_t option_count,
                          struct listdec_repairer **repairer);

/**
 * Frees a repairer. No other thread may be using it.
 */
void listdec_repairer_free(struct listdec_repairer *repairer);

/**
 * Repairs a frame in place, reports on each block, and returns the worst of their verdicts.
 *
 * The frame is as it was sent, and keeps any randomiser. A block that fails is left untouched.
 * `erasures` are the offsets of bytes that are known to be lost. A clean frame without any
 * allocates nothing. Threads must not share the repairer.
 *
 * The caller vouches that the frame starts at the right bit and is not inverted. `LISTDEC_GOOD` is
 * no frame lock: a frame that is inverted, or is read some bytes off, can give it with wrong data.
 */
int listdec_repairer_repair(struct listdec_repairer *repairer,
                            uint8_t *frame,
                            size_t frame_length,
                            const size_t *erasures,
                            size_t erasure_count,
                            struct listdec_block *blocks,
                            size_t block_count);

/**
 * As `listdec_repairer_repair`, but it writes the frame, and reads 8 values for each of its bytes.
 *
 * A value is positive for 0, of any scale, and not NaN. The highest bit of a byte comes first. A
 * block that fails gets the signs of its values. The first call allocates room for the values.
 * Threads must not share the repairer.
 */
int listdec_repairer_repair_soft(struct listdec_repairer *repairer,
                                 const float *values,
                                 size_t value_count,
                                 uint8_t *frame,
                                 size_t frame_length,
                                 const size_t *erasures,
                                 size_t erasure_count,
                                 struct listdec_block *blocks,
                                 size_t block_count);

/**
 * Writes the data of the frame that was repaired last, without its parity and its randomiser.
 *
 * The data of a block that failed is as it came. Threads must not share the repairer.
 */
int listdec_repairer_data(struct listdec_repairer *repairer, uint8_t *data, size_t data_length);

/**
 * Opens a stream of frames that have a marker. Threads may share the format.
 *
 * It needs the option --symbols, with the value i8, u8 or f32, and takes those of a repairer.
 */
int listdec_stream_open(const struct listdec_frames *frames,
                        const char *const *options,
                        size_t option_count,
                        struct listdec_stream **stream);

/**
 * Frees a stream, with any frames that were not taken. No other thread may be using it.
 */
void listdec_stream_free(struct listdec_stream *stream);

/**
 * Decodes what it can of the next symbols. `size` counts bytes, and may end inside a symbol.
 *
 * How the symbols are cut into pushes changes no result. Take the frames after each push: while
 * 1024 are waiting, a push is refused and uses no symbol. Threads must not share the stream.
 */
int listdec_stream_push(struct listdec_stream *stream, const void *symbols, size_t size);

/**
 * Ends the symbols, so that the last frames can be taken. Threads must not share the stream.
 *
 * If there were symbols and no frame, that is an error whose message has the likely causes.
 */
int listdec_stream_finish(struct listdec_stream *stream);

/**
 * Takes the next frame and returns the worst verdict of its blocks, or returns `LISTDEC_EMPTY`.
 *
 * The frame has no randomiser, so with interleaved blocks it starts with its data. Frames that
 * failed come too, but one that lost many symbols may be left out. Threads must not share the stream.
 */
int listdec_stream_take(struct listdec_stream *stream,
                        uint8_t *frame,
                        size_t frame_length,
                        struct listdec_block *blocks,
                        size_t block_count);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* LISTDEC_H */
