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
  set $limit = 24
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
