#include "tools/command/installed.h"

#include "tools/command/file.h"

#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <unistd.h>

const char *installed_folder(void)
{
    static char folder[PATH_MAX / 2];
    char self[sizeof folder - 32] = "";
    if (readlink("/proc/self/exe", self, sizeof self - 1) < 0)
        return "";
    const char *prefix = dirname(dirname(self));
    snprintf(folder, sizeof folder, "%s/share/tapedeck", prefix);
    if (access(folder, F_OK) != 0)
        snprintf(folder, sizeof folder, "%s", prefix);
    return folder;
}

const char *installed_example(const char *name)
{
    static char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/programs/%.300s", installed_folder(), name);
    return file_resolve(path);
}
