# What Cortex-M boards share. A board.mk sets CPU and then includes this.
CROSS := arm-none-eabi-
TOOLCHAIN := arm
EMULATOR := qemu-arm
BOARD_CFLAGS += -mcpu=$(CPU) -mthumb -mfloat-abi=soft
# With GCC 12 each line makes the Thumb code smaller, by about that many bytes.
BOARD_CFLAGS += -fno-expensive-optimizations # 370
BOARD_CFLAGS += -fno-move-loop-invariants -fno-tree-loop-im # 370
BOARD_CFLAGS += -fno-schedule-insns2 # 140
BOARD_CFLAGS += --param=uninlined-function-insns=0 # 120
BOARD_CFLAGS += -fno-caller-saves -fno-tree-tail-merge # 90
BOARD_CFLAGS += -fipa-pta # 50
BOARD_LDFLAGS += -Lboards/cortex-m -Lboards/$(BOARD) -Tboards/$(BOARD)/memory.ld
BOARD_LIBS := -lgcc
BOARD_SOURCES += $(addprefix boards/cortex-m/,entry.S start.c fault.c registers.c)
PRODUCTS := elf bin hex
