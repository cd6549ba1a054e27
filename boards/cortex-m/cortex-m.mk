# What Cortex-M boards share. A board.mk sets CPU and then includes this.
CROSS := arm-none-eabi-
TOOLCHAIN := arm
EMULATOR := qemu-arm
BOARD_CFLAGS += -mcpu=$(CPU) -mthumb -mfloat-abi=soft
# Passes that make Thumb code larger with GCC 12, and the bytes that each costs on a Cortex-M4.
BOARD_CFLAGS += -fno-expensive-optimizations # 370
BOARD_CFLAGS += -fno-move-loop-invariants -fno-tree-loop-im # 370
BOARD_CFLAGS += -fno-schedule-insns2 # 140
BOARD_CFLAGS += -fno-caller-saves -fno-tree-tail-merge # 90
BOARD_CFLAGS += --param=uninlined-function-insns=0 # 120
BOARD_CFLAGS += --param=jump-table-max-growth-ratio-for-size=140 # 150
BOARD_LDFLAGS += -Lboards/cortex-m -Tboards/$(BOARD)/memory.ld
BOARD_LIBS := -lgcc
BOARD_SOURCES += $(addprefix boards/cortex-m/,entry.S start.c fault.c registers.c)
PRODUCTS := elf bin hex
