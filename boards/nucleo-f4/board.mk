CPU := cortex-m4
STORE := flash
DEFAULT_PARTS ?= $(ALL_PARTS)
BOARD_SOURCES := boards/stm32/f4.c boards/stm32/f4_flash.c
PIN_SOURCES := boards/nucleo-f4/pinout.c $(addprefix boards/stm32/,f4_gpio.c f4_adc.c f4_noise.c)
GADGET_SOURCES := $(addprefix boards/nucleo-f4/,gadgets.c analog.c waves.c)
QEMU := qemu-system-arm -M netduinoplus2 -serial null -serial chardev:console
OPENOCD := -f board/st_nucleo_f4.cfg -c 'reset_config srst_nogate connect_assert_srst'
include boards/stm32/stm32.mk
