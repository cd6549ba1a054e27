/*
 * Disks as bytes, starting with the one that the image was loaded from. The firmware's own FAT
 * driver is not used: it writes in an order of its choosing, and cannot replace a file in one step.
 */
#include "boards/uefi/uefi.h"

#include <string.h>

enum { LONGEST_PATH = 1024, LARGEST_BLOCK = 4096 };

static EFI_GUID image_protocol = EFI_LOADED_IMAGE_PROTOCOL_GUID;
static EFI_GUID path_protocol = EFI_DEVICE_PATH_PROTOCOL_GUID;
static EFI_GUID block_protocol = EFI_BLOCK_IO_PROTOCOL_GUID;
static EFI_GUID disk_protocol = EFI_DISK_IO_PROTOCOL_GUID;

struct partition {
    EFI_BLOCK_IO_PROTOCOL *blocks;
    EFI_DISK_IO_PROTOCOL *bytes;
};

static EFI_HANDLE our_image;
static EFI_HANDLE counted[MOST_HANDLES];
static struct {
    EFI_HANDLE handle; /* NULL once it has been away */
    uint32_t medium;
} chosen;

/* Keeps the firmware from removing a pulled stick's drivers, and its handles, until let_go. */
static void hold_still(void)
{
    firmware->BootServices->RaiseTPL(TPL_CALLBACK);
}

static void let_go(void)
{
    firmware->BootServices->RestoreTPL(TPL_APPLICATION);
}

static bool is_disk(EFI_HANDLE handle)
{
    EFI_HANDLE disks[MOST_HANDLES];
    for (unsigned i = firmware_handles(&disk_protocol, disks); i > 0; i--)
        if (disks[i - 1] == handle)
            return true;
    return false;
}

static EFI_DISK_IO_PROTOCOL *open_chosen(uint32_t how)
{
    void *bytes = NULL;
    EFI_STATUS status = firmware->BootServices->OpenProtocol(chosen.handle, &disk_protocol, &bytes,
                                                             our_image, NULL, how);
    return status == EFI_SUCCESS ? bytes : NULL;
}

static bool close_chosen(void)
{
    return firmware->BootServices->CloseProtocol(chosen.handle, &disk_protocol, our_image, NULL) ==
           EFI_SUCCESS;
}

static void choose(EFI_HANDLE handle)
{
    const EFI_BLOCK_IO_PROTOCOL *blocks =
        is_disk(handle) ? firmware_protocol(handle, &block_protocol) : NULL;
    chosen.handle = blocks ? handle : NULL;
    if (blocks) {
        chosen.medium = blocks->Media->MediaId;
        open_chosen(EFI_OPEN_PROTOCOL_GET_PROTOCOL);
    }
}

/*
 * Another stick can get the same handle, and another card the same number. But the firmware forgets
 * that we had the disk open when it goes, so closing it shows whether it has.
 */
static bool take_hold(struct partition *partition)
{
    hold_still();
    *partition = (struct partition){0};
    if (is_disk(chosen.handle) && close_chosen())
        *partition = (struct partition){firmware_protocol(chosen.handle, &block_protocol),
                                        open_chosen(EFI_OPEN_PROTOCOL_GET_PROTOCOL)};
    if (!partition->blocks || !partition->bytes ||
        partition->blocks->Media->MediaId != chosen.medium)
        chosen.handle = NULL;
    return chosen.handle != NULL;
}

void disk_start(EFI_HANDLE image)
{
    const EFI_LOADED_IMAGE_PROTOCOL *loaded = firmware_protocol(image, &image_protocol);
    our_image = image;
    hold_still();
    choose(loaded ? loaded->DeviceHandle : NULL);
    let_go();
}

/* Without its end. */
static size_t path_size(const EFI_DEVICE_PATH *node)
{
    size_t size = 0;
    for (; node && !IsDevicePathEnd(node) && size < LONGEST_PATH; node = NextDevicePathNode(node))
        size += (size_t)DevicePathNodeLength(node);
    return size;
}

static bool is_partition_of(EFI_HANDLE part, EFI_HANDLE whole)
{
    const EFI_DEVICE_PATH *longer = firmware_protocol(part, &path_protocol);
    const EFI_DEVICE_PATH *shorter = firmware_protocol(whole, &path_protocol);
    size_t size = path_size(shorter);
    return size > 0 && size < path_size(longer) && memcmp(shorter, longer, size) == 0;
}

