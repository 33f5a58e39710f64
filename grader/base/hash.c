#include "base/hash.h"

#include <nettle/base16.h>
#include <stdlib.h>
#include <string.h>

struct hasher hasher_start(void)
{
    struct hasher hasher;
    sha256_init(&hasher.context);
    return hasher;
}

void hasher_add_number(struct hasher *hasher, uint64_t number)
{
    sha256_update(&hasher->context, sizeof number, (const uint8_t *)&number);
}

void hasher_add(struct hasher *hasher, const void *bytes, size_t size)
{
    hasher_add_number(hasher, size);
    if (size > 0)
        sha256_update(&hasher->context, size, bytes);
}

void hasher_add_text(struct hasher *hasher, const char *text)
{
    hasher_add(hasher, text, strlen(text));
}

struct digest hasher_finish(struct hasher *hasher)
{
    uint8_t bytes[SHA256_DIGEST_SIZE];
    sha256_digest(&hasher->context, sizeof bytes, bytes);
    struct digest digest = {{0}};
    base16_encode_update(digest.hex, sizeof bytes, bytes);
    return digest;
}

uint64_t digest_number(struct digest digest)
{
    char head[17] = {0};
    memcpy(head, digest.hex, 16);
    return strtoull(head, NULL, 16);
}

struct digest digest_of(const struct digest_input *pieces, size_t count)
{
    struct hasher hasher = hasher_start();
    for (const struct digest_input *piece = pieces; piece < pieces + count; piece++)
        if (piece->text != NULL)
            hasher_add_text(&hasher, piece->text);
        else
            hasher_add_number(&hasher, piece->number);
    return hasher_finish(&hasher);
}
