/* The whole porting interface: what a board gives the kernel, and what it may call in return. */
#pragma once

#include "interp/message.h"
#include "interp/pool.h"

/* A program that lies whole in memory or in memory-mapped flash. */
struct file {
    const char *name;
    const uint8_t *bytes;
    unsigned size;
};

/* Every board provides these. It sets up its hardware and then calls kernel_start. */

extern const char board_name[];
/* The RAM that nothing else uses. */
struct memory board_pool(void);
/* Waits for the transmitter, and translates nothing. */
void board_serial_write(uint8_t byte);
/* Lets the receive interrupt run again, after kernel_input_room had returned 0. */
void board_serial_resume(void);
/* Counts in steps of at most 10, and wraps. Called whenever input is looked for, so it may poll. */
unsigned board_milliseconds(void);
/* Sleeps until the next interrupt, unless kernel_input_arrived says otherwise. */
void board_sleep(void);
_Noreturn void board_reboot(void);

/* A board without a screen or a boot loader does nothing here, or returns NULL. */

/* Takes the console's UTF-8 text, with its ANSI escapes. */
void board_screen_write(uint8_t byte);
/* Programs from the boot loader, up to one with a NULL name. */
const struct file *board_programs(void);
/* The program that the boot loader asked to start. */
const char *board_boot_program(void);

struct console_size {
    uint8_t columns, rows;
};

/* Optional: the size of the board's own screen, or NULL. */
const struct console_size *board_screen(void);
/* Optional: the same if the board's own keyboard was typed on last, or else NULL. */
const struct console_size *board_screen_in_use(void);

/* Optional: why the board's LED cannot be lit, or NULL. The banner and `led` say it. */
const char *board_led_obstacle(void);

/*
 * Optional: some bits that differ between boots, and between machines that start together. They
 * seed `random`, and need not be evenly spread.
 */
uint32_t board_noise(void);

/* Optional: one more command for the shell, as kernel/command.h describes it. */
struct command;
extern const struct command board_command __attribute__((weak));

/* Only a board whose board.mk says STORE := flash provides these. Offsets are from `bytes`. */

struct flash {
    const uint8_t *bytes;
    unsigned size, page_size;
};

/* With a size of 0, programs are kept in RAM. */
struct flash board_flash(void);
/* Sets a page to all ones. This may stall the CPU for 2 s, interrupts included. */
void board_flash_erase(unsigned offset);
/* Programs an aligned word that has been erased. 4 KiB of them may take up to 1 s. */
void board_flash_write(unsigned offset, uint32_t word);
/* Optional, for flash that is programmed in pages: until this, words may be held back. */
void board_flash_flush(void);
/* Optional: the start of a sentence on why the size is 0. */
const char *board_flash_obstacle(void);

/* Only a board whose board.mk says STORE := folder provides these, for a FAT partition. */

/* Each returns false if the disk has failed or gone. A sector is written whole or not at all. */
bool board_disk_read(uint64_t offset, void *bytes, unsigned size);
bool board_disk_write(uint64_t offset, const void *bytes, unsigned size);
/* Until this, writes may reach the disk in any order. */
bool board_disk_flush(void);
bool board_disk_is_read_only(void);

/* Optional, where disks can be swapped. The calls above go to the chosen one: at first, the boot
 * disk. Once that has been away they fail, even if it is back. */

bool board_disk_has_stayed(void);
/* Looks for new media, and counts the partitions, and the disks that have none. */
unsigned board_disk_count(void);
void board_disk_choose(unsigned index);
/* Stops any other driver that has the chosen disk, whose cache would undo our writes. */
void board_disk_claim(void);

struct date {
    uint16_t year; /* 0 if unknown */
    uint8_t month, day, hour, minute, second;
};

struct date board_date(void);

/* Only a board whose board.mk lists PIN_SOURCES provides these. A pin's number is the chip's own.
 */

enum pin_mode { PIN_INPUT, PIN_PULLED_UP, PIN_LOW, PIN_HIGH };
enum { PIN_ABSENT = 0xFF };

struct pinout {
    const char *summary;     /* a HELP_MESSAGE, for `help pins` */
    const char *prefix;      /* that may stand before a number, in lower case */
    const uint8_t *numbered; /* by the numbers that are printed on the board */
    uint8_t count;
    uint8_t led;
    uint8_t led_cathode;  /* PIN_ABSENT, unless the LED needs one of the numbered pins to be low */
    bool pressed_is_high; /* the board pulls its buttons down */
    struct {
        const char *name;
        uint8_t pin;
    } buttons[2];
    bool buttons_are_fitted; /* so a numbered pin that has one must never be driven high */
};

const struct pinout *board_pinout(void);
/* Names what needs the pin, such as "the console", or returns NULL. */
const char *board_pin_user(unsigned pin);
/* A pin takes its level before it becomes an output. */
void board_set_pin(unsigned pin, enum pin_mode mode);
bool board_read_pin(unsigned pin);
/* While it is lent, the LED gives none of its usual signals. */
void board_lend_led(bool lent);
/* Wraps. Optional for a board with no pins, which can otherwise wait only for whole ticks. */
unsigned board_microseconds(void);

/* Only a board whose board.mk lists GADGET_SOURCES provides these, for the part `gadgets`. */

enum gadget { GADGET_DISPLAY, GADGET_WAVES, GADGET_ANALOG, GADGET_THERMOMETER };

struct gadget_pins {
    const char *summary;   /* a HELP_MESSAGE, for `help pins` */
    const uint8_t *analog; /* those that are also called a0, a1 and so on */
    uint8_t analog_count;
    uint8_t speaker; /* or PIN_ABSENT */
};

const struct gadget_pins *board_gadget_pins(void);
/* Always gives the same answer. An emulator may lack what the chip has. */
bool board_has(enum gadget gadget);

/*
 * Each returns NULL, or else changes nothing and returns a MESSAGE that says why not, and which
 * pins can. A %s in it stands for the pin's name. Each gives up on a device that is silent.
 */

/* From 1 to 20,000 Hz. It takes the place of any wave that the pin had. */
const struct message *board_tone(unsigned pin, unsigned hertz);
/* From 1 to 99 percent, at 200 Hz or more. Likewise. */
const struct message *board_pwm(unsigned pin, unsigned percent);
/* From 0 to 1023 of the supply. Leaves the pin an input, with no pull-up and no wave. */
const struct message *board_analog(unsigned pin, int32_t *level);
const struct message *board_temperature(int32_t *celsius);

/* Ends the pin's wave, if it has one. board_set_pin always follows. */
void board_end_wave(unsigned pin);
/*
 * Takes 25 brightnesses from 0 to 9, by rows, and copies them. While any is lit, the display has
 * its pins, and the LED is one of its pixels. When none is, they are left as after a reset.
 */
void board_display(const uint8_t *pixels);
/* Whether the display needs that pin, once it is lit. */
bool board_display_needs(unsigned pin);

/* The kernel provides these. */

_Noreturn void kernel_start(void);
/* Call on an empty stack, with interrupts on. Reports the fault and gives a prompt. */
_Noreturn void kernel_fault(const char *kind, uintptr_t address);

/* For interrupt handlers. With no room, leave the byte in the UART and mask its interrupt. */
unsigned kernel_input_room(void);
void kernel_input(uint8_t byte);
/* Reports an overrun, or a byte that arrived damaged. */
void kernel_input_lost(void);
/* Whether there was input since the last call. Call with interrupts masked. */
bool kernel_input_arrived(void);
