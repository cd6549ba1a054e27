# What the nRF boards share. A board.mk sets CPU and its own BOARD_SOURCES, and then includes this.
STORE := flash
BOARD_SOURCES += boards/nrf/start.c boards/nrf/nvmc.c
DRIVES := MICROBIT MICROBIT[0-9]
DRIVE_TAKES := hex
include boards/cortex-m/cortex-m.mk
