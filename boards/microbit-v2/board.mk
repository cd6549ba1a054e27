# The chip is a Cortex-M4. Built for ARMv6-M, the same binary runs on QEMU's micro:bit v1.
CPU := cortex-m0
BOARD_SOURCES := boards/microbit-v2/chip.c
PIN_SOURCES := boards/microbit-v2/pinout.c boards/nrf/gpio.c boards/nrf/noise.c \
	boards/cortex-m/microseconds.c
GADGET_SOURCES := $(addprefix boards/microbit-v2/,gadgets.c sensors.c) \
	$(addprefix boards/nrf/,display.c peripherals.c sensors.c waves.c)
DEFAULT_PARTS ?= $(ALL_PARTS)
QEMU := qemu-system-arm -M microbit -global nrf51-soc.sram-size=131072 \
	-global nrf51-soc.flash-size=524288 -serial chardev:console
OPENOCD := -f interface/cmsis-dap.cfg -f target/nrf52.cfg
include boards/nrf/nrf.mk
