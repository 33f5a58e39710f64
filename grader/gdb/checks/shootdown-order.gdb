# First unmap the page or clear D, then shoot it down on every CPU, and only then write it back.
# Bits of an entry: 0x01 present, 0x02 writable, 0x40 dirty.

# For each page: the frame that it was last mapped to, plus 1, and when it became dirty.
new-array $home 8192
new-array $dirty_at 8192
set $last = 0

define on-pte-map
  set $home[$id] = $frame + 1, $last = $id > $last ? $id : $last
end

define on-dirty
  set $dirty_at[$id] = $tick
end

define check-page
  frame-of $mapped $pte
  # D may have been set again since the hook cleared it. That store will be noticed.
  if $mapped == $frame && $pte & 0x40 && $dirty_at[$id] < $hook_began
    reject "Frame %d is being written while page %s is still present and dirty.", $frame, $name
  end
  set $other = 0
  while $other < boot_config.cpus
    set $entry = $tlb[$other]
    frame-of $cached $entry
    if $cached == $frame && ($mapped != $frame || $entry & 0x02 && ($pte & 0x42) != 0x42)
      reject "Frame %d is being written while the TLB of CPU %d still holds page %s.", \
        $frame, $other, $name
    end
    set $other++
  end
end

define on-write-back
  set $each = 0
  while $each <= $last
    if $home[$each] == $frame + 1
      select-page $each
      check-page
    end
    set $each++
  end
end
