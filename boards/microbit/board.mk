CPU := cortex-m0
STORE := flash
BOARD_SOURCES := $(addprefix boards/microbit/,chip.c flash.c)
QEMU := qemu-system-arm -M microbit -serial chardev:console
OPENOCD := -f interface/cmsis-dap.cfg -f target/nrf51.cfg
FLASH_BUDGET := 38912
include boards/cortex-m/cortex-m.mk
