/* May be included again, with another NDEBUG. */
#include "kernel/debug.h"

#undef assert
#ifdef NDEBUG
#define assert(condition) ((void)0)
#else
#define assert(condition) ASSERT(condition)
#endif
#define static_assert _Static_assert
