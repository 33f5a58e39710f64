# A page that is pinned, or that a read() is meant for, keeps its frame.
# Bits of a PTE: 0x01 present, 0x02 writable.

# For each page: its pins and reads, and the frame that its PTE led to when the first of them began.
new-array $holds 8192
new-array $held_frame 8192
set $lowest = 8192, $highest = -1

# For each frame: its transfers, and the page that was last mapped to it.
new-array $transfers boot_config.frames
new-array $tenant boot_config.frames

define hold-page
  if $holds[$id]++ == 0
    frame-of $held_frame[$id] $pte
  end
  set $lowest = $id < $lowest ? $id : $lowest, $highest = $id > $highest ? $id : $highest
end

# Sets $mapped to the frame that the PTE leads to now.
define check-held-page
  frame-of $mapped $pte
  if $holds[$id] > 0 && $held_frame[$id] >= 0 && $mapped != $held_frame[$id]
    reject "Page %s was unmapped from frame %d while pinned or being read into.", \
      $name, $held_frame[$id]
  end
end

define on-pte-map
  set $tenant[$frame] = $id
  if $held_frame[$id] < 0
    frame-of $held_frame[$id] $pte
  end
end

define on-pin
  if !($pte & 0x01) || $writable && !($pte & 0x02)
    reject "vm_pin returned VM_OK, but page %s is not ready for use.", $name
  end
  hold-page
end

define on-unpin
  check-held-page
  set $holds[$id]--
end

# A transfer has a page only if it is the block of a read(). That page must not be shared.
define on-transfer
  set $transfers[$frame]++
  if $id >= 0
    hold-page
    set $target = $id
    select-page $tenant[$frame]
    frame-of $mapped $pte
    if $id != $target && $mapped == $frame
      reject "A read() goes to frame %d, which holds another page, %s.", $frame, $name
    end
  end
end

define on-transfer-end
  set $transfers[$frame]--
  if $id >= 0
    check-held-page
    set $holds[$id]--
  end
end

define on-pte-unmap
  check-held-page
end

define on-frame-reuse
  set $each = $lowest
  while $each <= $highest
    if $holds[$each] > 0
      select-page $each
      check-held-page
      if $mapped == $frame
        reject "Frame %d is freed or overwritten while the PTE of the pinned page %s leads to it.", \
          $frame, $name
      end
    end
    set $each++
  end
  if $transfers[$frame] > 0
    reject "Frame %d is freed or overwritten while a disk transfer on it is under way.", $frame
  end
end
