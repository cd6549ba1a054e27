#pragma once

#define TAPEDECK_VERSION "1.3.0"
