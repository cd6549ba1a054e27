CPU := cortex-m0plus
STORE := flash
DEFAULT_PARTS ?= $(ALL_PARTS)
BOARD_SOURCES := $(addprefix boards/pico/,boot2.S bootsel.S chip.c clocks.c flash.c uart.c \
	usb.c usb_control.c usb_descriptors.c usb_port.c usb_serial.c)
PIN_SOURCES := boards/pico/pinout.c boards/cortex-m/systick.c boards/cortex-m/microseconds.c
BOARD_CFLAGS := -DLONGEST_PAYLOAD=2048
PRODUCTS := uf2
DRIVES := RPI-RP2
DRIVE_TAKES := uf2
# QEMU has no RP2040. Our emulator takes the same arguments; rules.mk puts it beside the image.
QEMU := node ./emulator/main.mjs -serial chardev:console
EMULATOR := node
include boards/cortex-m/cortex-m.mk
