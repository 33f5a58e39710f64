#include "build/policy_names.h"

#include "abi/boot_config.h"

#include <string.h>

static void find_in_text(const char *text, struct strings *names)
{
    while ((text = strstr(text, "POLICY")) != NULL) {
        text += strlen("POLICY");
        text += strspn(text, " ");
        if (*text != '(')
            continue;
        text += strcspn(text, "\")");
        size_t length = *text == '"' ? strcspn(text + 1, "\"\n") : 0;
        if (length > 0 && length < POLICY_NAME_SIZE)
            strings_add(names, "%.*s", (int)length, text + 1);
    }
}

void policy_names_find(const struct submission *submission, struct strings *names)
{
    ARRAY_FOR_EACH (file, &submission->files)
        find_in_text(buffer_text(&file->text), names);
    strings_sort(names);
}

bool policy_is_in(const struct source_file *file, const char *policy)
{
    OWNED_STRINGS names = {0};
    find_in_text(file != NULL ? buffer_text(&file->text) : "", &names);
    return policy != NULL ? strings_hold(&names, policy) : names.count > 0;
}

bool policy_names_include(const struct submission *submission, const char *policy)
{
    ARRAY_FOR_EACH (file, &submission->files)
        if (policy_is_in(file, policy))
            return true;
    return false;
}

bool policy_names_refuse(const struct submission *submission, const char *policy,
                         struct error *error)
{
    if (policy_names_include(submission, policy))
        return fail(error, BLAME_SUBMISSION,
                    "no file in student/ has a POLICY named \"%s\" with a `choose`", policy);
    OWNED_STRINGS names = {0};
    OWNED_BUFFER list = {0};
    policy_names_find(submission, &names);
    ARRAY_FOR_EACH (name, &names)
        buffer_format(&list, "%s, ", *name);
    return fail(error, BLAME_INPUT, "there is no policy \"%s\"; there are %sand, for sim, opt",
                policy, buffer_text(&list));
}
