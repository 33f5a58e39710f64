# The faults and victims of FIFO, Clock and LRU, for one thread and no pins.
# The script plays the policy itself, and holds the real page tables against that.

set $policy = boot_config.policy[0], $frames = boot_config.frames
if $policy != 'f' && $policy != 'c' && $policy != 'l'
  refuse "this script knows only fifo, clock and lru"
end

# For each page its frame plus 1. For each frame its page, whether that was used, and when.
new-array $home 8192
new-array $owner $frames
new-array $used $frames
new-array $stamp $frames
set $now = 0, $hand = 0, $loaded = 0, $is_due = 0

define choose-victim
  if $policy == 'c'
    while $used[$hand]
      set $used[$hand] = 0, $hand = ($hand + 1) % $frames
    end
    set $victim = $hand, $hand = ($hand + 1) % $frames
  else
    set $victim = 0, $at = 0
    while ++$at < $frames
      set $victim = $stamp[$at] < $stamp[$victim] ? $at : $victim
    end
  end
end

define on-reference
  set $is_due = $home[$id] == 0
  if $is_due && $pte & 1
    reject "At reference %d, page %s is present where a fault is due.", $reference, $name
  end
  if !$is_due
    set $used[$home[$id] - 1] = 1
  end
end

define on-fault
  if !$is_due
    reject "At reference %d, page %s faulted where no fault was due.", $reference, $name
  end
  set $is_due = 0
end

define on-fault-end
  if $frame < 0
    reject "At reference %d, vm_fault returned and page %s is not present.", $reference, $name
  end
  if $loaded == $frames
    choose-victim
    set $home[$owner[$victim]] = 0, $loaded--
    if $frame != $victim
      select-page $owner[$victim]
      reject "At reference %d, page %s was due to give up its frame.", $reference, $name
    end
  end
  if $home[$owner[$frame]] == $frame + 1
    reject "At reference %d, a page was evicted while a frame was free.", $reference
  end
  set $home[$id] = $frame + 1, $owner[$frame] = $id, $used[$frame] = 1, $loaded++
  set $stamp[$frame] = $policy == 'f' ? ++$now : $now
end

define on-tick
  set $now++, $at = 0
  while $policy == 'l' && $at < $frames
    set $stamp[$at] = $used[$at] ? $now : $stamp[$at], $used[$at] = 0, $at++
  end
end

define on-unmap
  set $loaded -= $home[$id] != 0, $home[$id] = 0
end
