# What STM32 boards share. A board.mk sets CPU and then includes this. With STORE := flash, it
# also lists its flash driver in BOARD_SOURCES.
STORE ?= ram
BOARD_CFLAGS += -Iboards/$(BOARD)
BOARD_SOURCES += boards/$(BOARD)/chip.c boards/stm32/clock.c boards/stm32/serial.c
ifdef PIN_SOURCES
PIN_SOURCES += boards/cortex-m/systick.c boards/cortex-m/microseconds.c
endif
ifneq ($(filter boards/stm32/f1_flash.c boards/stm32/f4_flash.c,$(BOARD_SOURCES)),)
BOARD_SOURCES += boards/stm32/flash.c
endif
# An F1 has little flash. With GCC 12 these leave more for programs, at some cost in speed.
ifneq ($(filter boards/stm32/f1_flash.c,$(BOARD_SOURCES)),)
BOARD_CFLAGS += -fno-move-loop-invariants -fno-schedule-insns2 -fno-tree-vrp -fno-tree-fre \
	-fno-tree-loop-im -fno-if-conversion -fno-forward-propagate -fno-caller-saves \
	-fno-partial-inlining -fno-tree-slsr -fno-ssa-phiopt -fno-tree-reassoc -fno-code-hoisting \
	-fno-tree-pre
# GCC 14 needs these too, for the Discovery's image to fit.
GCC_MAJOR = $(firstword $(subst ., ,$(shell $(CROSS)gcc -dumpversion)))
LATE_CFLAGS = $(if $(filter-out 8 9 10 11 12,$(GCC_MAJOR)),\
	-fipa-pta -fno-jump-tables -fexpensive-optimizations -ftree-fre -fweb -fno-tree-scev-cprop)
endif
include boards/cortex-m/cortex-m.mk
