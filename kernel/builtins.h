/* The shell's commands that every image has. */
#pragma once

#include "kernel/command.h"

extern const struct command ls_command, cat_command, run_command, paste_command, rm_command,
    mem_command, reboot_command;
