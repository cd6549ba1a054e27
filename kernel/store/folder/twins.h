/*
 * Twins are files that one typed name fits, as `a b` and `a_b`. When one comes or goes, the name
 * can pass to a file that was never listed, so it changes nothing until `ls` has shown that file.
 */
#pragma once

#include "kernel/store/folder/directory.h"
#include "kernel/store/folder/warnings.h"

void twins_forget(void);
/* The listing has found twins, and has said which of them the name stands for. */
void twins_watch(const char *name, const struct entry *holder, const struct entry *twin);
/* Warns of each name that has passed to another file, and returns how many have. */
unsigned twins_follow(struct walk folder, struct sink *warnings);
/* A warning is news enough of new twins, but a name that has passed needs a listing. */
void twins_advance(enum news to, bool is_listed);
bool twins_hold_back(const char *name);