/* A card reader notices a change only when it is read as a whole disk. */
static void notice_medium(EFI_HANDLE drive)
{
    static _Alignas(PAGE_BYTES) uint8_t block[LARGEST_BLOCK];
    EFI_BLOCK_IO_PROTOCOL *blocks = firmware_protocol(drive, &block_protocol);
    const EFI_BLOCK_IO_MEDIA *media = blocks->Media;
    /* The firmware may have found the partitions before it gave the new medium its last number. */
    if (media->BlockSize <= sizeof block &&
        blocks->ReadBlocks(blocks, media->MediaId, 0, media->BlockSize, block) == EFI_MEDIA_CHANGED)
        firmware->BootServices->ReinstallProtocolInterface(drive, &block_protocol, blocks, blocks);
}

/* In every removable drive, or only in the one that has that disk. */
static void notice_media(EFI_HANDLE only)
{
    EFI_HANDLE drives[MOST_HANDLES];
    unsigned count = 0;
    /* They are picked out first, since a change takes partitions' handles away. */
    for (unsigned i = 0, all = firmware_handles(&block_protocol, drives); i < all; i++) {
        const EFI_BLOCK_IO_PROTOCOL *blocks = firmware_protocol(drives[i], &block_protocol);
        if (blocks && blocks->Media->RemovableMedia && !blocks->Media->LogicalPartition &&
            (!only || only == drives[i] || is_partition_of(only, drives[i])))
            drives[count++] = drives[i];
    }
    for (unsigned i = 0; i < count; i++)
        notice_medium(drives[i]);
}

bool board_disk_has_stayed(void)
{
    struct partition partition;
    if (take_hold(&partition))
        notice_media(chosen.handle);
    let_go();
    bool stayed = take_hold(&partition);
    let_go();
    return stayed;
}

/* A disk with partitions does not count, whatever an older format has left at its start. */
unsigned board_disk_count(void)
{
    EFI_HANDLE disks[MOST_HANDLES];
    unsigned count = 0;
    hold_still();
    notice_media(NULL);
    for (unsigned i = 0, all = firmware_handles(&disk_protocol, disks); i < all; i++) {
        bool is_divided = false;
        for (unsigned other = 0; other < all; other++)
            is_divided |= is_partition_of(disks[other], disks[i]);
        if (!is_divided)
            counted[count++] = disks[i];
    }
    let_go();
    return count;
}

void board_disk_choose(unsigned index)
{
    hold_still();
    choose(counted[index]);
    let_go();
}

/* To open it exclusively stops the FAT driver. To keep it so would hold on to a pulled stick. */
void board_disk_claim(void)
{
    struct partition partition;
    if (take_hold(&partition) && open_chosen(EFI_OPEN_PROTOCOL_EXCLUSIVE)) {
        close_chosen();
        open_chosen(EFI_OPEN_PROTOCOL_GET_PROTOCOL);
    }
    let_go();
}

bool board_disk_is_read_only(void)
{
    struct partition partition;
    bool read_only = take_hold(&partition) && partition.blocks->Media->ReadOnly;
    let_go();
    return read_only;
}

bool board_disk_read(uint64_t offset, void *bytes, unsigned size)
{
    struct partition partition;
    bool done = take_hold(&partition) &&
                partition.bytes->ReadDisk(partition.bytes, chosen.medium, offset, size, bytes) ==
                    EFI_SUCCESS;
    let_go();
    return done;
}

bool board_disk_write(uint64_t offset, const void *bytes, unsigned size)
{
    struct partition partition;
    bool done =
        take_hold(&partition) && partition.bytes->WriteDisk(partition.bytes, chosen.medium, offset,
                                                            size, (void *)bytes) == EFI_SUCCESS;
    let_go();
    return done;
}

bool board_disk_flush(void)
{
    struct partition partition;
    EFI_STATUS status =
        take_hold(&partition) ? partition.blocks->FlushBlocks(partition.blocks) : EFI_NO_MEDIA;
    let_go();
    return status == EFI_SUCCESS || status == EFI_UNSUPPORTED;
}
