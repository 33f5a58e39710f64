# The faults and victims of FIFO, Clock and LRU, for one thread and no pins.
# The script plays the policy itself, and holds the real page tables against that.

# policy-is $VARIABLE "NAME": GDB compares strings only with Python, so this goes letter by letter.
define policy-is
  set $wanted = $arg1, $arg0 = 1, $at = 0
  while $at < sizeof $wanted
    set $arg0 = $arg0 && boot_config.policy[$at] == $wanted[$at], $at++
  end
end

set $frames = boot_config.frames, $is_fifo = 0, $is_clock = 0, $is_lru = 0
policy-is $is_fifo "fifo"
policy-is $is_clock "clock"
policy-is $is_lru "lru"
if !$is_fifo && !$is_clock && !$is_lru
  refuse "this script knows only fifo, clock and lru"
end

# For each page its frame plus 1. For each frame its page, whether that was used, and when.
new-array $home 8192
new-array $owner $frames
new-array $used $frames
new-array $stamp $frames
set $now = 0, $hand = 0, $loaded = 0, $is_due = 0

define choose-victim
  if $is_clock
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
  set $stamp[$frame] = $is_fifo ? ++$now : $now
end

define on-tick
  set $now++, $at = 0
  while $is_lru && $at < $frames
    set $stamp[$at] = $used[$at] ? $now : $stamp[$at], $used[$at] = 0, $at++
  end
end

define on-unmap
  set $loaded -= $home[$id] != 0, $home[$id] = 0
end
