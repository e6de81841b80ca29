// Turning alpha and the redshift on the force grid into a table, with the redshift's error.
#pragma once

#include "interp/serving/kernels.hpp"
#include "interp/serving/time_mean_table.hpp"
#include "store/contents.hpp"

namespace gsfdb::detail {

TimeMeanTable build_time_means(const store::Contents& contents, const Kernels& kernels);

}  // namespace gsfdb::detail
