#include "tools/command/tty.h"

#include "interp/unicode.h"
#include "tools/command/process.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

static struct termios original, ours;
static bool changed, resumed;
static const char *farewell = "";

bool tty_has_screen(void)
{
    const char *terminal = getenv("TERM");
    return isatty(STDOUT_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0);
}

bool tty_has_a_person(void)
{
    int typed_ahead = 0;
    return tty_has_screen() && isatty(STDERR_FILENO) && tcgetpgrp(STDIN_FILENO) == getpgrp() &&
           ioctl(STDIN_FILENO, FIONREAD, &typed_ahead) == 0 && typed_ahead == 0;
}

void tty_measure(struct channel *channel)
{
    struct winsize size = {0};
    ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
    channel->columns = (uint8_t)smaller(size.ws_col, UINT8_MAX);
    channel->rows = (uint8_t)smaller(size.ws_row, UINT8_MAX);
}

void tty_become_stdin(void)
{
    if (isatty(STDIN_FILENO) || !isatty(STDOUT_FILENO))
        return;
    /* Stdout is the second choice, since it may be open only for writing. */
    int fd = open("/dev/tty", O_RDONLY);
    dup2(fd >= 0 ? fd : STDOUT_FILENO, STDIN_FILENO);
    if (fd >= 0)
        close(fd);
}

void tty_restore(void)
{
    /* There is nothing to be done about a terminal that has gone. */
    if (*farewell != '\0' && write(STDOUT_FILENO, farewell, strlen(farewell)) < 0)
        farewell = "";
    if (changed)
        tcsetattr(STDIN_FILENO, TCSANOW, &original);
}

void tty_give_back(void)
{
    tty_restore();
    changed = false;
}

unsigned tty_cook(uint8_t *keys, unsigned count)
{
    unsigned kept = 0;
    for (unsigned i = 0; i < count; i++) {
        if (keys[i] != original.c_cc[VERASE])
            keys[kept++] = keys[i];
        else
            while (kept > 0 && keys[kept - 1] != '\n' && utf8_is_continuation(keys[--kept]))
                continue;
    }
    for (unsigned i = 0; i < kept && original.c_lflag & ECHO; i++)
        if (keys[i] >= ' ' || keys[i] == '\n' || keys[i] == '\t')
            process_write(STDOUT_FILENO, &keys[i], 1, NULL);
    return kept;
}

void tty_set_farewell(const char *text)
{
    farewell = text;
}

static bool read_mode(void)
{
    if (!changed && tcgetattr(STDIN_FILENO, &original) != 0)
        return false;
    ours = original;
    changed = true;
    atexit(tty_restore);
    return true;
}

bool tty_take_keys(void)
{
    if (!read_mode())
        return false;
    ours.c_lflag &= ~(tcflag_t)(ICANON | ECHO | IEXTEN);
    ours.c_cc[VMIN] = 1;
    ours.c_cc[VTIME] = 0;
    tcsetattr(STDIN_FILENO, TCSANOW, &ours);
    process_defer_suspension();
    return true;
}

bool tty_make_raw(void)
{
    if (!read_mode())
        return false;
    cfmakeraw(&ours);
    tcsetattr(STDIN_FILENO, TCSANOW, &ours);
    return true;
}

void tty_suspend(void)
{
    tty_restore();
    /* After `bg`, taking the terminal back only asks us to stop again. */
    do {
        process_suspend();
        if (changed)
            tcsetattr(STDIN_FILENO, TCSANOW, &ours);
    } while (process_should_suspend() && !process_is_ending());
    resumed = true;
}

bool tty_take_resumption(void)
{
    bool was_resumed = resumed;
    resumed = false;
    return was_resumed;
}
