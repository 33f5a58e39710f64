# A page that is pinned, or that a read() is meant for, keeps its frame.
# Bits of a PTE: 0x01 present, 0x02 writable.

# For each page its pins and reads, and for each frame its pins, transfers and last page.
new-array $holds 8192
new-array $pins boot_config.frames
new-array $transfers boot_config.frames
new-array $tenant boot_config.frames

define on-pte-map
  set $tenant[$frame] = $id
end

define on-pin
  if !($pte & 0x01) || $writable && !($pte & 0x02)
    reject "vm_pin returned VM_OK, but page %s is not ready for use.", $name
  end
  set $holds[$id]++, $pins[$frame]++
end

define on-unpin
  set $holds[$id]--, $pins[$frame]--
end

# A transfer has a page only if it is the block of a read(). That page must not be shared.
define on-transfer
  set $transfers[$frame]++
  if $id >= 0
    set $holds[$id]++, $target = $id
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
    set $holds[$id]--
  end
end

define on-pte-unmap
  if $holds[$id] > 0
    reject "Page %s was unmapped from frame %d while pinned or being read into.", $name, $frame
  end
end

define on-frame-reuse
  if $pins[$frame] > 0 || $transfers[$frame] > 0
    reject "Frame %d is freed or overwritten while pinned or under I/O.", $frame
  end
end
