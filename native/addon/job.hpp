#pragma once

#ifdef __wasm__
#include "addon/wasm/job.hpp"
#else
#include "addon/node/job.hpp"
#endif
