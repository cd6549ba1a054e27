/*
 * Twins are files that one typed name fits, as `a b` and `a_b`. When one comes or goes, the name
 * can pass to a file that was never listed, so it changes nothing until the user has heard of that.
 */
#pragma once

#include "interp/sink.h"
#include "kernel/store/folder/directory.h"

void twins_forget(void);
/* The listing has found twins, and has said which of them the name stands for. */
void twins_watch(const char *name, const char *file);
/* Warns of each name that has passed to another file, and returns how many have. */
unsigned twins_follow(struct walk folder, struct sink *warnings);

/* A command is about to start, so the user has had time to read the warnings before it. */
void twins_settle(void);
/* The warnings are being given. */
void twins_hear(void);
/* Whether the name must wait. The caller says why, which counts as hearing of it. */
bool twins_hold_back(const char *name);
