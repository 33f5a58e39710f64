/* The judge: evidence in, an outcome out. It touches no file, process or clock. */
#pragma once

#include "judge/settings.h"
#include "result/outcome.h"

struct judge;

struct judge *judge_create(const struct judge_settings *settings);
struct observer judge_observer(struct judge *judge);
struct prompter judge_prompter(struct judge *judge);
struct outcome *judge_outcome(struct judge *judge);
void judge_free(struct judge *judge);
