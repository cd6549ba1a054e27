#pragma once

#define TAPEDECK_VERSION "1.0.0"
