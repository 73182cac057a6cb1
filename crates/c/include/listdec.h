/*
 * listdec: decoding Reed-Solomon, BCH and Goppa codes past half their distance.
 * This file is generated from crates/c/src. Its manual is docs/c.md.
 *
 * Results.  A function returns a negative LISTDEC_ERROR_ code, or else its result, or 0 if it has
 *           none. After an error listdec_message() has the cause, and no array has changed.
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
 * A code of length n and dimension k. Its symbols are `uint64_t`, whatever the field.
 */
typedef struct listdec_code listdec_code;

/**
 * Finds every codeword within a radius of a word.
 */
typedef struct listdec_decoder listdec_decoder;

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
const char *listdec_message(void);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* LISTDEC_H */
