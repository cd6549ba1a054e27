#pragma once

#define TAPEDECK_VERSION "1.1.0"
