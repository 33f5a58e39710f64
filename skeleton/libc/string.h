/* Only strlen and those in kernel/string.h exist. A file in student/ may define the others. */
#pragma once

#include "kernel/string.h"

#include <strings.h>

void *memchr(const void *bytes, int byte, size_t size);
size_t strlen(const char *text);
int strncmp(const char *left, const char *right, size_t size);
char *strcpy(char *to, const char *from);
char *strncpy(char *to, const char *from, size_t size);
char *strcat(char *to, const char *from);
char *strchr(const char *text, int letter);
