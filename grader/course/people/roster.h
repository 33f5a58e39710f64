/* Reads the course's list of its students, with their extensions and adjustments. */
#pragma once

#include "course/people/member.h"

#define OWNED_ROSTER __attribute__((cleanup(roster_free))) struct roster

/* `due` is the class's deadline, or 0. It helps to read a date such as 11/05/2026. */
bool roster_read(const char *path, time_t due, struct roster *roster, struct error *error);
void roster_free(struct roster *roster);
