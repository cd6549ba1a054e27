/* RAM for whoever is reading the serial line. That is only ever one of these at a time. */
#pragma once

#include "kernel/console/editor.h"
#include "kernel/link/frame.h"

extern union scratch {
    /* A command's words point into its text, until the command reads from the line again. */
    struct editor editor;
    /* A request's payload, which must outlast the requests that follow it. */
    uint8_t link_payload[FRAME_PAYLOAD];
} scratch;
