/* The types as Linux has them on x86-64. */
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef long ssize_t, off_t, time_t, clock_t;
typedef int pid_t, key_t;
typedef unsigned uid_t, gid_t, id_t, mode_t;
typedef uint8_t u_char, u_int8_t;
typedef uint16_t ushort, u_short, u_int16_t;
typedef uint32_t uint, u_int, u_int32_t;
typedef uint64_t ulong, u_long, u_int64_t;
