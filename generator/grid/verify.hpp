// Measuring what a database serves against fresh solves.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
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

/// One error that is measured.
struct Measure {
  const char* name;
  store::Grid grid;  ///< The quantity that it is taken from, which is solved afresh.
  int since_format;
  double (*error)(Orbit, const store::Node& served, const store::Node& fresh);
  double (*estimate)(const store::Node&);  ///< A node's own estimate of it; null if it has none.
  /// Fresh solves aim no lower unless asked to, as round-off makes them slow there.
  double tolerance_floor;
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
  std::vector<Discrepancy> found = {};  ///< For each measure; empty if a fresh solve failed.
  std::string failure = {};             ///< Why it did.
};

struct CheckSettings {
  std::vector<Measure> measures;
  store::PerGrid<double> tolerances = {};  ///< Of the fresh solves.
  int amplitude_l_max = 0;
  int threads = 1;
};

/// The measures of the quantities that a database holds, with a tenth of its tolerances, down to
/// the measures' floors.
CheckSettings default_check(const store::Settings& built);

/// Throws std::invalid_argument, with the choices, for a name that no measure has.
void keep_only(std::vector<Measure>& measures, const std::vector<std::string>& names);

/// Solves one orbit on each thread. `report` gets the comparisons in order, as they come in. A
/// fresh solve that fails costs only its own comparison.
std::vector<Comparison> compare(const std::vector<Orbit>& orbits,
                                const std::function<store::Node(store::Grid, Orbit)>& serve,
                                const Solvers& solvers, const CheckSettings& settings,
                                const std::function<void(const Comparison&)>& report);

/// The worst and the median of each measure, in each region that has orbits. Both are NaN if any
/// error is.
std::vector<store::Accuracy> summarize(const std::vector<Comparison>& comparisons,
                                       const CheckSettings& settings, std::int64_t seed);

}  // namespace gsfdb::grid
