/* Codes and decoders. */
#include <listdec.h>

#include "check.h"

static void lists(void) {
    listdec_code *code;
    listdec_decoder *decoder;
    CHECK(listdec_code_open("rs:15,3", &code) == 0);
    CHECK(listdec_code_length(code) == 15 && listdec_code_dimension(code) == 3);
    CHECK(listdec_decoder_open(code, OPTIONS("--radius=7", "--method", "wu", "--max-work", "5"), &decoder) == 0);

    /* This codeword has weight 13, so clearing 6 of its symbols leaves it 7 from zero. */
    uint64_t sent[15] = {0, 0, 1}, word[15], message[3], found[2][15], zero[15] = {0};
    size_t distances[2];
    CHECK(listdec_code_encode(code, sent, 3, sent, 15) == 0);
    memcpy(word, sent, sizeof word);
    memset(word + 9, 0, 6 * sizeof *word);
    CHECK(listdec_decoder_decode(decoder, word, 15, NULL, 0, found[0], distances, 2) == 2);
    CHECK(!memcmp(found[0], sent, sizeof sent) && !memcmp(found[1], zero, sizeof zero));
    CHECK(distances[0] == 6 && distances[1] == 7);
    CHECK(listdec_code_message(code, found[0], 15, message, 3) == 0 && message[0] == 0 && message[2] == 1);

    /* A list that does not fit is still counted, and the decoder outlives its code. */
    listdec_code_free(code);
    distances[1] = 99;
    CHECK(listdec_decoder_decode(decoder, word, 15, NULL, 0, found[0], distances, 1) == 2 && distances[1] == 99);
    CHECK(listdec_decoder_decode(decoder, word, 15, NULL, 0, NULL, NULL, 0) == 2);
    size_t erased[] = {14, 13, 14};
    CHECK(listdec_decoder_decode(decoder, word, 15, erased, 3, found[0], distances, 1) >= 1 && distances[0] == 4);
    listdec_decoder_free(decoder);
}

static void refusals(void) {
    listdec_code *code = (listdec_code *)&code;
    listdec_decoder *decoder;
    CHECK(listdec_code_open("cssds", &code) == LISTDEC_ERROR_INVALID && code == NULL && SAYS("cssds"));
    CHECK(listdec_code_open("\xff", &code) == LISTDEC_ERROR_INVALID && SAYS("UTF-8"));
    CHECK(listdec_code_open(NULL, &code) == LISTDEC_ERROR_NULL && SAYS("`name`"));
    CHECK(listdec_code_open("ccsds", NULL) == LISTDEC_ERROR_NULL && SAYS("`code`"));
    CHECK(listdec_code_length(NULL) == LISTDEC_ERROR_NULL && listdec_code_dimension(NULL) == LISTDEC_ERROR_NULL);
    listdec_code_free(NULL);
    listdec_decoder_free(NULL);

    uint64_t word[15] = {16}, out[15] = {77};
    size_t distance, past_end = 15;
    CHECK(listdec_code_open("{\"type\": \"rs\", \"field\": {\"p\": 2, \"m\": 4}, \"n\": 15, \"k\": 3}", &code) == 0);
    CHECK(listdec_code_encode(code, word, 2, out, 15) == LISTDEC_ERROR_LENGTH && SAYS("length 2, and must have 3"));
    CHECK(listdec_code_encode(code, word, 3, out, 14) == LISTDEC_ERROR_LENGTH);
    CHECK(listdec_code_encode(code, NULL, 3, out, 15) == LISTDEC_ERROR_NULL);
    CHECK(listdec_code_encode(code, word, 3, NULL, 15) == LISTDEC_ERROR_NULL);
    CHECK(listdec_code_encode(code, word, 3, out, 15) == LISTDEC_ERROR_INVALID && SAYS("16"));
    CHECK(listdec_code_message(code, word, 15, out, 4) == LISTDEC_ERROR_LENGTH);

    CHECK(listdec_decoder_open(NULL, NULL, 0, &decoder) == LISTDEC_ERROR_NULL);
    CHECK(listdec_decoder_open(code, NULL, 1, &decoder) == LISTDEC_ERROR_NULL);
    CHECK(listdec_decoder_open(code, OPTIONS("--radius", NULL), &decoder) == LISTDEC_ERROR_NULL && SAYS("options[1]"));
    CHECK(listdec_decoder_open(code, OPTIONS("--radius"), &decoder) < 0 && SAYS("lacks its value"));
    CHECK(listdec_decoder_open(code, OPTIONS("--radius=7", "--radius=8"), &decoder) < 0 && SAYS("twice"));
    CHECK(listdec_decoder_open(code, OPTIONS("--strict"), &decoder) < 0 && SAYS("none of the options --radius"));
    CHECK(listdec_decoder_open(code, OPTIONS("--radius", "far"), &decoder) < 0 && SAYS("far"));
    CHECK(listdec_decoder_open(code, OPTIONS("--max-work", "nan"), &decoder) < 0 && SAYS("positive"));

    CHECK(listdec_decoder_open(code, NULL, 0, &decoder) == 0);
    CHECK(listdec_decoder_decode(decoder, word, 15, NULL, 0, out, &distance, 1) == LISTDEC_ERROR_INVALID);
    word[0] = 0;
    CHECK(listdec_decoder_decode(decoder, word, 14, NULL, 0, out, &distance, 1) == LISTDEC_ERROR_LENGTH);
    CHECK(listdec_decoder_decode(decoder, word, 15, NULL, 0, out, &distance, SIZE_MAX) == LISTDEC_ERROR_LENGTH);
    CHECK(listdec_decoder_decode(decoder, word, 15, NULL, 1, out, &distance, 1) == LISTDEC_ERROR_NULL);
    CHECK(listdec_decoder_decode(decoder, word, 15, NULL, 0, out, NULL, 1) == LISTDEC_ERROR_NULL);
    CHECK(listdec_decoder_decode(decoder, word, 15, &past_end, 1, out, &distance, 1) == LISTDEC_ERROR_INVALID);
    CHECK(out[0] == 77);
    listdec_decoder_free(decoder);
    listdec_code_free(code);
}

int main(void) {
    lists();
    refusals();
    return 0;
}
