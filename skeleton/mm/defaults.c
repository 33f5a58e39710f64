/*
 * A course may leave out parts of the assignment, and their files. These then stand in. A hook of
 * the same name in student/ replaces each.
 */
#include "kernel/debug.h"
#include "mm/hooks.h"
#include "mm/superpages.h"
#include "mm/tags.h"

#define DEFAULT __attribute__((weak))
#define UNUSED __attribute__((unused))

DEFAULT void vm_tick(UNUSED struct address_space *space)
{
}

DEFAULT void vm_daemon(void)
{
}

DEFAULT void vm_space_created(UNUSED struct address_space *space)
{
}

DEFAULT void vm_space_destroyed(UNUSED struct address_space *space)
{
}

DEFAULT bool vm_fault_large(UNUSED struct mapping *mapping)
{
    return false;
}

DEFAULT void vm_split(UNUSED struct mapping *mapping)
{
}

DEFAULT struct tag_choice tlb_switch(UNUSED struct address_space *space)
{
    return (struct tag_choice){.flush = true};
}

/* No answer to these would be harmless, so the tests that reach them go with their parts. */

DEFAULT void vm_fork(UNUSED struct mapping *parent, UNUSED struct mapping *child)
{
    NOT_WRITTEN();
}

DEFAULT enum vm_result vm_pin(UNUSED struct virtual_page *first, UNUSED uint32_t count)
{
    NOT_WRITTEN();
}

DEFAULT void vm_unpin(UNUSED struct virtual_page *first, UNUSED uint32_t count)
{
    NOT_WRITTEN();
}

DEFAULT enum vm_result vm_read(UNUSED struct virtual_page *first, UNUSED uint32_t count,
                               UNUSED block_t block)
{
    NOT_WRITTEN();
}
