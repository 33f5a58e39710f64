/* SHA-256 of several pieces, for cache keys and for the record that an appeal replays. */
#pragma once

#include <nettle/sha2.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

struct digest {
    char hex[2 * SHA256_DIGEST_SIZE + 1];
};

struct hasher {
    struct sha256_ctx context;
};

struct hasher hasher_start(void);

/* Each piece is hashed with its length, so "ab", "c" differs from "a", "bc". */
void hasher_add(struct hasher *hasher, const void *bytes, size_t size);
void hasher_add_text(struct hasher *hasher, const char *text);
void hasher_add_number(struct hasher *hasher, uint64_t number);
struct digest hasher_finish(struct hasher *hasher);

/* The same in one go: DIGEST({.text = "text"}, {.number = 7}). */
struct digest_input {
    const char *text;
    uint64_t number;
};
#define DIGEST(...)                                 \
    digest_of((struct digest_input[]){__VA_ARGS__}, \
              sizeof((struct digest_input[]){__VA_ARGS__}) / sizeof(struct digest_input))
struct digest digest_of(const struct digest_input *pieces, size_t count);

/* The first 64 bits. */
uint64_t digest_number(struct digest digest);

static inline bool digests_agree(struct digest one, struct digest other)
{
    return strcmp(one.hex, other.hex) == 0;
}
