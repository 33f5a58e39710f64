/* None of these exists, unless a file in student/ defines it. */
#pragma once

#include <stddef.h>

void bzero(void *bytes, size_t size);
int ffs(int bits);
