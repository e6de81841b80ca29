// 113-bit floating point, for near-static modes.
#pragma once

#include <boost/config.hpp>

#if defined(BOOST_HAS_FLOAT128) && !defined(__clang__)
#include <boost/multiprecision/float128.hpp>

namespace gsfdb::generator {
using Quad = boost::multiprecision::float128;
}
#else
#include <boost/multiprecision/cpp_bin_float.hpp>

namespace gsfdb::generator {
using Quad = boost::multiprecision::cpp_bin_float_quad;
}
#endif
