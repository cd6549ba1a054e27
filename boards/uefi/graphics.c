/* The PC's terminal draws in RAM, and the firmware copies that to a screen of any pixel format. */
#include "boards/pc/screen.h"
#include "boards/uefi/uefi.h"

enum { PIXEL_BYTES = sizeof(EFI_GRAPHICS_OUTPUT_BLT_PIXEL) };
enum { LEAST_WIDTH = VGA_COLUMNS * GLYPH_WIDTH, LEAST_HEIGHT = VGA_ROWS * GLYPH_HEIGHT };

static EFI_GUID graphics_protocol = EFI_GRAPHICS_OUTPUT_PROTOCOL_GUID;
static EFI_GRAPHICS_OUTPUT_PROTOCOL *graphics;
static struct framebuffer copy = {
    .pixel_bytes = PIXEL_BYTES,
    .red = {16, 8},
    .green = {8, 8},
    .blue = {0, 8},
};

static void present(unsigned x, unsigned y, unsigned width, unsigned height)
{
    graphics->Blt(graphics, (EFI_GRAPHICS_OUTPUT_BLT_PIXEL *)copy.pixels, EfiBltBufferToVideo, x, y,
                  x, y, width, height, copy.pitch);
}

/* The console's own is preferred, since it shows on every monitor. */
static void find_graphics(void)
{
    EFI_HANDLE cards[MOST_HANDLES];
    graphics = firmware_protocol(firmware->ConsoleOutHandle, &graphics_protocol);
    if (!graphics && firmware_handles(&graphics_protocol, cards) > 0)
        graphics = firmware_protocol(cards[0], &graphics_protocol);
}

static bool make_copy(unsigned width, unsigned height)
{
    copy.width = width;
    copy.height = height;
    copy.pitch = width * PIXEL_BYTES;
    copy.pixels = width >= GLYPH_WIDTH && height >= GLYPH_HEIGHT
                      ? firmware_allocate((size_t)copy.pitch * height)
                      : NULL;
    return copy.pixels != NULL;
}

const struct framebuffer *graphics_start(void)
{
    if (firmware->ConOut)
        firmware->ConOut->EnableCursor(firmware->ConOut, FALSE);
    find_graphics();
    const EFI_GRAPHICS_OUTPUT_MODE_INFORMATION *mode = graphics ? graphics->Mode->Info : NULL;
    if (mode && make_copy(mode->HorizontalResolution, mode->VerticalResolution))
        copy.present = present;
    else if (!make_copy(LEAST_WIDTH, LEAST_HEIGHT))
        return NULL;
    return &copy;
}
