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
    return compose(error, error->blame, FORMATTED(format), error->message);
}
