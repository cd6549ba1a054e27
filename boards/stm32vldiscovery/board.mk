CPU := cortex-m3
STORE := flash
BOARD_SOURCES := boards/stm32/f1_flash.c
PIN_SOURCES := boards/stm32vldiscovery/pinout.c
QEMU := qemu-system-arm -M stm32vldiscovery -serial chardev:console
OPENOCD := -f boards/stm32vldiscovery/openocd.cfg
# The image must end where the store begins, at 64 KiB, so no new part, language or example joins it unasked.
DEFAULT_LANGS := 8track 3c stape tapes 8lang
DEFAULT_PARTS := debugger link ymodem help flash pins editor
FLASH_BUDGET := 65536
POOL_BUDGET := 5120
BARE_BUDGET := 32768
include boards/stm32/stm32.mk
BOARD_CFLAGS += -DPOOL_BINS=8
