CPU := cortex-m3
STORE := flash
BOARD_SOURCES := boards/stm32/f1_flash.c
PIN_SOURCES := boards/stm32vldiscovery/pinout.c
QEMU := qemu-system-arm -M stm32vldiscovery -serial chardev:console
OPENOCD := -f boards/stm32vldiscovery/openocd.cfg
# The image must end where the store begins, at 64 KiB, so nothing new joins it unasked.
DEFAULT_LANGS := 8track 3c stape tapes 8lang
DEFAULT_PARTS := debugger link ymodem help flash pins editor
DEFAULT_EXAMPLES := alphabet.8trk alphabet.tapes blink.3c blink.8 blink.8trk blink.stape \
	blink.tapes bottles.8trk button.3c countdown.8trk echo.8 even.8 factorial.3c factorials.stape \
	fountain.8 greet.3c greet.stape greet.tapes hello.3c hello.8 hello.8trk hello.stape \
	hello.tapes primes.tapes root-of-two.3c square.stape
FLASH_BUDGET := 65536
POOL_BUDGET := 5120
BARE_BUDGET := 32768
include boards/stm32/stm32.mk
BOARD_CFLAGS += -DPOOL_BINS=8
