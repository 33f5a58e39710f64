/* Turns the senders of a download into the students of a roster. */
#pragma once

#include "course/download/handins.h"

/*
 * Afterwards each member is a student, with no attempt if they sent nothing. A sender who matches
 * nobody stays, with a doubt. The roster must outlive the class.
 */
void enrol_roster(struct handins *handins, const struct roster *roster);
