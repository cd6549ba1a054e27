#include "kernel/store/folder/stick.h"

#include "kernel/crc.h"
#include "kernel/store/folder/directory.h"

#include <string.h>

/* In the root. The number is the version of its format, which is `struct boots`. */
static const char boots_file[] = ".tapedeck-boots-1";

enum { BOOTS_KEPT = 63 };

/* Earlier boots stay, since the stick may go back to a machine that is still running. */
struct boots {
    char magic[8];
    uint64_t numbers[BOOTS_KEPT]; /* the latest first; 0 for none */
};

_Static_assert(sizeof(struct boots) == SECTOR, "it is rewritten in place, in one step");

static const struct boots no_boots = {.magic = {'t', 'a', 'p', 'e', 'd', 'e', 'c', 'k'}};

static struct {
    uint32_t signature;
    uint64_t number; /* 0 until it is on the stick */
    bool chosen;     /* the board's disk is the one that we found to be ours */
    bool drops_writes;
    unsigned returns;
    const char *trouble;
} ours;

/* A board with one fixed disk needs none of these. */

__attribute__((weak)) bool board_disk_has_stayed(void)
{
    return true;
}

__attribute__((weak)) unsigned board_disk_count(void)
{
    return 1;
}

__attribute__((weak)) void board_disk_choose(unsigned index)
{
    (void)index;
}

__attribute__((weak)) void board_disk_claim(void)
{
}

/* A damaged entry may point at another file's cluster, so the magic word must be there too. */
static bool read_boots(struct volume *volume, const struct entry *entry, struct boots *boots)
{
    if (entry->slot.size != sizeof *boots ||
        !volume_chain_fits(volume, entry->cluster, sizeof *boots))
        return false;
    volume_read_chain(volume, entry->cluster, (uint8_t *)boots, sizeof *boots);
    return memcmp(boots->magic, no_boots.magic, sizeof boots->magic) == 0;
}

static bool has_number(const struct boots *boots, uint64_t number)
{
    for (unsigned i = 0; i < BOOTS_KEPT; i++)
        if (boots->numbers[i] == number)
            return true;
    return false;
}

/* Returns the number that it has put first. */
static uint64_t add_boot(struct boots *boots)
{
    struct date now = board_date();
    uint64_t number = (uint64_t)crc32_add(0, &now, offsetof(struct date, second) + 1) << 32;
    number |= board_noise();
    while (number == 0 || has_number(boots, number))
        number++;
    memmove(boots->numbers + 1, boots->numbers, (BOOTS_KEPT - 1) * sizeof number);
    return boots->numbers[0] = number;
}

/* The number alone will not do: partitioning or formatting leaves most of the old volume there. */
static bool opens_as_ours(struct volume *volume)
{
    struct entry entry;
    struct boots boots;
    if (!volume_open(volume) || volume->signature != ours.signature)
        return false;
    return !stick_is_marked() ||
           (directory_find(directory_root(volume), boots_file, &entry) &&
            read_boots(volume, &entry, &boots) && has_number(&boots, ours.number));
}

static void leave_number(struct volume *volume, bool may_add_file)
{
    struct entry entry;
    struct boots boots = no_boots;
    bool exists = directory_find(directory_root(volume), boots_file, &entry);
    if (board_disk_is_read_only() || !(exists ? read_boots(volume, &entry, &boots) : may_add_file))
        return;
    uint64_t number = add_boot(&boots);
    if (exists)
        volume_write(volume, volume_offset(volume, entry.cluster), &boots, sizeof boots);
    bool written = exists || directory_add_file(directory_root(volume), boots_file, HIDDEN,
                                                (const uint8_t *)&boots, sizeof boots);
    if (volume_sync(volume) && written)
        ours.number = number;
    /* A worn card may take a write and drop it. Its programs can still be read. */
    ours.drops_writes = stick_is_marked() && !opens_as_ours(volume) && !volume->failed;
    if (ours.drops_writes)
        ours.number = 0;
}

bool stick_drops_writes(void)
{
    return ours.drops_writes;
}

bool stick_is_marked(void)
{
    return ours.number != 0;
}

void stick_mark(struct volume *volume)
{
    if (!stick_is_marked())
        leave_number(volume, true);
}

bool stick_adopt(struct volume *volume)
{
    memset(&ours, 0, sizeof ours);
    board_disk_claim();
    if (!volume_open(volume))
        return false;
    ours.signature = volume->signature;
    ours.chosen = true;
    /* A system that has it mounted would not know of a new cluster, and nobody has been warned. */
    leave_number(volume, !volume_is_in_use(volume));
    return true;
}

static bool find_again(struct volume *volume)
{
    unsigned found = 0;
    unsigned place = 0;
    for (unsigned i = board_disk_count(); i > 0; i--) {
        board_disk_choose(i - 1);
        if (opens_as_ours(volume)) {
            found++;
            place = i - 1;
        } else if (!volume->failed && volume->signature == ours.signature) {
            ours.trouble = "this does not look like the boot stick";
        }
    }
    if (found > 1)
        ours.trouble = "the boot stick and a copy are both plugged in";
    if (found != 1)
        return false;
    board_disk_choose(place);
    ours.returns++;
    board_disk_claim();
    return opens_as_ours(volume);
}

bool stick_open(struct volume *volume)
{
    static const char gone[] = "the stick has failed, or was pulled out";
    ours.trouble = gone;
    bool stayed = ours.chosen && board_disk_has_stayed();
    if (stayed)
        board_disk_claim();
    bool is_open = stayed && opens_as_ours(volume);
    if (!is_open && stick_is_marked())
        is_open = ours.chosen = find_again(volume);
    else if (!stayed)
        ours.trouble = "the stick was pulled out unmarked; boot from it again";
    if (is_open)
        ours.trouble = gone;
    volume->failed = !is_open;
    return is_open;
}

const char *stick_trouble(void)
{
    return ours.trouble;
}

unsigned stick_returns(void)
{
    return ours.returns;
}
