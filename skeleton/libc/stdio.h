/* The kernel has no files. It prints with kprintf, from kernel/debug.h. */
#pragma once

#include <stdarg.h>
#include <sys/types.h>

#define EOF (-1)
#define BUFSIZ 8192

typedef struct stdio_file FILE;
