# Draws the schedule by which CPUs are held at the provided primitives (see kernel/race.h).
# Each limit of the test is scaled to between half and all of it, so seeds differ in pace too.

define start-clause
  if $clauses++ == 0
    printf "schedule: "
  else
    printf "; "
  end
end

define draw-schedule
  set var boot_config.race.seed = $seed
  set var boot_config.race.hold_percent = $hold_percent
  set var boot_config.race.hold_ticks = $hold_ticks * (64 + ($seed >> 8) % 65) / 128
  set var boot_config.race.answer_ticks = $answer_ticks * (64 + ($seed >> 24) % 65) / 128
  set var boot_config.race.disk_ticks = $disk_ticks * (64 + ($seed >> 40) % 65) / 128

  # One line for the report, with a clause for each kind of delay that the test has.
  set $clauses = 0

  if $hold_percent > 0
    start-clause
    printf "%u%% of race points hold for up to %u cycles", $hold_percent, boot_config.race.hold_ticks
  end
  if $answer_ticks > 0
    start-clause
    printf "shootdowns are answered after about %u cycles", boot_config.race.answer_ticks
  end
  if $disk_ticks > 0
    start-clause
    printf "transfers take up to %u cycles longer", boot_config.race.disk_ticks
  end
  if $clauses == 0 && $_isvoid($has_prompt)
    start-clause
    printf "the holds that are written in the test's steps"
  end
  if $clauses > 0
    printf "\n"
  end
end
