#include "checked/debug_info.h"

#include "abi/journal.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

#define DEPTH_MAX 32 /* of types within types; a submission could forge a circle */

static enum entry_tag tag_of(const char *line)
{
    static const char *const names[] = {
        [TAG_VARIABLE] = "(DW_TAG_variable)",     [TAG_VOLATILE] = "(DW_TAG_volatile_type)",
        [TAG_ARRAY] = "(DW_TAG_array_type)",      [TAG_DIMENSION] = "(DW_TAG_subrange_type)",
        [TAG_STRUCT] = "(DW_TAG_structure_type)", [TAG_UNION] = "(DW_TAG_union_type)",
        [TAG_MEMBER] = "(DW_TAG_member)",         [TAG_POINTER] = "(DW_TAG_pointer_type)"};
    for (enum entry_tag tag = TAG_VARIABLE; tag < COUNT_OF(names); tag++)
        if (text_ends_with(line, names[tag]))
            return tag;
    return TAG_OTHER;
}

/* Such as "DW_AT_type        : <0x62>". The length of a variable array is no number. */
static void take_attribute(struct debug_entry *entry, char *text)
{
    static const char address_mark[] = "(DW_OP_addr: ";
    const char *name = strsep(&text, " :");
    const char *value = text != NULL ? text + strspn(text, " :<") : "";
    const char *address = strstr(value, address_mark);
    char *end;
    uint64_t number = strtoull(value, &end, 0);
    if (strcmp(name, "DW_AT_type") == 0 || strcmp(name, "DW_AT_specification") == 0 ||
        strcmp(name, "DW_AT_abstract_origin") == 0) {
        entry->type = number;
    } else if (strcmp(name, "DW_AT_location") == 0 && address != NULL) {
        entry->address = strtoull(address + strlen(address_mark), NULL, 16);
    } else if (strcmp(name, "DW_AT_data_member_location") == 0) {
        entry->first_bit = number * 8;
    } else if (strcmp(name, "DW_AT_data_bit_offset") == 0) {
        entry->first_bit = number;
    } else if (strcmp(name, "DW_AT_byte_size") == 0) {
        entry->bits = number * 8;
    } else if (strcmp(name, "DW_AT_bit_size") == 0) {
        entry->bits = number;
    } else if (strcmp(name, "DW_AT_count") == 0 || strcmp(name, "DW_AT_upper_bound") == 0) {
        entry->has_length = *end == '\0';
        entry->length = strcmp(name, "DW_AT_count") == 0 ? number : number + 1;
    }
}

/* An entry opens with a line such as " <2><36>: Abbrev Number: 5 (DW_TAG_member)". */
void debug_info_read(char *listing, entry_list *entries)
{
    while (listing != NULL) {
        char *line = strsep(&listing, "\n");
        char *attribute = strstr(line, "DW_AT_");
        if (text_starts_with(line, " <") && strstr(line, "><") != NULL)
            ARRAY_PUSH(entries,
                       (struct debug_entry){.id = strtoull(strstr(line, "><") + 2, NULL, 16),
                                            .depth = strtoull(line + 2, NULL, 10),
                                            .tag = tag_of(line)});
        else if (attribute != NULL && entries->count > 0)
            take_attribute(&entries->items[entries->count - 1], attribute);
    }
}

static int compare_with_id(const void *id, const void *item)
{
    uint64_t wanted = *(const uint64_t *)id;
    const struct debug_entry *entry = item;
    return (wanted > entry->id) - (wanted < entry->id);
}

/* NULL for a pointer too: what it leads to is no part of it. */
static const struct debug_entry *type_of(const entry_list *entries, const struct debug_entry *entry)
{
    if (entry->tag == TAG_POINTER)
        return NULL;
    return bsearch(&entry->type, entries->items, entries->count, sizeof *entry, compare_with_id);
}

/* The next entry with the tag that lies directly within `parent`, or NULL. */
static const struct debug_entry *next_child(const entry_list *entries,
                                            const struct debug_entry *parent,
                                            const struct debug_entry *last, enum entry_tag tag)
{
    while (++last < entries->items + entries->count && last->depth > parent->depth)
        if (last->depth == parent->depth + 1 && last->tag == tag)
            return last;
    return NULL;
}

/* 0 if the size is not known. */
static uint64_t bits_of(const entry_list *entries, const struct debug_entry *entry)
{
    uint64_t count = 1;
    for (size_t depth = 0; entry != NULL && depth < DEPTH_MAX; depth++) {
        if (entry->bits > 0)
            return count * entry->bits;
        for (const struct debug_entry *dimension = entry;
             (dimension = next_child(entries, entry, dimension, TAG_DIMENSION)) != NULL;)
            count *= dimension->has_length ? dimension->length : 0;
        entry = type_of(entries, entry);
    }
    return 0;
}

/* `byte` counts from the entry's start. */
static bool is_volatile_at(const entry_list *entries, const struct debug_entry *entry,
                           uint64_t byte, size_t depth)
{
    if (entry == NULL || depth == DEPTH_MAX)
        return false;
    if (entry->tag == TAG_VOLATILE)
        return true;
    for (const struct debug_entry *member = entry;
         (member = next_child(entries, entry, member, TAG_MEMBER)) != NULL;)
        if (byte >= member->first_bit / 8 &&
            byte * 8 < member->first_bit + bits_of(entries, member) &&
            is_volatile_at(entries, member, byte - member->first_bit / 8, depth + 1))
            return true;
    const struct debug_entry *type = type_of(entries, entry);
    uint64_t element = entry->tag == TAG_ARRAY ? bits_of(entries, type) / 8 : 0;
    return is_volatile_at(entries, type, element > 0 ? byte % element : byte, depth + 1);
}

bool debug_info_is_volatile(const entry_list *entries, uint64_t address)
{
    ARRAY_FOR_EACH (entry, entries)
        if (entry->tag == TAG_VARIABLE && entry->address != 0 && entry->address <= address &&
            address - entry->address < bits_of(entries, entry) / 8)
            return is_volatile_at(entries, entry, address - entry->address, 0);
    return false;
}

static bool is_array_of(const entry_list *entries, const struct debug_entry *entry, uint64_t length)
{
    for (size_t depth = 0; entry != NULL && depth < DEPTH_MAX; depth++) {
        const struct debug_entry *dimension = next_child(entries, entry, entry, TAG_DIMENSION);
        if (dimension != NULL)
            return dimension->has_length && dimension->length == length;
        entry = type_of(entries, entry);
    }
    return false;
}

/* Before C had `items[]`, such a member was written `items[0]`, or `items[1]` in the last place. */
uint32_t debug_info_open_arrays(const entry_list *entries)
{
    uint32_t found = 0;
    ARRAY_FOR_EACH (entry, entries) {
        if (entry->tag != TAG_STRUCT && entry->tag != TAG_UNION)
            continue;
        for (const struct debug_entry *member = entry;
             (member = next_child(entries, entry, member, TAG_MEMBER)) != NULL;) {
            bool is_last =
                entry->tag == TAG_UNION || next_child(entries, entry, member, TAG_MEMBER) == NULL;
            if (is_array_of(entries, member, 0))
                found |= CHECKED_OPEN_0;
            if (is_last && is_array_of(entries, member, 1))
                found |= CHECKED_OPEN_1;
        }
    }
    return found;
}
