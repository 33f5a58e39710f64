# Tells the bridge what to record. Address breakpoints lose hits when Bochs runs several CPUs, so
# the machine stops only at magic instructions and at watched writes, which lose none.
define start-recording
  # A magic instruction anywhere but in these two probes breaks the rule "integrity".
  eval "monitor kernel-probe %#lx", &probe_stop
  eval "monitor user-probe %#lx", &user_probe_stop

  # Every write to a PTE of a pageable page, by software or by an MMU setting A or D.
  eval "monitor watch %#lx %#lx", &watched_tables_start, &watched_tables_end
  eval "monitor pte-update %#lx", &entry_updated

  # Any write to the settings, code, constants or page tables of the provided kernel.
  eval "monitor watch %#lx %#lx", &watched_image_start, &watched_image_end
end
