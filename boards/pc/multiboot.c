/* What a multiboot loader tells us: the memory, the modules and the command line. */
#include "boards/pc/pc.h"

#include <string.h>

#define LOADER_MAGIC 0x2BADB002U

enum { HAS_MEMORY = 1 << 0, HAS_COMMAND_LINE = 1 << 2, HAS_MODULES = 1 << 3 };
enum { MIB = 1 << 20, LARGEST_POOL = 48 * MIB, MOST_MODULES = 99, NAME_SIZE = 256 };

struct module {
    uint32_t start, end, string, reserved;
};

struct information {
    uint32_t flags;
    uint32_t lower_kib, upper_kib; /* upper memory runs from 1 MiB to the first hole */
    uint32_t boot_device, command_line;
    uint32_t module_count, modules;
};

extern uint8_t image_end[];

/* The loader's strings may lie where the pool will be, so they are copied. */
static char names[MOST_MODULES][NAME_SIZE];
static char boot_program[NAME_SIZE];
static struct file programs[MOST_MODULES + 1];
static uintptr_t pool_start, pool_end;

static const char *text_at(uint32_t address)
{
    return address != 0 ? (const char *)(uintptr_t)address : "";
}

static void copy_word(char *to, const char *word)
{
    unsigned length = 0;
    while (length < NAME_SIZE - 1 && (uint8_t)word[length] > ' ')
        length++;
    memcpy(to, word, length);
    to[length] = '\0';
}

/* QEMU passes the path and any arguments, GRUB only the arguments: the last word suits both. */
static void name_module(char *name, const char *string, unsigned number)
{
    for (const char *c = string; *c != '\0'; c++)
        if ((uint8_t)*c > ' ' && (c == string || c[-1] == ' ' || c[-1] == '/'))
            copy_word(name, c);
    if (*name == '\0') {
        const char digits[] = {(char)('0' + number / 10), (char)('0' + number % 10), '\0'};
        memcpy(name, "module", 6);
        memcpy(name + 6, digits + (number < 10), number < 10 ? 2 : 3);
    }
}

/* Keeps the larger of the two parts that a module leaves of the pool. */
static void avoid(const struct module *module)
{
    if (module->end <= pool_start || module->start >= pool_end)
        return;
    uintptr_t below = module->start > pool_start ? module->start - pool_start : 0;
    uintptr_t above = module->end < pool_end ? pool_end - module->end : 0;
    if (below > above)
        pool_end = module->start;
    else
        pool_start = pool_end - above;
}

const char *multiboot_read(uint32_t magic, const void *information)
{
    const struct information *info = information;
    pool_start = pool_end = (uintptr_t)image_end;
    if (magic != LOADER_MAGIC || !(info->flags & HAS_MEMORY))
        return "error: the boot loader reported no memory\r\n";
    uintptr_t ram_end = MIB + smaller(info->upper_kib, 1 << 21) * 1024;
    if (ram_end > pool_start)
        pool_end = ram_end;

    const char *line = text_at(info->flags & HAS_COMMAND_LINE ? info->command_line : 0);
    for (const char *c = line; strlen(c) > 4; c++)
        if ((c == line || c[-1] == ' ') && memcmp(c, "run=", 4) == 0)
            copy_word(boot_program, c + 4);

    const struct module *modules = (const struct module *)(uintptr_t)info->modules;
    unsigned count = info->flags & HAS_MODULES ? info->module_count : 0;
    for (unsigned i = 0; i < smaller(count, MOST_MODULES); i++) {
        name_module(names[i], text_at(modules[i].string), i + 1);
        programs[i] = (struct file){names[i], (const uint8_t *)text_at(modules[i].start),
                                    modules[i].end - modules[i].start};
        avoid(&modules[i]);
    }
    return count > MOST_MODULES ? "warning: only the first 99 modules are used\r\n" : NULL;
}

struct memory board_pool(void)
{
    return (struct memory){(uint8_t *)pool_start,
                           smaller((unsigned)(pool_end - pool_start), LARGEST_POOL)};
}

const struct file *board_programs(void)
{
    return programs;
}

const char *board_boot_program(void)
{
    return boot_program[0] != '\0' ? boot_program : NULL;
}
