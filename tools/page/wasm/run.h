/* The one job that an instance of the module holds, and its machine. */
#pragma once

#include "interp/machine.h"

extern struct job page_job;
extern struct machine page_machine;
/* Leads to the host's streams. It never waits: a run comes back when it needs input. */
extern struct channel page_channel;
