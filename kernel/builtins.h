/* The shell's commands that every image has. */
#pragma once

#include "kernel/command.h"

extern const struct command ls_command, cat_command, run_command, paste_command, rm_command,
    mem_command, reboot_command;
/* Its address is NULL unless the board has a command of its own. */
extern const struct command board_command __attribute__((weak));
