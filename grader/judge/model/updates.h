/* How events change the model. Each file calls only what stands above its own lines here. */
#pragma once

#include "judge/model/model.h"

/* Takes the members of a moment. False once a rule is broken; what is counted may go on. */
#define ANNOUNCE(model, ...) announce(model, (struct moment){.kind = __VA_ARGS__})

/* Removes the item that `item` points at; the order of the rest changes. */
#define ARRAY_REMOVE(array, item) (*(item) = (array)->items[--(array)->count])

/* tlbs.c */
bool announce(struct model *model, struct moment moment);
void tlbs_revoke(struct model *model, struct virtual_page_model *page, uint64_t before);

static inline void forged(struct model *model)
{
    ANNOUNCE(model, MOMENT_FORGERY);
}

static inline void run_ends(struct model *model)
{
    model->outcome.complete = ANNOUNCE(model, MOMENT_END);
}

/* clock.c */
void clock_advance(struct model *model);

/* spaces.c */
void on_space(struct model *model);
void on_mapping(struct model *model);
void on_contents(struct model *model);
void on_inherit(struct model *model);
void on_actor(struct model *model);
void fork_ends(struct model *model, struct mapping_model *child);
void unmap_begins(struct model *model, struct virtual_page_model *first, uint32_t count);

/* tags.c */
void on_switch(struct model *model);
void on_flush_page(struct model *model);
void on_flush_tag(struct model *model);
void tags_note_fault(struct model *model, const struct virtual_page_model *page, bool is_write);

/* victims.c */
void note_eviction(struct model *model, const struct content *victim, uint32_t frame);

/* contents.c */
contents_t frame_look(struct model *model, uint32_t frame);
void content_arrives(struct model *model, struct virtual_page_model *page, uint32_t frame);
void content_gets_home(struct model *model, struct content *content, uint32_t frame);
void content_becomes_writable(struct model *model, const struct virtual_page_model *page,
                              uint32_t frame, const char *how);
void frame_loses_contents(struct model *model, uint32_t frame, const char *how);

/* frames.c */
bool frame_is_used(struct model *model, uint64_t frame, const char *how);
void frame_is_reused(struct model *model, uint32_t frame, const char *how);
void on_frame_take(struct model *model);
void on_frame_free(struct model *model);
void on_frame_zero(struct model *model);
void on_frame_copy(struct model *model);
void on_slot_take(struct model *model);
void on_slot_free(struct model *model);

/* ptes.c, transfers.c, hooks.c and steps.c */
void on_pte(struct model *model);
void on_disk_start(struct model *model);
void on_disk_end(struct model *model);
void on_enter(struct model *model);
void on_leave(struct model *model);
void on_step(struct model *model);

/* events.c */
void model_update(struct model *model, const struct event *event, const struct witness *witness);
void model_free(struct model *model);
