#include "boards/uefi/uefi.h"

EFI_SYSTEM_TABLE *firmware;

void *firmware_protocol(EFI_HANDLE handle, EFI_GUID *protocol)
{
    void *found = NULL;
    EFI_STATUS status = firmware->BootServices->HandleProtocol(handle, protocol, &found);
    return status == EFI_SUCCESS ? found : NULL;
}

unsigned firmware_handles(EFI_GUID *protocol, EFI_HANDLE handles[MOST_HANDLES])
{
    UINTN size = MOST_HANDLES * sizeof *handles;
    EFI_STATUS status =
        firmware->BootServices->LocateHandle(ByProtocol, protocol, NULL, &size, handles);
    return status == EFI_SUCCESS ? (unsigned)(size / sizeof *handles) : 0;
}

void *firmware_allocate(size_t size)
{
    EFI_PHYSICAL_ADDRESS address = 0;
    EFI_STATUS status = firmware->BootServices->AllocatePages(
        AllocateAnyPages, EfiLoaderData, (size + PAGE_BYTES - 1) / PAGE_BYTES, &address);
    return status == EFI_SUCCESS ? (void *)address : NULL;
}
