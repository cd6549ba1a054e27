/* A PS/2 keyboard with the US layout. Keys become the bytes that a serial terminal would send. */
#include "boards/pc/pc.h"

#include <string.h>

enum { DATA = 0x60, STATUS = 0x64, COMMAND = 0x64 };
enum { OUTPUT_FULL = 0x01, INPUT_FULL = 0x02, FROM_MOUSE = 0x20 };
enum { WRITE_CONFIGURATION = 0x60, IRQ_TRANSLATED_NO_MOUSE = 0x65 };

/* Scan code set 1, which the controller translates to. */
enum {
    ENTER = 0x1C,
    CONTROL = 0x1D,
    LEFT_SHIFT = 0x2A,
    SLASH = 0x35,
    RIGHT_SHIFT = 0x36,
    CAPS_LOCK = 0x3A,
    FIRST_ON_KEYPAD = 0x47,
    RELEASED = 0x80,
    EXTENDED = 0xE0,
    PAUSE = 0xE1, /* comes with two more bytes, which look like Ctrl and Num Lock */
};

static const char plain[] =
    "\0\0331234567890-=\b\tqwertyuiop[]\r\0asdfghjkl;'`\0\\zxcvbnm,./\0*\0 ";
static const char shifted[] =
    "\0\033!@#$%^&*()_+\b\tQWERTYUIOP{}\r\0ASDFGHJKL:\"~\0|ZXCVBNM<>?\0*\0 ";
static const char keypad[] = "789-456+1230.";
/* The cursor keys share the keypad's codes, with a prefix. */
static const char cursor_keys[sizeof keypad - 1][5] = {
    "\033[H", "\033[A", "", "", "\033[D", "", "\033[C", "", "\033[F", "\033[B", "", "", "\033[3~",
};

static struct {
    unsigned to_skip;
    bool extended, caps_lock, caps_down;
    bool shift[2], control[2];
} keys;

static void send(const char *bytes, size_t length)
{
    if (kernel_input_room() < length) {
        kernel_input_lost();
        /* Ctrl-C must get through, and the kernel makes room only once its buffer is quite full. */
        length = kernel_input_room();
    }
    for (size_t i = 0; i < length; i++)
        kernel_input((uint8_t)bytes[i]);
}

static void press(uint8_t code, bool extended)
{
    unsigned pad = code - (unsigned)FIRST_ON_KEYPAD;
    if (pad < COUNT(cursor_keys)) {
        send(extended ? cursor_keys[pad] : &keypad[pad], extended ? strlen(cursor_keys[pad]) : 1);
        return;
    }
    /* Of the other prefixed keys only the keypad's two type: the media keys share letters' codes.
     */
    if (extended && code != ENTER && code != SLASH)
        return;
    if (code >= sizeof plain || plain[code] == '\0')
        return;
    bool letter = plain[code] >= 'a' && plain[code] <= 'z';
    bool shift = (keys.shift[0] || keys.shift[1]) != (letter && keys.caps_lock);
    char c = (shift && !extended ? shifted : plain)[code];
    if (letter && (keys.control[0] || keys.control[1]))
        c &= 0x1F;
    send(&c, 1);
}

static void take_scan_code(uint8_t byte)
{
    if (byte == PAUSE || keys.to_skip > 0) {
        keys.to_skip = byte == PAUSE ? 2 : keys.to_skip - 1;
        return;
    }
    bool extended = keys.extended;
    bool down = !(byte & RELEASED);
    uint8_t code = byte & (RELEASED - 1);
    keys.extended = byte == EXTENDED;
    if (code == CONTROL) {
        keys.control[extended] = down;
    } else if (code == LEFT_SHIFT || code == RIGHT_SHIFT) {
        /* Some cursor keys come wrapped in prefixed shifts that nobody pressed. */
        if (!extended)
            keys.shift[code == RIGHT_SHIFT] = down;
    } else if (code == CAPS_LOCK && !extended) {
        keys.caps_lock ^= down && !keys.caps_down;
        keys.caps_down = down;
    } else if (down) {
        press(code, extended);
    }
}

void keyboard_interrupt(void)
{
    uint8_t status = port_read(STATUS);
    if (!(status & OUTPUT_FULL))
        return;
    uint8_t byte = port_read(DATA);
    if (!(status & FROM_MOUSE))
        take_scan_code(byte);
}

/* The waits are bounded, since a machine with no controller reads as all ones. */
static void write_when_ready(uint16_t port, uint8_t value)
{
    for (unsigned tries = 10000; tries > 0 && port_read(STATUS) & INPUT_FULL; tries--)
        continue;
    port_write(port, value);
}

bool keyboard_is_present(void)
{
    return port_read(STATUS) != 0xFF;
}

void keyboard_start(void)
{
    write_when_ready(COMMAND, WRITE_CONFIGURATION);
    write_when_ready(DATA, IRQ_TRANSLATED_NO_MOUSE);
    /* A byte left over would hold the interrupt line high, and no edge would ever come. */
    for (unsigned tries = 32; tries > 0 && port_read(STATUS) & OUTPUT_FULL; tries--)
        port_read(DATA);
}
