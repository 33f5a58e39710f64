#include "machine/replies.h"

#include "base/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* Bochs notes these for ring 0 and ring 3 apart. On a real CPU, one entry serves both. */
enum { TLB_READ = 1 | 2, TLB_WRITE = 4 | 8 };

static const char *next_line(const char *line)
{
    line += strcspn(line, "\n");
    return *line == '\n' ? line + 1 : line;
}

/* Skips `word` if the text starts with it. */
static bool take(const char **text, const char *word)
{
    if (!text_starts_with(*text, word))
        return false;
    *text += strlen(word);
    return true;
}

static bool take_number(const char **text, int base, uint64_t *number)
{
    char *end = NULL;
    if (!isxdigit((unsigned char)**text))
        return false;
    *number = strtoull(*text, &end, base);
    bool found = end != *text;
    *text = end;
    return found;
}

static bool read_stop(const char *line, struct stops *stops)
{
    uint64_t cpu;
    if (!take_number(&line, 10, &cpu) || cpu >= CPU_MAX)
        return false;
    if (take(&line, ") Magic breakpoint")) {
        stops->cpus[cpu].reason = STOP_MAGIC;
        return true;
    }
    if (take(&line, ") Caught write watch point at "))
        stops->cpus[cpu].reason = STOP_WRITE;
    else if (take(&line, ") Caught read watch point at "))
        stops->cpus[cpu].reason = STOP_READ;
    else
        return true; /* such as the disassembly that follows a triple fault */
    return take_number(&line, 16, &stops->cpus[cpu].address);
}

static bool read_exception(const char *line, struct stops *stops)
{
    uint64_t cpu;
    uint64_t vector;
    uint64_t error_code;
    if (!take_number(&line, 10, &cpu) || cpu >= CPU_MAX)
        return false;
    if (!take(&line, ": Exception "))
        return true; /* an interrupt */
    const char *code = strstr(line, "(error_code=");
    if (!take_number(&line, 16, &vector) || code == NULL || code >= next_line(line) ||
        !take(&code, "(error_code=") || !take_number(&code, 16, &error_code))
        return false;
    if (stops->exception_count < EXCEPTIONS_MAX)
        stops->exceptions[stops->exception_count] =
            (struct exception){(uint32_t)cpu, (uint32_t)vector, (uint32_t)error_code};
    stops->exception_count++;
    return true;
}

bool reply_stops(const char *reply, struct stops *stops)
{
    memset(stops->cpus, 0, sizeof stops->cpus);
    stops->exception_count = 0;
    for (const char *line = reply; *line != '\0'; line = next_line(line)) {
        const char *rest = line;
        if (take(&rest, "(") && !read_stop(rest, stops))
            return false;
        if (rest == line && take(&rest, "CPU ") && !read_exception(rest, stops))
            return false;
    }
    return true;
}

bool reply_registers(const char *reply, struct registers *registers)
{
    static const char names[][6] = {
        "rax: ", "rbx: ", "rcx: ", "rdx: ", "rsi: ", "rdi: ", "rbp: ", "rsp: ", "r8 : ",
        "r9 : ", "r10: ", "r11: ", "r12: ", "r13: ", "r14: ", "r15: ", "rip: "};
    uint32_t found = 0;
    for (const char *line = reply; *line != '\0'; line = next_line(line)) {
        uint64_t high;
        uint64_t low;
        if ((take(&line, "eflags: ") || take(&line, "eflags ")) && /* the latter in Bochs 2.7 */
            take_number(&line, 16, &registers->values[FLAGS]))
            found |= 1U << FLAGS;
        for (size_t i = 0; i < FLAGS; i++) {
            if (line[0] == 'r' && take(&line, names[i]) && take_number(&line, 16, &high) &&
                take(&line, "_") && take_number(&line, 16, &low)) {
                registers->values[i] = high << 32 | low;
                found |= 1U << i;
            }
        }
    }
    return found == (1U << REGISTER_COUNT) - 1;
}

bool reply_parameter(const char *reply, const char *name, uint64_t *value)
{
    for (const char *line = reply; *line != '\0'; line = next_line(line)) {
        line += strspn(line, " ");
        if (take(&line, name) && take(&line, " = "))
            return take_number(&line, 16, value);
    }
    return false;
}

bool reply_tlb_entry(const char *reply, uint64_t address, struct tlb_entry *entry)
{
    uint64_t page;
    uint64_t access;
    if (!reply_parameter(reply, "lpf", &page) || !reply_parameter(reply, "ppf", &entry->physical) ||
        !reply_parameter(reply, "accessBits", &access))
        return false;
    /* Bochs keeps flags in the low bits of the page's address. */
    entry->valid = page / PAGE_SIZE == address / PAGE_SIZE && access & TLB_READ;
    entry->writable = entry->valid && access & TLB_WRITE;
    return true;
}

size_t reply_memory(const char *reply, uint64_t *values, size_t limit)
{
    size_t count = 0;
    for (const char *line = reply; *line != '\0'; line = next_line(line)) {
        line += strcspn(line, ">\n");
        if (!take(&line, ">:"))
            continue;
        while (count < limit && take(&line, "\t") && take_number(&line, 16, &values[count]))
            count++;
    }
    return count;
}
