#include "kernel/scratch.h"

union scratch scratch;
