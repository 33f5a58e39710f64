#include "result/ids.h"

#include "base/record.h"
#include "base/text.h"

#include <string.h>

const struct field ids_fields[] = {
    FIELD_AS("canvas", ids, of[ID_CANVAS], OPTIONAL),
    FIELD_AS("participant", ids, of[ID_PARTICIPANT], OPTIONAL),
    FIELD_AS("group", ids, of[ID_GROUP], OPTIONAL),
    FIELD_AS("system", ids, of[ID_SYSTEM], OPTIONAL),
    FIELD_AS("login", ids, of[ID_LOGIN], OPTIONAL),
    FIELD_AS("email", ids, of[ID_EMAIL], OPTIONAL),
    FIELD_AS("number", ids, of[ID_NUMBER], OPTIONAL),
    FIELD_AS("git", ids, of[ID_GIT], OPTIONAL),
    FIELD_AS("bare_word", ids, of[ID_BARE_WORD], OPTIONAL),
    FIELD_AS("bare_number", ids, of[ID_BARE_NUMBER], OPTIONAL),
    FIELD_AS("full_name", ids, of[ID_FULL_NAME], OPTIONAL),
    {0},
};

const char *const id_kind_titles[ID_KIND_COUNT] = {
    [ID_CANVAS] = "Canvas id",
    [ID_PARTICIPANT] = "participant id",
    [ID_GROUP] = "group id",
    [ID_SYSTEM] = "course system's user id",
    [ID_LOGIN] = "login",
    [ID_EMAIL] = "email address",
    [ID_NUMBER] = "student number",
    [ID_GIT] = "git login",
    [ID_BARE_WORD] = "id of no stated kind",
    [ID_BARE_NUMBER] = "number of no stated kind",
    [ID_FULL_NAME] = "full name",
};

enum id_kind id_kind_by_form(const char *id)
{
    if (strpbrk(id, " ,") != NULL)
        return ID_FULL_NAME;
    if (strchr(id, '@') != NULL)
        return ID_EMAIL;
    return id[strspn(id, "0123456789")] == '\0' ? ID_BARE_NUMBER : ID_BARE_WORD;
}

const char *ids_either(const struct ids *ids, enum id_kind first, enum id_kind second)
{
    return ids->of[first] != NULL ? ids->of[first] : or_empty(ids->of[second]);
}

void ids_add(struct ids *ids, enum id_kind kind, const char *id)
{
    if (ids->of[kind] == NULL && or_empty(id)[0] != '\0')
        text_set(&ids->of[kind], "%s", id);
}

void ids_add_all(struct ids *ids, const struct ids *more)
{
    for (enum id_kind kind = 0; kind < ID_KIND_COUNT; kind++)
        ids_add(ids, kind, more->of[kind]);
}

void ids_free(struct ids *ids)
{
    record_free(ids_fields, ids);
}
