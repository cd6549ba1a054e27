/*
 * The store's flash, a W25Q16 or its like, which also holds this program. While it takes a command
 * it cannot be read, so that is given from RAM with interrupts off: typically for 150 ms in an
 * erase.
 */
#include "boards/board.h"
#include "boards/pico/rp2040.h"
#include "boards/pico/usb.h"

#include <string.h>

#define XIP_BASE  0x10000000U
#define XIP_FLUSH 0x14000004U /* empties the cache; a read waits for that */

#define SSI_CTRLR0 0x18000000U
#define SSI_SSIENR 0x18000008U
#define SSI_SR     0x18000028U
#define SSI_DR     0x18000060U

#define CTRLR0_EXCHANGE_BYTES (7U << 16)
#define SR_RECEIVED           (1U << 3)

/* The SSI would let go of the chip between bytes, so we drive its select pin ourselves. */
#define QSPI_SS_CTRL 0x4001800CU
enum select { SELECT_BY_SSI = 0 << 8, SELECTED = 2 << 8, DESELECTED = 3 << 8 };

enum { PROGRAM = 0x02, READ_STATUS = 0x05, WRITE_ENABLE = 0x06, ERASE_64K = 0xD8 };
enum { READ_ID = 0x4B, READ_JEDEC_ID = 0x9F };
enum { STATUS_BUSY = 1, DATA_AT = 4, ID_AT = 5, CAPACITY_AT = 3, PAGE_SIZE = 256, CACHE_LINE = 8 };

/* Users' programs are here, so this place can never change. memory.ld keeps the image below it. */
enum { STORE_OFFSET = 1024 * 1024, STORE_SIZE = 1024 * 1024, BLOCK_SIZE = 64 * 1024 };

/* These may call only each other and what is INLINE, and read no constant table. */
#define IN_RAM __attribute__((section(".ram_code"), noinline))

extern uint8_t ram_code_start[], ram_code_end[], ram_code_image[];

static bool store_fits;

/* A program command takes up to 3 ms however little it holds, so words are gathered into one. */
static struct {
    bool begun;
    unsigned offset;
    uint8_t command[DATA_AT + PAGE_SIZE];
} page;

IN_RAM static void set_select(enum select state)
{
    register_write(QSPI_SS_CTRL, state);
    spin_cycles(9); /* the chip needs 50 ns between commands */
}

IN_RAM static uint8_t exchange(uint8_t byte)
{
    register_write(SSI_DR, byte);
    while (!(register_read(SSI_SR) & SR_RECEIVED))
        continue;
    return (uint8_t)register_read(SSI_DR);
}

IN_RAM static void set_mode(uint32_t mode)
{
    register_write(SSI_SSIENR, 0);
    register_write(SSI_CTRLR0, mode);
    register_write(SSI_SSIENR, 1);
}

/* Replaces the bytes by the chip's answer, and returns once the flash can be read again. */
IN_RAM static void run_command(uint8_t *bytes, unsigned count, bool writes)
{
    uint32_t mapped = register_read(SSI_CTRLR0);
    set_mode(CTRLR0_EXCHANGE_BYTES);
    if (writes) {
        set_select(SELECTED);
        exchange(WRITE_ENABLE);
        set_select(DESELECTED);
    }
    set_select(SELECTED);
    for (unsigned i = 0; i < count; i++)
        bytes[i] = exchange(bytes[i]);
    set_select(DESELECTED);

    set_select(SELECTED);
    exchange(READ_STATUS);
    while (exchange(0) & STATUS_BUSY)
        continue;
    set_select(SELECT_BY_SSI);
    set_mode(mapped);
}

static void command(uint8_t *bytes, unsigned count, bool writes)
{
    __asm__ volatile("cpsid i" ::: "memory");
    run_command(bytes, count, writes);
    usb_skip_frame();
    __asm__ volatile("cpsie i" ::: "memory");
}

/* Fills in the first DATA_AT bytes. */
static void change(uint8_t operation, unsigned offset, uint8_t *bytes, unsigned count)
{
    uint32_t address = STORE_OFFSET + offset;
    bytes[0] = operation;
    bytes[1] = (uint8_t)(address >> 16);
    bytes[2] = (uint8_t)(address >> 8);
    bytes[3] = (uint8_t)address;
    command(bytes, count, true);
}

static const uint8_t *mapped_at(unsigned offset)
{
    return (const uint8_t *)(uintptr_t)(XIP_BASE + offset);
}

/* A chip ignores the address bits that it lacks, so on a small one the store would be our boot2. */
static bool has_room_for_store(void)
{
    enum { LEAST_POWER = 16 };
    uint8_t id[CAPACITY_AT + 1] = {READ_JEDEC_ID};
    command(id, sizeof id, false);
    unsigned power = id[CAPACITY_AT];
    if (power >= LEAST_POWER && power < 32)
        return 1U << power >= STORE_OFFSET + STORE_SIZE;
    /* Not every maker gives the size as a power of two. */
    return memcmp(mapped_at(0), mapped_at(STORE_OFFSET), PAGE_SIZE) != 0;
}

void flash_start(void)
{
    memcpy(ram_code_start, ram_code_image, (uintptr_t)ram_code_end - (uintptr_t)ram_code_start);
    store_fits = has_room_for_store();
}

void flash_read_id(uint8_t id[FLASH_ID_SIZE])
{
    uint8_t bytes[ID_AT + FLASH_ID_SIZE] = {READ_ID};
    command(bytes, sizeof bytes, false);
    memcpy(id, bytes + ID_AT, FLASH_ID_SIZE);
}

struct flash board_flash(void)
{
    return (struct flash){mapped_at(STORE_OFFSET), store_fits ? STORE_SIZE : 0, BLOCK_SIZE};
}

const char *board_flash_obstacle(void)
{
    return "This board has less than 2 MiB of flash";
}

void board_flash_erase(unsigned offset)
{
    uint8_t bytes[DATA_AT];
    /* What the kernel has just said, to keep the host waiting, must not wait for the erase. */
    usb_serial_drain();
    change(ERASE_64K, offset, bytes, sizeof bytes);
    register_write(XIP_FLUSH, 1);
    register_read(XIP_FLUSH);
}

void board_flash_flush(void)
{
    if (!page.begun)
        return;
    page.begun = false;
    change(PROGRAM, page.offset, page.command, sizeof page.command);
    /* A store only drops that line from the cache. A flush would drop our own code too. */
    for (unsigned at = 0; at < PAGE_SIZE; at += CACHE_LINE)
        register_write(XIP_BASE + STORE_OFFSET + page.offset + at, 0);
    __asm__ volatile("" ::: "memory");
}

void board_flash_write(unsigned offset, uint32_t word)
{
    unsigned start = offset - offset % PAGE_SIZE;
    if (start != page.offset)
        board_flash_flush();
    if (!page.begun) {
        page.begun = true;
        page.offset = start;
        memset(page.command, 0xFF, sizeof page.command); /* which changes no cell */
    }
    memcpy(page.command + DATA_AT + offset % PAGE_SIZE, &word, sizeof word);
}
