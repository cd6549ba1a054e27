/* The options that a file carries in its #! line. Both functions explain a failure to `errors`. */
#pragma once

#include "interp/machine.h"

/* Adds them to the job's, where the command line gave none such. */
bool shebang_apply(struct job *job, struct sink *errors);
/* The same, and then takes the language from the job's name if there is still none. */
bool shebang_complete_options(struct job *job, struct sink *errors);
