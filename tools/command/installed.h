/* What comes with the command: the examples, and a folder for each board. */
#pragma once

/* Their folder: share/tapedeck when installed, and build/ otherwise. Returns "" if it is unknown.
 */
const char *installed_folder(void);
/* Resolves a name in the folder of examples, as file_resolve does. */
const char *installed_example(const char *name);
