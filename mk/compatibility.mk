# A board folder written for a release may name files of ours that have since been split.

# Takes some files, and the others that now go with any of them.
split_off = $(if $(filter $(1),$(BOARD_SOURCES)),$(filter-out $(BOARD_SOURCES),$(2)))

BOARD_SOURCES := $(BOARD_SOURCES) \
	$(call split_off,boards/microbit/chip.c,boards/nrf/nvmc.c boards/nrf/start.c) \
	$(call split_off,boards/pc/start.c,$(addprefix boards/pc/,paging.c clock.c terminal.c \
		screen.c framebuffer.c font.c interrupts.c apic.c)) \
	$(call split_off,boards/pc/serial.c boards/pc/keyboard.c,boards/pc/typing.c) \
	$(call split_off,boards/pico/usb_port.c,boards/pico/usb.c)

# A folder that chooses no parts may have no room for a newer one.
PARTS_OF_1_2 := debugger link ymodem help flash pins editor
