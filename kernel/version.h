#pragma once

#define TAPEDECK_VERSION "1.2.0"
