/*
 * A small FAT volume with any layout, table and folders. The store must list only what can be
 * typed, and list what it says that it has done.
 */
#include "kernel/parts.h"
#include "kernel/store/programs.h"
#include "tests/fuzz/fuzz.h"
#include "tests/support/fake_disk.h"

enum { SECTOR = 512, SECTORS = 16, SLOT = 32, TABLE_BYTES = 24 };
enum { TABLE = SECTOR, ROOT = 2 * SECTOR, FOLDER = 3 * SECTOR };

static uint8_t disk[SECTORS * SECTOR];

/* The input changes a good volume, so that most of it stays good. */
static void make_volume(const uint8_t *data, size_t size)
{
    static const uint8_t layout[] = {[12] = SECTOR >> 8, 1, 1, 0, 1, 16, 0, SECTORS, 0, 0xF8, 1};
    static const uint8_t table[] = {0xF8, 0xFF, 0xFF, 0xFF, 0x0F};
    static const uint8_t folder[SLOT] = {'P', 'R', 'O', 'G', 'R',  'A',     'M',
                                         'S', ' ', ' ', ' ', 0x10, [26] = 2};
    memset(disk, 0, sizeof disk);
    memcpy(disk, layout, sizeof layout);
    memcpy(disk + TABLE, table, sizeof table);
    memcpy(disk + ROOT, folder, sizeof folder);
    for (size_t i = 0; i < size; i++) {
        size_t start = size % 8 == 0 ? 0 : size % 8 == 1 ? ROOT : FOLDER;
        disk[(i < TABLE_BYTES ? TABLE + i : start + i - TABLE_BYTES) % sizeof disk] ^= data[i];
    }
}

static bool is_listed(const char *name, unsigned size)
{
    struct file file;
    return programs_find(name, &file, &(struct sink){0}) == ORIGIN_STORE &&
           strcmp(file.name, name) == 0 && file.size == size;
}

static void save(const char *name, unsigned size)
{
    unsigned writes = fake_disks->writes;
    bool was_listed = is_listed(name, size);
    bool saved = programs_save(name, size, &(struct sink){0}) == STATUS_OK;
    require(is_listed(name, size) == (saved || was_listed));
    require(!saved || !store_is_lasting() || fake_disks->writes > writes);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct sink nowhere = {0};
    make_volume(data, size);
    fake_disks[0] = (struct fake_disk){.bytes = disk, .size = sizeof disk};
    fake_disk_boot_from(fake_disks);
    store_mount();
    lasting_open(&nowhere);

    char name[LONGEST_NAME + 1] = "";
    struct file file = {0};
    while (programs_after(file.name, &file) != ORIGIN_NONE) {
        require(name_check(file.name, &nowhere));
        memcpy(name, file.name, strlen(file.name) + 1);
    }
    save(name, 700);
    bool was_listed = is_listed(name, 700);
    if (programs_remove(name, &nowhere) != STATUS_OK)
        require(is_listed(name, 700) == was_listed);
    save("a-new-program.3c", 100);
    store_refresh(&nowhere);
    return 0;
}
