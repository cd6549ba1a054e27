CPU := cortex-m3
STORE := flash
BOARD_SOURCES := boards/stm32/f1_flash.c
PIN_SOURCES := boards/stm32vldiscovery/pinout.c
QEMU := qemu-system-arm -M stm32vldiscovery -serial chardev:console
OPENOCD := -f boards/stm32vldiscovery/openocd.cfg
POOL_BUDGET := 5120
BARE_BUDGET := 29696
include boards/stm32/stm32.mk
BOARD_CFLAGS += -DPOOL_BINS=8
