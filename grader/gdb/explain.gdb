# Prints the addresses behind a broken rule, innermost first, each after "frame: ".
# It follows frame pointers, because the thread may be asleep and on no CPU.

define show-return-address
  if $arg0 >= (unsigned long)&kernel_entry
    printf "frame: %#lx\n", $arg0 - 1
  end
end

# A small provided function, such as cpu_relax, has no frame pointer. GDB can unwind that one step.
define note-caller
  if $caller == 0 && $sp != $innermost
    set $caller = (unsigned long)$pc
    set $frame = (unsigned long)$rbp
  end
end

define explain-failure
  set $limit = 48
  set $stacks = (unsigned long)&kernel_stacks
  set $size = (unsigned long)&kernel_stack_size
  set $address = 0
  set $caller = 0
  set $frame = 0
  if $_thread != 0 && $thread_is_known
    eval "thread %d", $cpu + 1
    if ((unsigned long)$sp - 1 - $stacks) / $size == $thread
      set $address = (unsigned long)$pc + 1
      set $frame = (unsigned long)$rbp
      if $where == 0 && $address < (unsigned long)&provided_code_end && $pc != &probe_stop
        set $innermost = $sp
        frame apply 4 -q -s note-caller
      end
    else
      if threads[$thread].context != 0
        set $address = threads[$thread].context->rip
        set $frame = threads[$thread].context->rbp
      end
    end
  end

  show-return-address $where
  show-return-address $address
  show-return-address $caller
  while $limit-- > 0 && ($frame - $stacks) / $size == $thread
    set $address = *(unsigned long*)($frame+8)
    show-return-address $address
    set $frame = *(unsigned long*)$frame
  end
end

# For each thread that waits, a line "waits: THREAD LOCK WHERE HOLDER TAKEN_AT". A condition has the
# holder -1. A spinlock is laid out as a mutex is.
define explain-waits
  set $each = 0
  while $each < sizeof threads / sizeof threads[0]
    set $use = &threads[$each].awaited_condition
    if $use->lock != 0
      printf "waits: %d %#lx %#lx -1 0\n", $each, $use->lock, $use->where
    end
    set $use = &threads[$each].awaited_lock
    if (unsigned long)$use->lock - (unsigned long)&boot_config < (unsigned long)&watched_tables_start
      set $holder = (unsigned long)(((struct mutex *)$use->lock)->holder - &threads[0])
      if $holder < sizeof threads / sizeof threads[0]
        set $slots = sizeof threads[0].taken / sizeof threads[0].taken[0]
        set $taken = &threads[$holder].taken[(unsigned long)$use->lock % $slots]
        printf "waits: %d %#lx %#lx %d %#lx\n", $each, $use->lock, $use->where, $holder, \
          $taken->lock == $use->lock ? $taken->where : 0
      end
    end
    set $each++
  end
end
