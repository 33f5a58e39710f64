/* Runs an experiment on the host, with the program that host/simulator.c makes. */
#pragma once

#include "build/provided.h"
#include "sim/experiment.h"

/* Fills in each of the experiment's runs. What the policy prints is appended to `console`. */
bool simulate(const struct provided *provided, const struct submission *submission,
              struct experiment *experiment, struct buffer *console, struct error *error);

/* Whether this host can build and start the simulator. */
bool simulator_try(const struct provided *provided, struct error *error);
