/*
 * The Reed-Solomon functions of libfec, done by listdec.
 * This file is generated from crates/c/src/fec. Its manual is docs/c.md.
 *
 * They follow Debian's libfec, but every failure is -1, and they correct more errors where that is
 * safe and no slower: 17 for CCSDS. listdec_last_error() of listdec.h has the cause of a failure.
 * A codec must not be used after it is freed, and arrays must have the lengths of its code.
 */

#ifndef LISTDEC_FEC_H
#define LISTDEC_FEC_H


/* If libfec is installed too, its other functions stay declared. They need -lfec. */
#ifdef __has_include_next
#pragma GCC system_header
#if __has_include_next(<fec.h>)
#ifdef __cplusplus
extern "C" {
#endif
#include_next <fec.h>
#ifdef __cplusplus
}
#endif
#endif
#endif

#define init_rs_char listdec_fec_init_rs_char
#define free_rs_char listdec_fec_free_rs_char
#define encode_rs_char listdec_fec_encode_rs_char
#define decode_rs_char listdec_fec_decode_rs_char
#define init_rs_int listdec_fec_init_rs_int
#define free_rs_int listdec_fec_free_rs_int
#define encode_rs_int listdec_fec_encode_rs_int
#define decode_rs_int listdec_fec_decode_rs_int
#define encode_rs_8 listdec_fec_encode_rs_8
#define decode_rs_8 listdec_fec_decode_rs_8
#define encode_rs_ccsds listdec_fec_encode_rs_ccsds
#define decode_rs_ccsds listdec_fec_decode_rs_ccsds

/* For listdec_fec_set_radius: the codec of the functions that take none. */
#define LISTDEC_FEC_CCSDS ((void *)-1)

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * Returns a codec for symbols of 2 to 8 bits, or null. Any thread may call this.
 *
 * A word has n = 2^symsize - 1 - pad symbols: the data, and then `nroots` of parity.
 */
void *listdec_fec_init_rs_char(int symsize, int gfpoly, int fcr, int prim, int nroots, int pad);

/**
 * Frees a codec. No other thread may be using it.
 */
void listdec_fec_free_rs_char(void *rs);

/**
 * Writes the parity of the data, or nothing if an argument is wrong. Threads may share the codec.
 */
void listdec_fec_encode_rs_char(void *rs, unsigned char *data, unsigned char *parity);

/**
 * Corrects a word, and returns how many symbols it changed. Or it returns -1, and changes nothing.
 *
 * `eras_pos` is null, or has room for `nroots` positions. The first `no_eras` say which symbols are
 * erased, and the positions of the changed symbols are written over them. Positions do not count
 * the pad. Threads may share the codec.
 */
int listdec_fec_decode_rs_char(void *rs, unsigned char *data, int *eras_pos, int no_eras);

/**
 * As `init_rs_char`, for symbols of 2 to 31 bits and words of up to 2^20 symbols.
 */
void *listdec_fec_init_rs_int(int symsize, int gfpoly, int fcr, int prim, int nroots, int pad);

/**
 * Frees a codec. No other thread may be using it.
 */
void listdec_fec_free_rs_int(void *rs);

/**
 * As `encode_rs_char`. Threads may share the codec.
 */
void listdec_fec_encode_rs_int(void *rs, unsigned int *data, unsigned int *parity);

/**
 * As `decode_rs_char`. Threads may share the codec.
 */
int listdec_fec_decode_rs_int(void *rs, unsigned int *data, int *eras_pos, int no_eras);

/**
 * As `encode_rs_char`, for the (255,223) code of CCSDS in the conventional basis, less `pad` bytes
 * of data. Any thread may call this.
 */
void listdec_fec_encode_rs_8(unsigned char *data, unsigned char *parity, int pad);

/**
 * As `decode_rs_char`, for the code of `encode_rs_8`. Any thread may call this.
 */
int listdec_fec_decode_rs_8(unsigned char *data, int *eras_pos, int no_eras, int pad);

/**
 * As `encode_rs_char`, for the (255,223) code of CCSDS in the dual basis, less `pad` bytes
 * of data. Any thread may call this.
 */
void listdec_fec_encode_rs_ccsds(unsigned char *data, unsigned char *parity, int pad);

/**
 * As `decode_rs_char`, for the code of `encode_rs_ccsds`. Any thread may call this.
 */
int listdec_fec_decode_rs_ccsds(unsigned char *data, int *eras_pos, int no_eras, int pad);

/**
 * Sets the most errors that a codec corrects, and returns that number, or -1 if it is out of reach.
 *
 * A negative `radius` restores the default. `LISTDEC_FEC_CCSDS` in place of a codec sets it for
 * `decode_rs_8` and `decode_rs_ccsds` in the whole program, and the result is for a pad of 0.
 * Threads may share the codec, even while they decode.
 */
int listdec_fec_set_radius(void *rs, int radius);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* LISTDEC_FEC_H */
