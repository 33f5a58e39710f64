/* How a trace is laid out, as its first lines show. The rest must then keep to that. */
#pragma once

#include "base/error.h"
#include "trace/cells.h"

#define FORM_COLUMNS_MAX 12
#define FORM_SAMPLE_LINES 20000
#define DEFAULT_PAGE_SIZE 4096

/* In the order of address_choice_names, after ADDRESSES_UNKNOWN. */
enum address_choice { ADDRESSES_UNKNOWN, ADDRESSES_DECIMAL, ADDRESSES_HEX, ADDRESSES_PAGES };
extern const char *const address_choice_names[];

struct trace_options {
    enum address_choice addresses;
    uint64_t page_size; /* or 0 */
};

enum column_role {
    ROLE_IGNORED,
    ROLE_UNUSED, /* its heading shows that it may be ignored */
    ROLE_ADDRESS,
    ROLE_KIND, /* this one and the next three tell loads from stores */
    ROLE_DIGIT_KIND,
    ROLE_IS_STORE, /* yes or no */
    ROLE_IS_LOAD,
    ROLE_PROCESS,
    ROLE_COUNTER,
    ROLE_SIZE
};

struct form {
    size_t skipped, titles; /* lines before the first reference, and those that are not empty */
    size_t width; /* of a table with one reference in each line; 0 for a string of references */
    enum column_role roles[FORM_COLUMNS_MAX];
    size_t header_line;       /* from 1: the header row, or else the first reference */
    char delimiter;           /* of the header row and the rows below it; 0 if cells are words */
    bool empty_is_no;         /* a column of yes and no marks only its yes */
    bool has_process_numbers; /* then a word such as n/a names no process */
    unsigned base;
    uint64_t page_size; /* 0 if the numbers are pages */
    bool has_letters;   /* pages are A or A3, not numbers */
    bool kind_leads;    /* in a string: R 7 W 0, or R7 W0 */
    bool is_typed;      /* then letters and numbers may mix */
};

/* ROLE_IGNORED for a heading that is not known. */
enum column_role heading_role(struct cell heading);
bool heading_names_pages(struct cell heading);

/* Whether it only continues the word before it, as in "Page number". */
bool heading_is_ending(struct cell word);

/* Finds a table's columns. Leaves `width` 0 if the text is no table. */
bool form_find_table(const char *text, struct form *form, struct trace_options *options,
                     struct error *error);

/* The column that tells loads from stores, or the width if there is none. */
size_t form_find_kind(const struct form *form);

/* Decides what the numbers are, once the columns are known. Fails where only the user can tell. */
bool form_find_meaning(const char *text, struct form *form, struct trace_options options,
                       struct error *error);

/* Such as "kind, hex address, size; pages of 4096 bytes". The caller frees it. */
char *form_describe(const struct form *form);
