/* The memory map and the fixed limits, shared by the kernel, its linker script and the grader. */
#pragma once

#define PAGE_SIZE 4096
#define PAGE_SHIFT 12

/* Nothing in these tables is reused while the machine runs, so an id names one thing for good. */
#define CPU_MAX 4
#define ACTOR_MAX 12 /* user threads */
#define SPACE_MAX 12
#define MAPPING_MAX 128
#define MAPPING_PAGES_MAX 512 /* one page table's worth */
#define VIRTUAL_PAGE_MAX 8192

#define TAG_MAX 8

/* With superpages, the last page tables are instead each space's directory for this gigabyte. */
#define SUPERPAGE_REGION 0x40000000UL
#define DIRECTORY_OF_SPACE(id) (MAPPING_MAX - 1 - (id))

#define FRAME_MAX 1024
#define PAGE_MAX 8192
#define SLOT_MAX 4096

/* Kernel threads: an idle thread per CPU, the paging daemon, then one per actor. */
#define DAEMON_THREAD CPU_MAX
#define FIRST_ACTOR_THREAD (DAEMON_THREAD + 1)
#define THREAD_MAX (FIRST_ACTOR_THREAD + ACTOR_MAX)
#define STACK_SIZE 0x8000 /* the lowest page is a guard */

/* Physical memory. */
#define PHYSICAL_ROM 0xF0000
#define PHYSICAL_CONFIG 0x100000  /* struct boot_config */
#define PHYSICAL_IMAGE 0x101000   /* the boot page table, then the entry point */
#define PHYSICAL_ENTRY 0x102000   /* code and constants */
#define PHYSICAL_DATA 0x120000    /* from the config to here nothing is ever written */
#define PHYSICAL_STUDENT 0x121000 /* everything compiled from student/ */
#define PHYSICAL_BSS 0x221000     /* the lowest page is a guard */
#define PHYSICAL_STACKS 0x340000
#define PHYSICAL_JOURNAL 0x3E0000     /* see journal.h, and coverage.h for another use */
#define PHYSICAL_PAGE_TABLES 0x400000 /* one for each pageable mapping, by its id */
#define PHYSICAL_WIRED 0x480000       /* other page tables, and user memory that is not paged */
#define PHYSICAL_FRAMES 0x600000      /* the frames that students manage */
#define PHYSICAL_END 0xA00000

/* Virtual memory. */
#define KERNEL_BASE 0xFFFFFFFF80000000 /* the first 4 MiB, in small pages */
#define DIRECT_MAP 0xFFFF800000000000  /* all RAM, in 2 MiB pages */
#define APIC_WINDOW (DIRECT_MAP + PHYSICAL_END)
#define USER_CODE 0x400000
#define USER_DATA 0x600000
#define USER_BSS 0x800000

/* Bits of a page-table entry. The MMU sets ACCESSED and DIRTY; only software clears them. */
#define PTE_PRESENT 0x01
#define PTE_WRITABLE 0x02
#define PTE_USER 0x04
#define PTE_ACCESSED 0x20
#define PTE_DIRTY 0x40
#define PTE_LARGE 0x80
#define PTE_ADDRESS 0x000FFFFFFFFFF000
#define PTE_NO_EXECUTE 0x8000000000000000
