# Graded runs, each on a new machine. Starting GDB costs as much as a short test, so it stays for
# the next run. It never reads a submission's own symbols.
source setup.gdb
source explain.gdb

# The bridge has written $failed, $where, $thread, $cpu and $is_stuck.
define explain-outcome
  source outcome.gdb
  if $failed
    if $is_stuck
      explain-waits
    end
    explain-failure
  end
end

while 1
  connect-machine
  if $_has_checks
    if $_isvoid($_place)
      source inspect.gdb
      source checks.gdb
    end
    run-checks
    explain-outcome
  end

  # Runs until the judge has its finding: the test's proper end, or the first broken rule.
  continue
  explain-outcome
  echo the run is explained\n
  disconnect
end
