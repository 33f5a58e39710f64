/* The compiler does this itself. */
#pragma once

#include <stddef.h>

#define alloca(size) __builtin_alloca(size)
