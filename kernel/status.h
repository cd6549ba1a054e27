/* Exit statuses, as in sysexits.h. The link carries them from the board to the command. */
#pragma once

enum status {
    STATUS_OK = 0,
    STATUS_USAGE = 64,
    STATUS_INVALID = 65,
    STATUS_NO_FILE = 66,
    STATUS_FAILED = 70,
    STATUS_NO_MEMORY = 71,
    STATUS_DEVICE = 74,
    STATUS_STEP_LIMIT = 124,
    STATUS_INTERRUPTED = 130,
};
