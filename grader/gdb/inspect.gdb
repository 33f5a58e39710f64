# Commands that show paging. They name pages as the grader's messages do.
# The bits of an entry are those of abi/layout.h.

# _show-name USER, a struct virtual_page *
define _show-name
  set $_label = $arg0->mapping->label
  if $_label < 26
    printf "%c", 'A' + $_label
  end
  if $_label == 26
    echo code
  end
  if $_label == 27
    echo data
  end
  if $_label == 28
    echo bss
  end
  if $_label == 29
    echo stack
  end
  printf "%ld", $arg0 - $arg0->mapping->pages
  if $arg0->space->id > 0
    printf " of process %u", $arg0->space->id
  end
  printf " at %#lx", $arg0->address
end

# _show-entry ENTRY, a PTE or a TLB entry in the same form
define _show-entry
  if $arg0 & 0x01
    printf "frame %ld, ", (long)(($arg0 & 0xffffffffff000) - $_first_frame) / 4096
    if $arg0 & 0x02
      echo writable
    else
      echo read-only
    end
  else
    echo not present
  end
  if $arg0 & 0x20
    echo , accessed
  end
  if $arg0 & 0x40
    echo , dirty
  end
end

# _read-pte USER: sets $_pte.
define _read-pte
  set $_pte = $arg0->mapping->table[$arg0->address >> 12 & 511]
  # 32 is MAP_LARGE. A large entry (0x80) lies in DIRECTORY_OF_SPACE, which counts down from table 127.
  if $arg0->mapping->flags & 32
    set $_large = $arg0->mapping->table[(127 - $arg0->space->id - $arg0->mapping->id) * 512 + ($arg0->address >> 21 & 511)]
    set $_pte = $_large & 0x80 ? $_large + ($arg0->address & 0x1FF000) : $_pte
  end
end

# _show-pte USER
define _show-pte
  _read-pte $arg0
  _show-name $arg0
  printf ": PTE %#lx: ", $_pte
  _show-entry $_pte
  echo \n
end

# A capital and digits in $_word name a page: its mapping's $_label, or else -1, and its $_number.
define _read-page-name
  set $_label = sizeof $_word > 2 && $_word[0] >= 'A' && $_word[0] <= 'Z' ? $_word[0] - 'A' : -1
  set $_number = 0UL
  set $_id = 1
  while $_id < sizeof $_word - 1
    set $_label = $_word[$_id] >= '0' && $_word[$_id] <= '9' ? $_label : -1
    set $_number = 10 * $_number + $_word[$_id] - '0'
    set $_id++
  end
end

define pte
  if $argc == 0
    help pte
  else
    set $_word = "$arg0"
    _read-page-name
    if $argc == 2
      set $_label = ($_word[0] & ~0x20) - 'A'
      set $_number = (unsigned long)($arg1)
    end
    set $_count = 0
    set $_id = 0
    while $_id < 'mm/mapping.c'::pageable_used
      set $_mapping = &'mm/mapping.c'::pageable[$_id++]
      if $_label >= 0
        set $_index = $_mapping->label == $_label ? $_number : -1UL
      else
        set $_index = (long)($arg0) >= 0 ? ((unsigned long)($arg0) - $_mapping->base) / 4096 : \
          (unsigned long)((struct virtual_page *)($arg0) - $_mapping->pages)
      end
      if $_index < $_mapping->page_count
        set $_user = &$_mapping->pages[$_index]
        _show-pte $_user
        set $_count++
      end
    end
    if $_count == 0
      echo No pageable mapping has such a page.\n
    end
  end
end
document pte
Shows the page-table entry of a virtual page.
pte USER     of a struct virtual_page *
pte ADDRESS  of a user address, in every process that has it
pte A3       of the page that messages call so, in every process that has it
end

define coremap
  set $_frame = 0
  set $_end = boot_config.frames
  if $argc > 0
    set $_frame = (unsigned)($arg0)
    set $_end = $_frame < $_end ? $_frame + 1 : 0
    if $_end == 0
      printf "The frames are numbered from 0 to %u.\n", boot_config.frames - 1
    end
  end
  while $_frame < $_end
    set $_page = 'mm/coremap.c'::coremap[$_frame]
    printf "frame %u: ", $_frame++
    if $_page == 0
      echo no page\n
    else
      printf "page %u\n", $_page->id
      set $_link = $_page->users.first
      while $_link != 0
        set $_user = (struct virtual_page *)((long)$_link - (long)&((struct virtual_page *)0)->link)
        printf "  "
        _show-pte $_user
        set $_link = $_link->next
      end
    end
  end
end
document coremap
Shows which page each frame holds, and the PTE of each of its users.
coremap        all frames
coremap FRAME  one frame
end

# _show-cached CPU USER: an entry is stale if it leads elsewhere than the PTE, or allows more.
define _show-cached
  set $_cached = *(unsigned long *)(($_tlb_region + $arg0) << 56 | $arg1->address)
  if $_cached != 0
    set $_count++
    _read-pte $arg1
    printf "  "
    _show-name $arg1
    printf ": "
    _show-entry $_cached
    if ($_cached ^ $_pte) & 0xffffffffff001 || $_cached & 0x02 && ($_pte & 0x42) != 0x42 || \
        !($_pte & 0x20)
      printf "  STALE, the PTE says: "
      _show-entry $_pte
    end
    echo \n
  end
end

# _show-tlb CPU
define _show-tlb
  printf "TLB of CPU %u:\n", $arg0
  set $_count = 0
  set $_id = 0
  while $_id < 'mm/mapping.c'::pageable_used
    set $_mapping = &'mm/mapping.c'::pageable[$_id++]
    set $_index = 0
    while $_index < $_mapping->page_count && $_mapping->space->loaded_on >> $arg0 & 1
      set $_user = &$_mapping->pages[$_index++]
      _show-cached $arg0 $_user
    end
  end
  if $_count == 0
    echo \ \ no pageable page\n
  end
end

define tlb
  set $_cpu = 0
  set $_end = boot_config.cpus
  if $argc > 0
    set $_cpu = (unsigned)($arg0)
    set $_end = $_cpu < $_end ? $_cpu + 1 : 0
    if $_end == 0
      printf "The CPUs are numbered from 0 to %u.\n", boot_config.cpus - 1
    end
  end
  while $_cpu < $_end
    _show-tlb $_cpu
    set $_cpu++
  end
end
document tlb
Shows the pageable pages in Bochs's own TLBs, and marks entries that the PTE no longer backs.
tlb      of every CPU
tlb CPU  of one CPU, from 0
end
