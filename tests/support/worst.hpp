#pragma once

#include "orbit/worst.hpp"

namespace gsfdb::testing {
using gsfdb::worst_of;
}
