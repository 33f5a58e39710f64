# `pagelab debug`: the graded run, with a person at the prompt. See docs/debugging.md.
# Commands and variables that start with _ are this file's own.
set $has_prompt = 1
source setup.gdb
source inspect.gdb
source checks.gdb
with suppress-cli-notifications on -- connect-machine

# The test's scripts run as in grading, while GDB knows only the provided kernel's symbols.
if $_has_checks
  run-checks
end

set $stacks = (unsigned long)&kernel_stacks
set $stack_size = (unsigned long)&kernel_stack_size
set $threads = &threads[0]
set $thread_count = sizeof threads / sizeof threads[0]
set $cpus = &'arch/descriptors.c'::cpus[0]

# Where the bridge finds interrupts, and the threads that are on no CPU.
eval "monitor trap-stubs %#lx %#lx", &trap_stubs, &trap_entry
set $_each = 0
while $_each < $thread_count
  eval "monitor thread %d %#lx %#lx", $_each, &$threads[$_each].alive, &$threads[$_each].context
  set $_each++
end
set $_each = 0
while $_each < boot_config.cpus
  eval "monitor cpu %d %#lx", $_each, &$cpus[$_each].task.ring_stacks[0]
  set $_each++
end

# From the bridge: see debug/window.c.
set $_state = (unsigned long *)$_run_region
define _read-state
  set $tick = $_state[0]
  set $cycle = $tick
  set $run_is_over = $_state[1]
  set $_shows_culprit = $_state[2]
end
_read-state

define verdict
  printf "%s", (char *)&$_state[3]
end
document verdict
Shows again whether the test fails, and why.
end

# Only now the submission's own symbols. The logging swallows a line that would mean nothing.
symbol-file /proc/self/cwd/kernel.elf
set logging file /dev/null
set logging redirect on
set logging enabled on
eval "add-symbol-file /proc/self/cwd/ring_3.o -s .ring_3 %#lx", $_user_code
set logging enabled off
set logging redirect off

set print pretty on
source student.gdb

define _select-thread
  if $_thread != $arg0
    eval "with suppress-cli-notifications on -- thread %d", $arg0
  end
end

define _select-student-frame
  set $_level = 0
  set $_found = -1
  frame apply 64 -q -s set $_found = \
    $_found < 0 && (unsigned long)$pc >= $_student_code ? $_level : $_found, $_level++
  eval "select-frame %d", $_found < 0 ? 0 : $_found
end

# GDB goes on to show the selected frame, unless another thread has been selected here.
# It must not use `source`, which would run a breakpoint's commands in the middle of it.
define hook-stop
  set $run_is_over = $_thread == 0
  if !$run_is_over
    _read-state
    if $run_is_over
      echo \n
      verdict
      echo \n
    end
    if $_shows_culprit
      _select-student-frame
    end
  end
end

define _greet
  if $_has_checks
    _rewind-to-tick 0
  end
  echo \n
  verdict
  echo The machine stands before its first instruction. Set breakpoints, then `continue`.\n
end

define _forget-machine
  maintenance flush register-cache
  maintenance flush dcache
  _read-state
end

define _rewind-to-tick
  set $_goal = $arg0
  if $_goal < 0
    set $_goal = 0
  end
  if $_thread > boot_config.cpus
    _select-thread 1
  end
  eval "monitor rewind-to-tick %lu", $_goal
  _forget-machine
end

# The bridge goes back to the probe before the hook, from where it is a few instructions.
define _rewind-to-hook
  set $_before = $tick
  set $_running = ((unsigned long)$sp - 1 - $stacks) / $stack_size
  if $_running >= $thread_count
    set $_running = ($cpus[$_thread - 1].task.ring_stacks[0] - 1 - $stacks) / $stack_size
  end
  if $_running < $thread_count
    set $_own = $threads[$_running].cpu + 1
    _select-thread $_own
    eval "monitor rewind-to-hook %lu", $_running
    _forget-machine
  end
  if $tick == $_before
    echo This thread has called no hook. Select another, or use `rewind CYCLE`.\n
  else
    while !$run_is_over && $_thread == $_own && (unsigned long)$pc < $_student_code
      with suppress-cli-notifications on -- stepi
    end
    with suppress-cli-notifications on -- step
  end
end

define rewind
  dont-repeat
  if $argc == 0
    _rewind-to-hook
  else
    _rewind-to-tick $arg0
  end
  printf "Thread %d, at cycle %lu.\n", $_thread, $tick
  frame
end
document rewind
Goes back in the run. Breakpoints stay.
rewind        to the first line of the hook that this thread called last
rewind CYCLE  to that cycle; 0 is the start
end

define run
  dont-repeat
  _rewind-to-tick 0
  continue
end
document run
Runs the test again from its start.
end
