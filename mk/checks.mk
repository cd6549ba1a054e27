PYTHON := /usr/bin/python3
.PHONY: bench counting-image
counting-image: $(IMAGE_TOOLS)
	+@$(IMAGE) BOARD=netduinoplus2 OUT=$(BUILD)/counting PROGRAMS= KERNEL_SOURCES=tools/bench/image.c

bench: all counting-image | setup-python setup-qemu-arm setup-qemu-x86
	@BUILD=$(BUILD) $(PYTHON) tools/bench/bench.py $(BENCH_FLAGS) --peers '$(PEERS)' $(BENCH)
