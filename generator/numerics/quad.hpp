// Types wider than double, for the few modes that need them.
#pragma once

#include <boost/config.hpp>

#include <limits>
#include <type_traits>

// Defining GSFDB_PLAIN_ARITHMETIC makes any machine compute as Apple's ARM processors must, which
// have neither __float128 nor a wide long double.
#if defined(BOOST_HAS_FLOAT128) && !defined(__clang__) && __has_include(<quadmath.h>) && \
    !defined(GSFDB_PLAIN_ARITHMETIC)
#include <boost/multiprecision/float128.hpp>

namespace gsfdb::generator {
/// 113 bits.
using Quad = boost::multiprecision::float128;
}  // namespace gsfdb::generator
#else
#include <boost/multiprecision/cpp_bin_float.hpp>

namespace gsfdb::generator {
using Quad = boost::multiprecision::cpp_bin_float_quad;
}
#endif

namespace gsfdb::generator {

/// At least 64 bits. The x87's long double is ten times as fast as Quad.
#if defined(GSFDB_PLAIN_ARITHMETIC)
using Extended = Quad;
#else
using Extended =
    std::conditional_t<(std::numeric_limits<long double>::digits >= 64), long double, Quad>;
#endif

}  // namespace gsfdb::generator
