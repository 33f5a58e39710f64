.PHONY: bench
bench: $(BUILD)/pagelab ## Measures speed and memory, as in docs/performance.md; CLASS_SIZE=10 is quicker
	@scripts/packages bench
	@PAGELAB_HOME="$(CURDIR)" scripts/bench "$(abspath $(BUILD))/pagelab"
