/* A program that knows only libfec. It prints the most errors that each family corrects. */
#include <fec.h>

#include "check.h"

static void *of_char, *of_int;

static int corrects(int family, int errors) {
    unsigned char sent[255], word[255];
    unsigned wide[255];
    fill(sent, 223);
    for (int i = 0; i < 223; i++) wide[i] = sent[i];
    if (family == 0) encode_rs_8(sent, sent + 223, 0);
    if (family == 1) encode_rs_ccsds(sent, sent + 223, 0);
    if (family == 2) encode_rs_char(of_char, sent, sent + 223);
    if (family == 3) encode_rs_int(of_int, wide, wide + 223);
    for (int i = 223; family == 3 && i < 255; i++) sent[i] = wide[i];

    memcpy(word, sent, 255);
    damage(word, errors, 11);
    for (int i = 0; i < 255; i++) wide[i] = word[i];
    int count = family == 0   ? decode_rs_8(word, NULL, 0, 0)
                : family == 1 ? decode_rs_ccsds(word, NULL, 0, 0)
                : family == 2 ? decode_rs_char(of_char, word, NULL, 0)
                              : decode_rs_int(of_int, wide, NULL, 0);
    for (int i = 0; family == 3 && i < 255; i++) word[i] = wide[i];
    return count == errors && !memcmp(word, sent, 255);
}

int main(void) {
    of_char = init_rs_char(8, 0x187, 112, 11, 32, 0);
    of_int = init_rs_int(8, 0x187, 112, 11, 32, 0);
    for (int family = 0; family < 4; family++) {
        int most = 0;
        while (corrects(family, most + 1)) most++;
        printf("%d ", most);
    }
    free_rs_char(of_char);
    free_rs_int(of_int);
    return 0;
}
