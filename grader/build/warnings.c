#include "build/warnings.h"

#include "base/text.h"

#include <string.h>

#define MESSAGE_LIMIT 300
#define WARNINGS_MAX 200
#define MARK ": warning: "

/* "student/fault.c:12" of a line that opens with it, or NULL. */
static char *student_place(const char *line)
{
    while (text_starts_with(line, "./"))
        line += 2;
    size_t file = strcspn(line, ":");
    size_t digits = line[file] == ':' ? strspn(line + file + 1, "0123456789") : 0;
    return text_starts_with(line, "student/") && digits > 0
               ? text_excerpt(line, file + 1 + digits, MESSAGE_LIMIT)
               : NULL;
}

/* Within a provided macro, the student's line follows in a note. A stub uses no parameter. */
static void read_log(char *rest, finding_list *findings)
{
    const char *warning = NULL;
    while (rest != NULL && findings->count < WARNINGS_MAX) {
        const char *line = strsep(&rest, "\n");
        const char *mark = line[0] != ' ' ? strstr(line, MARK) : NULL;
        if (mark != NULL)
            warning = text_ends_with(line, "[-Wunused-parameter]") ? NULL : mark + strlen(MARK);
        char *place = warning != NULL ? student_place(line) : NULL;
        if (place == NULL)
            continue;
        ARRAY_PUSH(findings,
                   (struct finding){NOTE_WARNING,
                                    text_excerpt(warning, strlen(warning), MESSAGE_LIMIT), place});
        warning = NULL;
    }
}

void warnings_read(const object_list *objects, finding_list *findings)
{
    ARRAY_FOR_EACH (object, objects) {
        OWNED char *log = copy_string(or_empty(object->log));
        read_log(log, findings);
    }
}

char *first_error_place(const char *printed)
{
    static const char *const signs[] = {"error: ", "undefined reference", "multiple definition"};
    OWNED char *copy = copy_string(printed);
    for (char *rest = copy; rest != NULL;) {
        const char *line = strsep(&rest, "\n");
        const char *file = strstr(line, "student/");
        const char *colon = file != NULL ? strchr(file, ':') : NULL;
        size_t digits = colon != NULL ? strspn(colon + 1, "0123456789") : 0;
        for (size_t i = 0; digits > 0 && i < COUNT_OF(signs); i++)
            if (strstr(colon, signs[i]) != NULL)
                return format_string("%.*s", (int)(colon + 1 + digits - file), file);
    }
    return copy_string("");
}
