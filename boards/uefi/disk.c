/*
 * The partition that the image was loaded from, as bytes. The firmware's own FAT driver is not
 * used: it writes in an order of its choosing, and cannot replace a file in one step.
 */
#include "boards/uefi/uefi.h"

#include <string.h>

enum { LONGEST_PATH = 512 };

static EFI_GUID image_protocol = EFI_LOADED_IMAGE_PROTOCOL_GUID;
static EFI_GUID path_protocol = EFI_DEVICE_PATH_PROTOCOL_GUID;
static EFI_GUID block_protocol = EFI_BLOCK_IO_PROTOCOL_GUID;
static EFI_GUID disk_protocol = EFI_DISK_IO_PROTOCOL_GUID;

struct path {
    const uint8_t *bytes;
    unsigned size, last_node;
};

struct partition {
    EFI_BLOCK_IO_PROTOCOL *blocks;
    EFI_DISK_IO_PROTOCOL *bytes;
};

/* A handle goes when its stick is pulled, so ours is known by its device path. */
static uint8_t our_bytes[LONGEST_PATH];
static struct path ours;

static struct path path_of(EFI_HANDLE handle)
{
    const EFI_DEVICE_PATH *node = firmware_protocol(handle, &path_protocol);
    struct path path = {.bytes = (const uint8_t *)node};
    for (; node && !IsDevicePathEnd(node) && path.size < LONGEST_PATH;
         node = NextDevicePathNode(node)) {
        path.last_node = path.size;
        path.size += (unsigned)DevicePathNodeLength(node);
    }
    return path;
}

void disk_start(EFI_HANDLE image)
{
    const EFI_LOADED_IMAGE_PROTOCOL *loaded = firmware_protocol(image, &image_protocol);
    struct path path = path_of(loaded ? loaded->DeviceHandle : NULL);
    if (path.size > 0 && path.size <= LONGEST_PATH) {
        ours = path;
        ours.bytes = memcpy(our_bytes, path.bytes, path.size);
    }
}

static bool ends_alike(struct path path, unsigned size)
{
    return size > 0 && path.size >= size &&
           memcmp(path.bytes + path.size - size, ours.bytes + ours.size - size, size) == 0;
}

/* In another socket, only the last node is the same. It has the partition's signature and place. */
static EFI_HANDLE find_handle(void)
{
    const EFI_DEVICE_PATH *last = (const EFI_DEVICE_PATH *)(our_bytes + ours.last_node);
    bool is_partition = last->Type == MEDIA_DEVICE_PATH && last->SubType == MEDIA_HARDDRIVE_DP;
    EFI_HANDLE handles[MOST_HANDLES];
    EFI_HANDLE moved = NULL;
    for (unsigned i = firmware_handles(&disk_protocol, handles); i > 0; i--) {
        struct path path = path_of(handles[i - 1]);
        if (ends_alike(path, ours.size))
            return handles[i - 1];
        if (is_partition && ends_alike(path, ours.size - ours.last_node))
            moved = handles[i - 1];
    }
    return moved;
}

/* Keeps the firmware from removing a pulled stick's drivers, until let_go. */
static bool take_hold(struct partition *partition)
{
    firmware->BootServices->RaiseTPL(TPL_CALLBACK);
    EFI_HANDLE handle = find_handle();
    partition->blocks = handle ? firmware_protocol(handle, &block_protocol) : NULL;
    partition->bytes = handle ? firmware_protocol(handle, &disk_protocol) : NULL;
    return partition->blocks && partition->bytes;
}

static void let_go(void)
{
    firmware->BootServices->RestoreTPL(TPL_APPLICATION);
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
                partition.bytes->ReadDisk(partition.bytes, partition.blocks->Media->MediaId, offset,
                                          size, bytes) == EFI_SUCCESS;
    let_go();
    return done;
}

bool board_disk_write(uint64_t offset, const void *bytes, unsigned size)
{
    struct partition partition;
    bool done = take_hold(&partition) &&
                partition.bytes->WriteDisk(partition.bytes, partition.blocks->Media->MediaId,
                                           offset, size, (void *)bytes) == EFI_SUCCESS;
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

struct date board_date(void)
{
    EFI_TIME now;
    if (firmware->RuntimeServices->GetTime(&now, NULL) != EFI_SUCCESS)
        return (struct date){0};
    return (struct date){now.Year, now.Month, now.Day, now.Hour, now.Minute, now.Second};
}
