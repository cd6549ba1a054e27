# The settings of an image that is only the program SOLO. They take the place of any others, but
# PARTS can keep the gadgets from a program with pins, or give it the panel.
SOLO_TOOL := $(BUILD)/host/solo $(call quoted,$(SOLO))
SOLO_NEEDS := $(shell $(SOLO_TOOL) needs)
ifeq ($(SOLO_NEEDS),)
$(error SOLO=$(SOLO) cannot be built)
endif

override LANGS := $(firstword $(SOLO_NEEDS))
OFFERED_PARTS := $(if $(filter undefined,$(origin PARTS)),gadgets,$(PARTS))
override PARTS := $(if $(filter pins,$(SOLO_NEEDS)),\
	pins $(filter panel $(filter gadgets,$(SOLO_NEEDS)),$(OFFERED_PARTS)))
INPUT_SOURCES := kernel/scratch.c \
	$(addprefix kernel/console/,echo.c editor.c input.c keys.c prompt.c terminal.c)
KERNEL_SOURCES = $(wildcard kernel/solo/*.c) kernel/console/output.c kernel/optional.c \
	$(if $(filter input panel,$(SOLO_NEEDS) $(PARTS)),$(INPUT_SOURCES),kernel/solo/without/input.c) \
	$(foreach part,pins gadgets panel,\
		$(if $(filter $(part),$(CHOSEN_PARTS)),$(wildcard kernel/$(part)/*.c),kernel/without/$(part).c))
QUICK ?= 0
INTERP_SOURCES = $(filter-out interp/source.c,$(CHOSEN_INTERP))
WRITE_PROGRAMS := $(SOLO_TOOL) source
CHECK_FIT = $(SOLO_TOOL) $(POOL_SIZE) > $@
# Packing would keep every message of the files, where the linker keeps only those that can be given.
TEXT_FLAGS = -include $(OUT)/solo_characters.h
TEXT_HEADER = $(OUT)/solo_characters.h
