#include "build/debug_info.h"

#include "abi/journal.h"
#include "base/text.h"
#include "build/tools.h"
#include "sandbox/sandbox.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define DEPTH_MAX 32 /* of types within types; a submission could forge a circle */

#define LISTING_LIMIT ((size_t)128 << 20) /* far more than build/tools.h takes from a tool */
#define NAME_LIMIT 80

struct buffer debug_info_ask(struct debug_info *info, const char *const *argv)
{
    static const char *const files[] = {"kernel.elf", NULL};
    struct buffer printed = {0};
    if (info->has_failed)
        return printed;
    OWNED_FOLDER folder = workspace_folder(info->workspace, "debug-info", &info->error);
    struct sandbox_job job = {.argv = argv,
                              .folder = folder,
                              .input = -1,
                              .memory_limit = (size_t)512 << 20,
                              .cpu_seconds = 60};
    struct sandbox_outcome outcome;
    info->has_failed = folder == NULL ||
                       !files_copy(info->kernel->folder, folder, files, &info->error) ||
                       !sandbox_run(&job, LISTING_LIMIT, &printed, &outcome, &info->error) ||
                       ((outcome.exit_status != 0 || outcome.output_was_cut) &&
                        !fail(&info->error, BLAME_HOST, "%s could not read the kernel", argv[0]));
    return printed;
}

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
    } else if (strcmp(name, "DW_AT_name") == 0) {
        entry->name = strrchr(value, ' ') != NULL ? strrchr(value, ' ') + 1 : value;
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
static void take_listing(char *listing, entry_list *entries)
{
    while (listing != NULL) {
        char *line = strsep(&listing, "\n");
        char *attribute = strstr(line, "DW_AT_");
        if (text_starts_with(line, " <") && strstr(line, "><") != NULL)
            ARRAY_PUSH(entries,
                       (struct debug_entry){.id = strtoull(strstr(line, "><") + 2, NULL, 16),
                                            .depth = strtoull(line + 2, NULL, 10),
                                            .tag = tag_of(line),
                                            .name = ""});
        else if (attribute != NULL && entries->count > 0)
            take_attribute(&entries->items[entries->count - 1], attribute);
    }
}

static const entry_list *entries_of(struct debug_info *info)
{
    if (!info->is_read) {
        OWNED char *readelf = format_string("%sreadelf", tools_cross_prefix());
        info->listing =
            debug_info_ask(info, (const char *const[]){readelf, "--debug-dump=info,no-follow-links",
                                                       "kernel.elf", NULL});
        take_listing(info->listing.data, &info->entries);
        info->is_read = true;
    }
    return &info->entries;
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

static const struct debug_entry *variable_at(const entry_list *entries, uint64_t address)
{
    ARRAY_FOR_EACH (entry, entries)
        if (entry->tag == TAG_VARIABLE && entry->address != 0 && entry->address <= address &&
            address - entry->address < bits_of(entries, entry) / 8)
            return entry;
    return NULL;
}

bool debug_info_is_volatile(struct debug_info *info, uint64_t address)
{
    const struct debug_entry *variable = variable_at(entries_of(info), address);
    return variable != NULL &&
           is_volatile_at(&info->entries, variable, address - variable->address, 0);
}

/* Adds the first index and the outermost member. The inside of a lock is of no interest. */
static void add_details(const entry_list *entries, const struct debug_entry *entry, uint64_t byte,
                        struct buffer *name)
{
    static const char *const locks[] = {"mutex", "spinlock", "condition", NULL};
    for (size_t depth = 0; entry != NULL && depth < DEPTH_MAX; depth++) {
        const struct debug_entry *dimension = next_child(entries, entry, entry, TAG_DIMENSION);
        const struct debug_entry *chosen = NULL;
        uint64_t size = dimension != NULL && dimension->length > 0
                            ? bits_of(entries, entry) / 8 / dimension->length
                            : 0;
        if (size > 0) {
            buffer_format(name, "[%" PRIu64 "]", byte / size);
            byte %= size;
            if (next_child(entries, entry, dimension, TAG_DIMENSION) != NULL)
                return;
        }
        for (const struct debug_entry *member = entry;
             (member = next_child(entries, entry, member, TAG_MEMBER)) != NULL;)
            chosen = member->first_bit / 8 <= byte ? member : chosen;
        if (chosen != NULL && chosen->name[0] != '\0' && name_index(locks, entry->name) < 0)
            buffer_format(name, ".%s", chosen->name);
        entry = type_of(entries, entry);
    }
}

char *debug_info_name(struct debug_info *info, uint64_t address)
{
    const entry_list *entries = entries_of(info);
    const struct debug_entry *variable = variable_at(entries, address);
    if (variable == NULL)
        return format_string("at %#" PRIx64, address);
    const struct debug_entry *declaration = type_of(entries, variable);
    OWNED_BUFFER name = {0};
    buffer_add_text(&name, variable->name[0] == '\0' && declaration != NULL ? declaration->name
                                                                            : variable->name);
    add_details(entries, variable, address - variable->address, &name);
    return text_excerpt(buffer_text(&name), name.size, NAME_LIMIT);
}

void debug_info_free(struct debug_info *info)
{
    buffer_free(&info->listing);
    free(info->entries.items);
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
uint32_t debug_info_open_arrays(struct debug_info *info)
{
    const entry_list *entries = entries_of(info);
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
