/*
 * Stands in for firmware that keeps a log. It looks at each FAT volume that appears, and writes a
 * file to them all at a reset, through the firmware's own driver. It starts \TAPEDECK.EFI.
 */
#define GNU_EFI_USE_MS_ABI
#include <efi/efi.h>

enum { MOST_VOLUMES = 8, LARGEST_APPLICATION = 1 << 20 };

static EFI_GUID volume_protocol = EFI_SIMPLE_FILE_SYSTEM_PROTOCOL_GUID;
static EFI_GUID image_protocol = EFI_LOADED_IMAGE_PROTOCOL_GUID;
static EFI_BOOT_SERVICES *services;
static EFI_RESET_SYSTEM real_reset;

/* Firmware will not move an image that has no relocations. */
__asm__(".pushsection .reloc, \"a\"; .long 0x1000, 12, 0; .popsection");

static EFI_FILE *open_file(EFI_HANDLE device, CHAR16 *name, UINT64 mode)
{
    EFI_SIMPLE_FILE_SYSTEM_PROTOCOL *volume = NULL;
    EFI_FILE *root = NULL;
    EFI_FILE *file = NULL;
    services->HandleProtocol(device, &volume_protocol, (void **)&volume);
    if (volume->OpenVolume(volume, &root) == EFI_SUCCESS) {
        root->Open(root, &file, name, mode, 0);
        root->Close(root);
    }
    return file;
}

static void open_each_log(UINT64 mode)
{
    EFI_HANDLE devices[MOST_VOLUMES];
    UINTN size = sizeof devices;
    if (services->LocateHandle(ByProtocol, &volume_protocol, NULL, &size, devices) != EFI_SUCCESS)
        return;
    for (UINTN i = 0; i < size / sizeof *devices; i++) {
        EFI_FILE *log = open_file(devices[i], (CHAR16 *)u"LOG.TXT", mode);
        if (log) {
            log->Write(log, &(UINTN){5}, "reset");
            log->Close(log);
        }
    }
}

static EFIAPI void look(__attribute__((unused)) EFI_EVENT event,
                        __attribute__((unused)) void *context)
{
    open_each_log(EFI_FILE_MODE_READ);
}

static EFIAPI EFI_STATUS log_and_reset(EFI_RESET_TYPE type, EFI_STATUS status, UINTN size,
                                       CHAR16 *data)
{
    open_each_log(EFI_FILE_MODE_READ | EFI_FILE_MODE_WRITE | EFI_FILE_MODE_CREATE);
    return real_reset(type, status, size, data);
}

static EFI_LOADED_IMAGE_PROTOCOL *details_of(EFI_HANDLE image)
{
    EFI_LOADED_IMAGE_PROTOCOL *details = NULL;
    services->HandleProtocol(image, &image_protocol, (void **)&details);
    return details;
}

EFIAPI EFI_STATUS uefi_entry(EFI_HANDLE image, EFI_SYSTEM_TABLE *system)
{
    static UINT8 application[LARGEST_APPLICATION];
    services = system->BootServices;
    real_reset = system->RuntimeServices->ResetSystem;
    system->RuntimeServices->ResetSystem = log_and_reset;
    EFI_EVENT appeared = NULL;
    void *registration = NULL;
    services->CreateEvent(EVT_NOTIFY_SIGNAL, TPL_CALLBACK, look, NULL, &appeared);
    services->RegisterProtocolNotify(&volume_protocol, appeared, &registration);

    EFI_HANDLE device = details_of(image)->DeviceHandle;
    EFI_FILE *file = open_file(device, (CHAR16 *)u"TAPEDECK.EFI", EFI_FILE_MODE_READ);
    UINTN size = sizeof application;
    EFI_HANDLE started = NULL;
    if (!file)
        return EFI_NOT_FOUND;
    file->Read(file, &size, application);
    file->Close(file);
    services->LoadImage(FALSE, image, NULL, application, size, &started);
    details_of(started)->DeviceHandle = device;
    return services->StartImage(started, NULL, NULL);
}
