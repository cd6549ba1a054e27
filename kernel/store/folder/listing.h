/*
 * The programs in the stick's folder. The kernel wants files whole in memory, so the RAM store
 * holds a copy of each one that is listed. Those copies are all that the user has been shown.
 */
#pragma once

#include "interp/sink.h"
#include "kernel/store/folder/directory.h"

/* The name on the stick, for a program's name or AUTORUN_SETTING that is not there yet. */
const char *listing_file_name(const char *name);
/* The file that a name stands for, listed or not: the one so spelt, or else the first that fits. */
bool listing_find(struct walk folder, const char *name, struct entry *entry);
/* Changes when any program does, but for a change in place within FAT's two seconds. */
uint32_t listing_fingerprint(struct walk folder);

/* Of all the copies together. */
unsigned listing_room(void);
bool listing_has_room(unsigned size);
bool listing_copy_of(const char *name, struct file *copy);
typedef void twins_found(const char *name, const struct entry *holder, const struct entry *twin);
/* Adds copies of the folder's programs, and warns of those that it leaves out. Returns how many. */
unsigned listing_copy_all(struct walk folder, struct sink *warnings, twins_found *note_twins);
