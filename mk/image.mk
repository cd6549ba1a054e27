# Builds, runs and flashes the image of one BOARD. The Makefile builds the host tools first.
include mk/common.mk
include boards/$(BOARD)/board.mk

PROGRAMS ?= programs
LANGS ?= $(ALL_LANGS)
AUTORUN ?=
OUT ?= $(BUILD)/$(BOARD)
KERNEL_SOURCES ?= $(filter-out kernel/store_%,$(sort $(wildcard kernel/*.c))) \
	kernel/store_$(STORE).c

ifneq ($(filter-out $(ALL_LANGS),$(LANGS))$(if $(LANGS),,none),)
$(error LANGS takes one or more of: $(ALL_LANGS))
endif
CHOSEN_LANGS := $(filter $(LANGS),$(ALL_LANGS))

IMAGE_CFLAGS := $(COMMON_CFLAGS) -Os -ffreestanding -Iboards/libc -fdata-sections \
	-fno-asynchronous-unwind-tables $(BOARD_CFLAGS)
SOURCES := $(BOARD_SOURCES) $(KERNEL_SOURCES) $(call interp_sources,$(CHOSEN_LANGS))
RULES := $(wildcard mk/*.mk boards/*/*.mk boards/*/*.ld)

.PHONY: image emulator flash gdb run-vga size stack
.DEFAULT_GOAL := image
image: $(PRODUCTS:%=$(OUT)/tapedeck.%) $(OUT)/qemu.args
	@:

# Written afresh each time but replaced only when it differs, so any change of programs, languages
# or autorun rebuilds the image and nothing else does.
$(OUT)/programs.c: FORCE
	@mkdir -p $(@D)
	@{ echo '/* $(CHOSEN_LANGS) */' && \
		$(BUILD)/host/embed '$(PROGRAMS)' '$(AUTORUN)' $(CHOSEN_LANGS); } > $@.$$$$ && \
		{ cmp -s $@.$$$$ $@ || cp $@.$$$$ $@; }; status=$$?; rm -f $@.$$$$; exit $$status

$(OUT)/packed_text.h: $(SOURCES) $(OUT)/programs.c $(BUILD)/host/pack_text
	@$(BUILD)/host/pack_text $(SOURCES) > $@

$(OUT)/string.o: boards/libc/string.c $(RULES) | setup-$(TOOLCHAIN)
	@mkdir -p $(@D)
	$(call say,CC)$(CROSS)gcc $(IMAGE_CFLAGS) -fno-tree-loop-distribute-patterns \
		-fcallgraph-info=su -c $< -o $@

# One compiler run sees the whole program. It also writes the call graph, for `make stack`.
# The compiler cannot read packed formats; the host builds check them.
$(OUT)/tapedeck.elf: $(SOURCES) $(OUT)/programs.c $(OUT)/packed_text.h $(OUT)/string.o \
		$(HEADERS) $(RULES)
	$(call say,LINK)$(CROSS)gcc $(IMAGE_CFLAGS) $(call language_flag,$(CHOSEN_LANGS)) \
		-I$(OUT) -DWITH_PACKED_TEXT -Wno-format \
		-flto -flto-partition=one -frandom-seed=tapedeck -fcallgraph-info=su -nostdlib \
		-ffile-prefix-map=$(OUT)=build -Wl,--gc-sections,--build-id=none $(BOARD_LDFLAGS) \
		$(SOURCES) $(OUT)/programs.c $(OUT)/string.o $(BOARD_LIBS) -o $@

$(OUT)/tapedeck.bin: $(OUT)/tapedeck.elf
	@$(CROSS)objcopy -O binary $< $@

$(OUT)/tapedeck.hex: $(OUT)/tapedeck.elf
	@$(CROSS)objcopy -O ihex $< $@

$(OUT)/qemu.args: $(RULES)
	@mkdir -p $(@D)
	@echo '$(QEMU)' > $@

emulator: setup-$(EMULATOR)

# `program` erases only the sectors that the image covers, so stored programs survive.
flash: image | setup-flash
	$(if $(OPENOCD),,$(error $(BOARD) is not flashed; try make iso, or BOARD=microbit))
	openocd $(OPENOCD) -c 'program $(OUT)/tapedeck.elf verify reset exit'

gdb: image | setup-gdb emulator
	@tools/gdb.sh $(OUT)/tapedeck.elf $(QEMU)

run-vga: image | emulator setup-window
	$(QEMU) -nodefaults -chardev null,id=console -kernel $(OUT)/tapedeck.elf

size: image
	@tools/size.sh $(BOARD) $(OUT)/tapedeck.elf '$(CROSS)' '$(FLASH_BUDGET)' '$(POOL_BUDGET)'

stack: image | setup-python
	@/usr/bin/python3 tools/stack_depth.py $(BOARD) $(OUT) '$(CROSS)'
