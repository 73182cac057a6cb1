/* What the tests share. A test prints nothing unless it fails. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition) \
    do { \
        if (!(condition)) { \
            fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, #condition); \
            exit(1); \
        } \
    } while (0)

/* The latest message has this part. */
#define SAYS(part) (strstr(listdec_last_error(), part) != NULL)

/* A list of options, and their number. */
#define OPTIONS(...) (const char *[]){__VA_ARGS__}, sizeof((const char *[]){__VA_ARGS__}) / sizeof(char *)

static inline void fill(unsigned char *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) bytes[i] = (unsigned char)(rand() >> 4);
}

/* Changes `count` bytes, `step` apart. */
static inline void damage(unsigned char *bytes, int count, int step) {
    for (int i = 0; i < count; i++) bytes[i * step] ^= (unsigned char)(1 + rand() % 255);
}
