CPU := cortex-m4
STORE := flash
DEFAULT_PARTS ?= $(ALL_PARTS)
BOARD_SOURCES := boards/stm32/f4.c boards/stm32/f4_flash.c
PIN_SOURCES := boards/netduinoplus2/pinout.c $(addprefix boards/stm32/,f4_gpio.c f4_adc.c f4_noise.c)
QEMU := qemu-system-arm -M netduinoplus2 -serial null -serial chardev:console
# Under reset, since older firmware may be asleep with its debug clock off.
OPENOCD := -f interface/stlink.cfg -f target/stm32f4x.cfg \
	-c 'reset_config srst_only srst_nogate connect_assert_srst'
include boards/stm32/stm32.mk
