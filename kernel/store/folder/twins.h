/*
 * Twins are files that one typed name fits, as `a b` and `a_b`. When one comes or goes, the name
 * can pass to a file that was never listed, so it changes nothing until the user has heard of that.
 */
#pragma once

#include "kernel/store/folder/directory.h"
#include "kernel/store/folder/warnings.h"

void twins_forget(void);
/* The listing has found twins, and has said which of them the name stands for. */
void twins_watch(const char *name, const struct entry *holder, const struct entry *twin);
/* Warns of each name that has passed to another file, and returns how many have. */
unsigned twins_follow(struct walk folder, struct sink *warnings);
void twins_advance(enum news to);
/* Whether the name must wait. The caller tells the user why. */
bool twins_hold_back(const char *name);
