FAULT_TESTS ?= first-fault,shootdown-evict,sort
HOST_FAULTS = scripts/host-faults $(BUILD)/pagelab '$(FAULT_TESTS)'

.PHONY: host-faults
host-faults: $(BUILD)/pagelab ## Grades the reference on a host that fails; needs root
	@$(HOST_FAULTS) disk $$(seq 200 100 3100)
	@$(HOST_FAULTS) ulimit -v $$(seq 60000 30000 450000)
	@$(HOST_FAULTS) ulimit -n $$(seq 6 2 32)
	@$(HOST_FAULTS) ulimit -f 16 64 256 1024 4096 16384
	@$(HOST_FAULTS) kill 56

# This test has a run of the reference, a checked run and a script.
DAMAGE_TESTS ?= fifo-textbook

.PHONY: damage-sweep
damage-sweep: $(BUILD)/pagelab ## Damages each file of the cache and of --out in turn, and grades
	@scripts/damage-sweep $(BUILD)/pagelab '$(DAMAGE_TESTS)' out
	@scripts/damage-sweep $(BUILD)/pagelab '$(DAMAGE_TESTS)' cache
