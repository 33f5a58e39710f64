FAULT_TESTS ?= first-fault,shootdown-evict,sort
HOST_FAULTS = scripts/host-faults $(BUILD)/pagelab '$(FAULT_TESTS)'

.PHONY: host-faults
host-faults: $(BUILD)/pagelab ## Grades the reference on a host that fails; needs root
	@$(HOST_FAULTS) disk $$(seq 200 100 3100)
	@$(HOST_FAULTS) ulimit -v $$(seq 60000 30000 450000)
	@$(HOST_FAULTS) ulimit -n $$(seq 6 2 32)
	@$(HOST_FAULTS) ulimit -f 16 64 256 1024 4096 16384
	@$(HOST_FAULTS) kill 56
