/* A board's programs. Call client_connect first. Each function explains a failure. */
#pragma once

#include "interp/pool.h"
#include "kernel/status.h"
#include "tools/command/names.h"

enum status remote_put(const char *name, struct memory file);
enum status remote_remove(const char *name);
/* These write to stdout. */
enum status remote_get(const char *name);
enum status remote_list(void);
/* Takes a name or "off", or NULL to change nothing. */
enum status remote_autorun(const char *name);

/* Considers every program that the board has. */
void remote_search(struct name_search *search);
/* The text is from malloc. */
enum status remote_fetch(const char *name, struct memory *text);
