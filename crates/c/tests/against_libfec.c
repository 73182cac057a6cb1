/* Gives the same random calls to Debian's libfec and to ours, in one program. */
#include <fec.h>

#include "check.h"

/* The usual names are now libfec's. */
#undef init_rs_char
#undef free_rs_char
#undef encode_rs_char
#undef decode_rs_char
#undef init_rs_int
#undef free_rs_int
#undef encode_rs_int
#undef decode_rs_int
#undef encode_rs_8
#undef decode_rs_8
#undef encode_rs_ccsds
#undef decode_rs_ccsds

#define EITHER(is_ours, name) ((is_ours) ? listdec_fec_##name : name)

enum { CHAR, INT, CONVENTIONAL, DUAL, LONGEST = 1023 };

/* A code in both libraries: libfec's first. */
typedef struct {
    int family, m, n, roots, pad;
    void *handles[2];
} Code;

/* The arrays have just the lengths that libfec asks for, so that valgrind sees any overrun. */
static int call(const Code *code, int is_ours, int decodes, unsigned *word, int *positions, int erased) {
    int n = code->n, k = n - code->roots, pad = code->pad, result = 0;
    void *rs = code->handles[is_ours];
    unsigned char *bytes = malloc(n);
    unsigned *wide = malloc(n * sizeof *wide);
    for (int i = 0; i < n; i++) bytes[i] = wide[i] = word[i];
    switch (2 * code->family + decodes) {
    case 2 * CHAR: EITHER(is_ours, encode_rs_char)(rs, bytes, bytes + k); break;
    case 2 * INT: EITHER(is_ours, encode_rs_int)(rs, wide, wide + k); break;
    case 2 * CONVENTIONAL: EITHER(is_ours, encode_rs_8)(bytes, bytes + k, pad); break;
    case 2 * DUAL: EITHER(is_ours, encode_rs_ccsds)(bytes, bytes + k, pad); break;
    case 2 * CHAR + 1: result = EITHER(is_ours, decode_rs_char)(rs, bytes, positions, erased); break;
    case 2 * INT + 1: result = EITHER(is_ours, decode_rs_int)(rs, wide, positions, erased); break;
    case 2 * CONVENTIONAL + 1: result = EITHER(is_ours, decode_rs_8)(bytes, positions, erased, pad); break;
    default: result = EITHER(is_ours, decode_rs_ccsds)(bytes, positions, erased, pad);
    }
    for (int i = 0; i < n; i++) word[i] = code->family == INT ? wide[i] : bytes[i];
    free(bytes);
    free(wide);
    return result;
}

static int greatest_common_divisor(int a, int b) { return b ? greatest_common_divisor(b, a % b) : a; }

static Code random_code(void) {
    static const int moduli[] = {0, 0, 0x7, 0xb, 0x13, 0x25, 0x43, 0x89, 0x11d, 0x211, 0x409};
    Code code = {rand() % 4, 8, 0, 32, rand() % 2 ? 0 : rand() % 223, {NULL, NULL}};
    if (code.family <= INT) {
        code.m = 2 + rand() % (code.family == INT ? 9 : 7);
        int full = (1 << code.m) - 1, first = rand() % (full + 1), step;
        do step = 1 + rand() % (full - 1);
        while (greatest_common_divisor(step, full) > 1);
        code.roots = 1 + rand() % (full > 64 ? 64 : full - 1);
        code.pad = rand() % 2 ? 0 : rand() % (full - code.roots);
        /* libfec takes a modulus without its leading bit too. */
        int modulus = moduli[code.m] ^ rand() % 2 << code.m;
        for (int is_ours = 0; is_ours < 2; is_ours++) {
            code.handles[is_ours] = (code.family == INT ? EITHER(is_ours, init_rs_int) : EITHER(is_ours, init_rs_char))(
                code.m, modulus, first, step, code.roots, code.pad);
            CHECK(code.handles[is_ours] != NULL);
        }
    }
    code.n = (1 << code.m) - 1 - code.pad;
    return code;
}

static int agreed, failed, gained;

static void compare(const Code *code) {
    int n = code->n, roots = code->roots, size = 1 << code->m, order[LONGEST];
    size_t bytes = n * sizeof(unsigned);
    unsigned sent[LONGEST], came[LONGEST], words[2][LONGEST];
    for (int i = 0; i < n; i++) {
        sent[i] = came[i] = rand() % size;
        int other = rand() % (i + 1);
        order[i] = i, order[i] = order[other], order[other] = i;
    }
    call(code, 0, 0, sent, NULL, 0);
    call(code, 1, 0, came, NULL, 0);
    CHECK(!memcmp(sent, came, bytes));

    /* Half of the erased symbols are right. The errors are mostly near half the distance. */
    int erased = rand() % 2 ? 0 : rand() % (roots + 1), unique = (roots - erased) / 2;
    int errors = rand() % 2 ? rand() % (unique + 1) : unique + rand() % 3;
    for (int i = 0; i < erased + errors && i < n; i++)
        if (i >= erased || rand() % 2) came[order[i]] ^= 1 + rand() % (size - 1);
    int *positions[2], results[2], has_positions = erased > 0 || rand() % 2;
    for (int is_ours = 0; is_ours < 2; is_ours++) {
        memcpy(words[is_ours], came, bytes);
        positions[is_ours] = memcpy(malloc(roots * sizeof(int)), order, roots * sizeof(int));
        results[is_ours] = call(code, is_ours, 1, words[is_ours], has_positions ? positions[is_ours] : NULL, erased);
    }

    if (results[0] >= 0 && results[1] >= 0) {
        CHECK(results[0] == results[1] && !memcmp(words[0], words[1], bytes));
        CHECK(!memcmp(positions[0], positions[1], roots * sizeof(int)));
        agreed++;
    } else if (results[1] >= 0) {
        CHECK(errors > unique && !memcmp(words[1], sent, bytes));
        gained++;
    } else {
        CHECK(results[1] == -1 && errors > unique);
        /* libfec sometimes guesses at a word that is just past half the distance. */
        int distance = 0;
        for (int i = erased; i < n; i++) distance += words[0][order[i]] != came[order[i]];
        CHECK(results[0] < 0 || distance > unique);
        CHECK(!memcmp(words[1], came, bytes) && !memcmp(positions[1], order, roots * sizeof(int)));
        failed++;
    }
    free(positions[0]);
    free(positions[1]);
}

int main(int argc, char **argv) {
    for (int count = argc > 1 ? atoi(argv[1]) : 40; count > 0; count--) {
        Code code = random_code();
        for (int word = 0; word < 25; word++) compare(&code);
        for (int is_ours = 0; is_ours < 2 && code.family <= INT; is_ours++)
            (code.family == INT ? EITHER(is_ours, free_rs_int) : EITHER(is_ours, free_rs_char))(code.handles[is_ours]);
    }
    CHECK(agreed > 100 && failed > 100 && gained > 10);
    /* The functions of libfec that we lack are still declared. */
    CHECK(parity(7) == 1);
    return 0;
}
