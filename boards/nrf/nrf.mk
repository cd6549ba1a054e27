# What the nRF boards share. A board.mk sets CPU and its own BOARD_SOURCES, and then includes this.
STORE := flash
BOARD_SOURCES += boards/nrf/start.c boards/nrf/nvmc.c
# A folder written for 1.2 has no description, and counts on this for its drive.
ifeq ($(wildcard boards/$(BOARD)/description.txt),)
DRIVES := $(call described,drive,microbit)
DRIVE_TAKES := hex
endif
# The display's refresh needs more than the usual stack for handlers.
BOARD_LDFLAGS += $(if $(filter boards/nrf/display.c,$(SOURCES)),-Xlinker --defsym=HANDLER_STACK_SIZE=112)
include boards/cortex-m/cortex-m.mk
