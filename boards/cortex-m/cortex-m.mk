# What Cortex-M boards share. A board.mk sets CPU and then includes this.
CROSS := arm-none-eabi-
TOOLCHAIN := arm
EMULATOR := qemu-arm
BOARD_CFLAGS += -mcpu=$(CPU) -mthumb -mfloat-abi=soft
BOARD_LDFLAGS += -Lboards/cortex-m -Tboards/$(BOARD)/memory.ld
BOARD_LIBS := -lgcc
BOARD_SOURCES += $(addprefix boards/cortex-m/,entry.S start.c fault.c)
PRODUCTS := elf bin hex
