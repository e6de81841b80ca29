#pragma once

#include "numerics/worst.hpp"

namespace gsfdb::testing {
using gsfdb::worst_of;
}
