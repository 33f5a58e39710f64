# Once for each GDB. Symbols come from a kernel that was built with the stubs, so nothing that a
# submission defines can change what the scripts read.
set confirm off
set pagination off
set width 0
set print inferior-events off
set print thread-events off
# The default of 2 seconds is too short on a busy host.
set remotetimeout 3600
set osabi none
# A call would run in the machine, and so change the run.
set may-call-functions off
# GDB opens a file again by its whole path, and may not be allowed through this folder's parents.
file /proc/self/cwd/symbols.elf

# While it has a target, GDB reads a file byte by byte. So all that each run needs is a command.
source layout.gdb
source schedule.gdb
source record.gdb

# Connects to the bridge and prepares the machine, before its first instruction.
define connect-machine
  target remote ./bridge
  # The run's seed and the test's [races] section, as $variables.
  source settings.gdb
  draw-schedule
  start-recording
end
