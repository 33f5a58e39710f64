/* None of these functions exists, unless a file in student/ defines it. */
#pragma once

#include <alloca.h>
#include <sys/types.h>

#define EXIT_SUCCESS 0
#define EXIT_FAILURE 1
#define RAND_MAX 0x7FFFFFFF

void *malloc(size_t size);
void *calloc(size_t count, size_t size);
void *realloc(void *block, size_t size);
void free(void *block);
_Noreturn void abort(void);
int abs(int number);
long labs(long number);
void qsort(void *items, size_t count, size_t size, int (*compare)(const void *, const void *));
