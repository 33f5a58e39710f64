/* Small sums, as BSD names them. */
#pragma once

#include <limits.h>
#include <sys/types.h>

#define NBBY CHAR_BIT
#define MIN(a, b) (((a) < (b)) ? (a) : (b))
#define MAX(a, b) (((a) > (b)) ? (a) : (b))
#define howmany(amount, unit) (((amount) + (unit)-1) / (unit))
#define roundup(amount, unit) (howmany(amount, unit) * (unit))
#define powerof2(number) (((number) & ((number)-1)) == 0)
#define setbit(bytes, bit) ((bytes)[(bit) / NBBY] |= 1 << (bit) % NBBY)
#define clrbit(bytes, bit) ((bytes)[(bit) / NBBY] &= ~(1 << (bit) % NBBY))
#define isset(bytes, bit) ((bytes)[(bit) / NBBY] & 1 << (bit) % NBBY)
#define isclr(bytes, bit) (!isset(bytes, bit))
