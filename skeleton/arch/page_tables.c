#include "arch/page_tables.h"

#include "abi/syscall.h"
#include "kernel/debug.h"
#include "kernel/string.h"

extern const uint64_t kernel_root_table[TABLE_ENTRIES];

uint64_t entry_for(paddr_t address, uint32_t map_flags)
{
    return address | PTE_PRESENT | PTE_USER | (map_flags & MAP_WRITABLE ? PTE_WRITABLE : 0) |
           (map_flags & MAP_EXECUTABLE ? 0 : PTE_NO_EXECUTE);
}

paddr_t wired_allocate(void)
{
    static paddr_t next = PHYSICAL_WIRED; /* RAM starts out zeroed */
    paddr_t address = __atomic_fetch_add(&next, PAGE_SIZE, __ATOMIC_SEQ_CST);
    ASSERT(address < PHYSICAL_FRAMES);
    return address;
}

paddr_t page_tables_create(void)
{
    paddr_t root = wired_allocate();
    memcpy(direct_map(root), kernel_root_table, PAGE_SIZE);
    return root;
}

static void attach(paddr_t root, vaddr_t address, paddr_t table, unsigned table_level)
{
    uint64_t *entries = direct_map(root);
    for (unsigned level = 3; level > table_level + 1; level--) {
        uint64_t *entry = &entries[table_index(address, level)];
        if (!(*entry & PTE_PRESENT))
            *entry = wired_allocate() | UPPER_LEVEL;
        entries = direct_map(*entry & PTE_ADDRESS);
    }
    entries[table_index(address, table_level + 1)] = table | UPPER_LEVEL;
}

void page_tables_attach(paddr_t root, vaddr_t address, paddr_t table)
{
    attach(root, address, table, 0);
}

void page_tables_attach_directory(paddr_t root, vaddr_t address, paddr_t table)
{
    attach(root, address, table, 1);
}
