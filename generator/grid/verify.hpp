// Measuring what a database serves against fresh solves.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "generator/grid/solvers.hpp"
#include "store/reader.hpp"

namespace gsfdb::grid {

inline constexpr int max_check_orbits = 100'000;

/// The accuracy is summarized apart on each side of this gap, in units of M.
inline constexpr double near_separatrix_gap = 0.3;

/// Up to half are corners of the domain, where a polynomial is at its worst. The rest are uniform
/// in ln(gap) and in e, and are the same for one seed with any compiler.
std::vector<Orbit> check_orbits(const store::Chart& chart, int count, std::uint64_t seed);

/// What a database gives for one orbit: the hybrid force, and the fluxes.
struct Served {
  store::ForceNode force;
  Fluxes fluxes;
};

struct Discrepancy {
  double error = 0;     ///< Against the fresh solve.
  double estimate = 0;  ///< What the database claims.
  double solver = 0;    ///< The fresh solve's own estimate, below which `error` means little.

  /// Whether the error is at most `factor` times what the two estimates allow. False for NaN.
  bool is_within(double factor) const { return error <= factor * (estimate + solver); }
};

struct Comparison {
  Orbit orbit;
  Discrepancy force;
  Discrepancy flux;
  double alpha_error = 0;  ///< Relative.
};

struct CheckSettings {
  double force_tolerance = 0;
  double flux_tolerance = 0;
  int threads = 1;
};

/// Solves one orbit on each thread. `report` gets the comparisons in order, as they come in.
std::vector<Comparison> compare(const std::vector<Orbit>& orbits,
                                const std::function<Served(Orbit)>& serve, const Solvers& solvers,
                                const CheckSettings& settings,
                                const std::function<void(const Comparison&)>& report);

/// The worst and the median errors of each quantity, in each region that has orbits.
std::vector<store::Accuracy> summarize(const std::vector<Comparison>& comparisons,
                                       const CheckSettings& settings, std::int64_t seed);

}  // namespace gsfdb::grid
