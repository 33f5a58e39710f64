#include "base/error.h"

#include "base/memory.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* `cause` may be the error's own message. */
static bool compose(struct error *error, enum blame blame, char *head, const char *cause)
{
    OWNED char *whole = format_string("%s%s%s", head, cause[0] != '\0' ? ": " : "", cause);
    snprintf(error->message, sizeof error->message, "%s", whole);
    error->blame = blame;
    error->context_length = 0;
    error->is_secret = false;
    free(head);
    return false;
}

bool fail(struct error *error, enum blame blame, const char *format, ...)
{
    return compose(error, blame, FORMATTED(format), "");
}

bool fail_errno(struct error *error, enum blame blame, const char *format, ...)
{
    const char *cause = strerror(errno);
    return compose(error, blame, FORMATTED(format), cause);
}

bool fail_within(struct error *error, const char *format, ...)
{
    char *context = FORMATTED(format);
    bool is_secret = error->is_secret;
    size_t length = strlen(context) + (is_secret ? strlen(": ") + error->context_length : 0);
    compose(error, error->blame, context, error->message);
    error->context_length = length;
    error->is_secret = is_secret;
    return false;
}

bool fail_at(struct error *error, const char *path, uint32_t line, const char *format, ...)
{
    compose(error, BLAME_INPUT, FORMATTED(format), "");
    return fail_within(error, "%s:%u", path, line);
}

bool fail_secretly(struct error *error)
{
    error->is_secret = error->context_length > 0;
    return false;
}
