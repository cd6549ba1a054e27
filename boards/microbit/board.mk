CPU := cortex-m0
BOARD_SOURCES := $(addprefix boards/microbit/,chip.c ram.S)
PIN_SOURCES := boards/microbit/pinout.c boards/nrf/gpio.c boards/nrf/noise.c \
	boards/cortex-m/microseconds.c
GADGET_SOURCES := $(addprefix boards/microbit/,gadgets.c sensors.c) \
	$(addprefix boards/nrf/,display.c peripherals.c sensors.c waves.c)
DEFAULT_PARTS ?= $(ALL_PARTS)
QEMU := qemu-system-arm -M microbit -serial chardev:console
OPENOCD := -f interface/cmsis-dap.cfg -f target/nrf51.cfg
TINY_BUDGET := 18432
SOLO_BUDGET := 7168
include boards/nrf/nrf.mk
