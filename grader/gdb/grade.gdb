# Graded runs, each on a new machine. Starting GDB costs as much as a short test, so it stays for
# the next run. It never reads a submission's own symbols.
source setup.gdb
source explain.gdb
while 1
  connect-machine

  # Runs until the judge has its finding: the test's proper end, or the first broken rule.
  continue

  # The bridge has written $failed, $where, $thread and $cpu.
  source outcome.gdb
  if $failed
    explain-failure
  end
  echo the run is explained\n
  disconnect
end
