# What the Picos share. A board.mk sets CPU, CHIP, the CHIP_FOLDER that has its chip.h, and its own
# BOARD_SOURCES, and then includes this. Its rules.mk includes emulator.mk.
STORE := flash
DEFAULT_PARTS ?= $(ALL_PARTS)
BOARD_SOURCES += $(addprefix boards/rp/,clocks.c console.c gpio.c radio.c start.c store.c uart.c \
	usb.c usb_control.c usb_descriptors.c usb_port.c usb_serial.c)
PIN_SOURCES := boards/rp/pinout.c boards/rp/noise.c boards/cortex-m/systick.c \
	boards/cortex-m/microseconds.c
GADGET_SOURCES := $(addprefix boards/rp/,gadgets.c analog.c waves.c)
include boards/rp/flags.mk
# QEMU has neither chip. Our emulator takes the same arguments; emulator.mk puts it beside the image.
QEMU := node ./emulator/main.mjs -M $(CHIP) -serial chardev:console
EMULATOR := node
include boards/cortex-m/cortex-m.mk
