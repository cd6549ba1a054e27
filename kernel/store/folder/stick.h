/*
 * The volume that the machine was started from, wherever it is plugged in now. Sticks that were
 * made from one image are alike in every byte, so each boot leaves a number of its own on its
 * stick.
 */
#pragma once

#include "kernel/store/folder/volume.h"

/* At boot. Returns false if the disk has no FAT volume. */
bool stick_adopt(struct volume *volume);
/* Opens the volume afresh. Unless the stick is surely ours, that counts as failed. */
bool stick_open(struct volume *volume);
/* Why the volume has failed, as part of a sentence. */
const char *stick_trouble(void);
/* How often it has come back. */
unsigned stick_returns(void);

/* Without this boot's number, it is known only for as long as it stays in. */
bool stick_is_marked(void);
/* Tries again to leave that number. It needs the volume open, and writes nothing if it is there. */
void stick_mark(struct volume *volume);
/* Whether the number was written, and then could not be read back. */
bool stick_drops_writes(void);
