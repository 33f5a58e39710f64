# Runs a test's scripts from trigger to trigger, and has the commands that they use. See docs/checks.md.
# machine/script_program.c joins the scripts as program.gdb; machine/window.c fills the regions.
# {ARRAY}[0] is a copy of an array in memory, where a plain assignment would give a pointer to it.

define select-page
  set $id = $arg0, $_words = (long *)$_page_region + 16 * ($id & 0xffff)
  set $_about = {*$_words@5}[0], $page = $_about[0], $address = $_about[1], \
    $process = $_about[2], $writable = $_about[3], $pte = (unsigned long)$_about[4], \
    $tlb = (unsigned long *)$_words + 5, $name = (char *)($_words + 12)
end
document select-page
Makes $page, $name, $address, $process, $writable, $pte and $tlb those of another page.
select-page ID
end

define frame-of
  set $arg0 = $arg1 & 1 ? (long)(($arg1 & 0xffffffffff000) - $_first_frame) / 4096 : -1
end
document frame-of
Sets a variable to the frame that a PTE or TLB entry leads to, or to -1.
frame-of $VARIABLE ENTRY
end

define new-array
  set $arg0 = {*(long *)$_zero_region@($arg1)}[0]
end
document new-array
Makes a variable an array of up to 8192 numbers, all 0.
new-array $VARIABLE LENGTH
end

define _read-trigger
  set $cpu = $_trigger[1], $frame = $_trigger[3], $is_write = $_trigger[4], $result = $_trigger[5], \
    $step = $_trigger[6], $reference = $_trigger[7], $tick = $_trigger[8], $hook_began = $_trigger[9]
  select-page $_trigger[2]
end

define _handle-trigger
  eval "_at-trigger-%d", $_trigger[0]
  set $_went_well = 1
end

# `thread apply -c` goes on after an error, which is also how `reject` ends a script.
define run-checks
  set logging file checks.log
  set logging overwrite on
  set logging redirect on
  set logging enabled on
  monitor checks-begin
  set $_went_well = 0, $_turns = 0, $_place = 0
  thread apply 1 -q -c source program.gdb
  while $_went_well
    monitor next-trigger
    set $_trigger = {*(long *)$_trigger_region@10}[0], $_turns = 0
    maintenance flush register-cache
    maintenance flush dcache
    if $_trigger[0] < 0
      loop_break
    end
    set $_went_well = 0
    eval "thread apply %d -q -c _handle-trigger", $_trigger[1] + 1
  end
  set logging enabled off
  if $_went_well
    monitor checks-end
  else
    eval "monitor checks-broke %d %d", $_place, $_turns
  end
end
