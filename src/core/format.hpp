// fmt::format, from the lightest header that has it. Up to version 10 <fmt/format.h> adds seconds to each file.
#pragma once

#include <fmt/core.h>
#if FMT_VERSION >= 110000
#include <fmt/format.h>
#endif
