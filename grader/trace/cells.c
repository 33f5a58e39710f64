#include "trace/cells.h"

#include "base/text.h"

#include <ctype.h>
#include <string.h>

enum { OF_WORD, SEPARATOR, END };

static const uint8_t classes[256] = {
    [' '] = SEPARATOR,  [','] = SEPARATOR, [';'] = SEPARATOR, ['\t'] = SEPARATOR,
    ['\r'] = SEPARATOR, ['|'] = SEPARATOR, [':'] = SEPARATOR, ['('] = SEPARATOR,
    [')'] = SEPARATOR,  ['['] = SEPARATOR, [']'] = SEPARATOR, ['{'] = SEPARATOR,
    ['}'] = SEPARATOR,  ['\n'] = END,      ['\0'] = END,      ['#'] = END};

/* "#N/A" or "#DIV/0!", which as a comment would hide the rest of its line. */
static bool is_spreadsheet_error(const char *text)
{
    size_t length = 1 + strspn(text + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
    return (length > 1 && (text[length] == '!' || text[length] == '?')) ||
           (length == strlen("#N/A") && text_starts_with(text, "#N/A"));
}

/* Valgrind marks its own lines with its process id: "==12==", "--12--" or "**12**". */
bool line_is_banner(const char *line)
{
    return (line[0] == '=' || line[0] == '-' || line[0] == '*') && line[1] == line[0] &&
           isdigit((unsigned char)line[2]) &&
           strncmp(line + 2 + strspn(line + 2, "0123456789:. "), line, 2) == 0;
}

bool cell_take(const char **cursor, struct cell *cell)
{
    const char *start = *cursor;
    while (classes[(uint8_t)*start] == SEPARATOR)
        start++;
    *cursor = start;
    if ((classes[(uint8_t)*start] == END && !(*start == '#' && is_spreadsheet_error(start))) ||
        (start[0] == '/' && start[1] == '/') || line_is_banner(start))
        return false;
    const char *end = start + 1;
    while (classes[(uint8_t)*end] == OF_WORD)
        end++;
    *cursor = end;
    size_t quoted = end - start > 2 && (*start == '"' || *start == '\'') && end[-1] == *start;
    *cell = (struct cell){start + quoted, (size_t)(end - start) - 2 * quoted};
    return true;
}

static bool is_blank(char character, char delimiter)
{
    return character != delimiter && (character == ' ' || character == '\t' || character == '\r');
}

/* In a heading such as "Page #", the sign starts no comment. */
static bool starts_comment(const char *text, char delimiter)
{
    return text[0] == ' ' &&
           ((text[1] == '#' && text[2] != delimiter) || text_starts_with(text, " //"));
}

bool cell_take_from_row(const char **cursor, char delimiter, size_t column, struct cell *cell)
{
    const char *start = *cursor;
    if (delimiter == 0)
        return cell_take(cursor, cell);
    if (column == 0 ? !cell_take(&(const char *){start}, cell) : *start++ != delimiter)
        return false;
    const char *end = start;
    for (bool is_quoted = false; *end != '\0' && *end != '\n'; end++) {
        if (!is_quoted && (*end == delimiter || starts_comment(end, delimiter)))
            break;
        is_quoted ^= *end == '"';
    }
    *cursor = end;
    while (start < end && is_blank(*start, delimiter))
        start++;
    while (start < end && is_blank(end[-1], delimiter))
        end--;
    size_t quoted = end - start > 1 && (*start == '"' || *start == '\'') && end[-1] == *start;
    *cell = (struct cell){start + quoted, (size_t)(end - start) - 2 * quoted};
    return true;
}

bool cell_number(struct cell cell, unsigned base, uint64_t *number)
{
    bool has_prefix = cell.length > 2 && cell.text[0] == '0' && (cell.text[1] | ' ') == 'x';
    uint64_t value = 0;
    base = has_prefix ? 16 : base;
    for (size_t i = has_prefix ? 2 : 0; i < cell.length; i++) {
        unsigned digit = (unsigned)(uint8_t)cell.text[i] - '0';
        unsigned letter = ((unsigned)(uint8_t)cell.text[i] | ' ') - 'a';
        digit = digit < 10 ? digit : letter < 6 ? letter + 10 : base;
        if (digit >= base || __builtin_mul_overflow(value, base, &value) ||
            __builtin_add_overflow(value, digit, &value))
            return false;
    }
    *number = value;
    return cell.length > 0;
}

bool cell_is_digits(struct cell cell)
{
    return cell.length > 0 && strspn(cell.text, "0123456789") >= cell.length;
}

bool cell_is_letter(struct cell cell)
{
    return cell.length == 1 && isalpha((unsigned char)cell.text[0]);
}

bool cell_is_among(struct cell cell, const char *words)
{
    char word[32] = " ";
    if (cell.length + 3 > sizeof word)
        return false;
    memcpy(word + 1, cell.text, cell.length);
    word[cell.length + 1] = ' ';
    return strcasestr(words, word) != NULL;
}

/* M loads and then stores, which to paging is one store. */
enum access_kind cell_kind(struct cell cell)
{
    int letter = cell.text[0] | ' ';
    if (cell_is_letter(cell))
        return letter == 'r' || letter == 'l' || letter == 'i'   ? KIND_LOAD
               : letter == 'w' || letter == 's' || letter == 'm' ? KIND_STORE
                                                                 : KIND_NONE;
    if (cell_is_among(
            cell,
            " read load rd ld readi readd fetch ifetch inst instr exec get p_mem_rd p_fetch "))
        return KIND_LOAD;
    return cell_is_among(cell, " write store wr st modify rw set put p_mem_wr ") ? KIND_STORE
                                                                                 : KIND_NONE;
}

/* Spreadsheets write true and false in their user's language. */
enum answer cell_answer(struct cell cell)
{
    if (cell_is_among(cell, " 0 0.0 n no f false c clean off - nein falsch non faux falso "))
        return ANSWER_NO;
    return cell_is_among(cell, " 1 1.0 y yes t true d dirty modified on x * ✓ ja wahr oui vrai "
                               "si sí verdadero ")
               ? ANSWER_YES
               : ANSWER_NONE;
}
