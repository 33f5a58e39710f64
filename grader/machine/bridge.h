/*
 * The bridge: a server for GDB's remote protocol in front of Bochs, whose SMP build has none.
 * Each CPU is a GDB thread. `continue` runs the recorder until its observer has seen enough, so
 * the thousands of stops in between cost no packet.
 */
#pragma once

#include "machine/script_calls.h"

struct bridge {
    struct recorder *recorder;
    int connection;
    struct buffer input;
    bool acknowledges;
    uint32_t cpu; /* the thread that GDB has selected */
    struct script_calls checks;

    /* Called when the checks or the run have ended, before GDB hears. Returns the CPU to show. */
    uint32_t (*on_finish)(void *context);

    /* If set, sees each packet first, and returns whether it has answered. */
    bool (*intercept)(void *context, const char *packet, struct buffer *reply);
    void *context;
};

/* Serves one GDB until it leaves. False if GDB or Bochs failed. */
bool bridge_serve(struct bridge *bridge, struct error *error);

/* The bridge's own answer to a packet. An empty one tells GDB that it is not supported. */
void bridge_answer(struct bridge *bridge, const char *packet, struct buffer *reply);

/* Shows text in GDB, while it waits for a stop or for the end of a `monitor` command. */
void bridge_print(const struct bridge *bridge, const char *text);

/* Whether the user has pressed Ctrl-C, or GDB has gone. It does not wait. */
bool bridge_is_interrupted(const struct bridge *bridge);

/* Appends them as the answer to `g`. */
void registers_encode(const struct registers *registers, struct buffer *reply);
