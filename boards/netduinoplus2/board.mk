CPU := cortex-m4
QEMU := qemu-system-arm -M netduinoplus2 -serial null -serial chardev:console
OPENOCD := -f interface/stlink.cfg -f target/stm32f4x.cfg
include boards/stm32/stm32.mk
