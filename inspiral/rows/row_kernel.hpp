// The points of one segment at given times, several at once.
#pragma once

#include <span>

#include "inspiral/rows/periodic_terms.hpp"

namespace gsfdb::detail {

/// Completes points whose `t` lies in the segment, or just past its end: with the mean elements if
/// `terms` is null, else with the osculating ones. No point depends on the others.
using FillRows = void (*)(const Segment& segment, const PeriodicTerms* terms,
                          std::span<InspiralPoint> points);

/// The fastest first, and the portable one last. They differ in the last digits.
std::span<const FillRows> supported_row_fillers();

}  // namespace gsfdb::detail
