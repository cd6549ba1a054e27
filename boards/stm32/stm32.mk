# What STM32 boards share. A board.mk sets CPU and then includes this. With STORE := flash, it
# also lists its flash driver in BOARD_SOURCES.
STORE ?= ram
BOARD_CFLAGS += -Iboards/$(BOARD)
BOARD_SOURCES += boards/$(BOARD)/chip.c boards/stm32/clock.c boards/stm32/serial.c
BOARD_SOURCES += $(if $(filter boards/stm32/%_flash.c,$(BOARD_SOURCES)),boards/stm32/flash.c)
include boards/cortex-m/cortex-m.mk
