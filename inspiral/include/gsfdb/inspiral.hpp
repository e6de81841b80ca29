// Inspirals driven by the database. G = c = M = 1; times and p are in units of M.
//
// The force is the first-order, geodesic, Lorenz-gauge one. Without second-order fluxes the phase
// is not complete at first post-adiabatic order, and p and e depend on the gauge.
#pragma once

#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include <gsfdb/model.hpp>

namespace gsfdb {

enum class InspiralModel {
  osculating,  ///< The full hybrid force, in the osculating elements of Pound and Poisson.
  adiabatic,   ///< The fluxes alone. Its cost does not depend on the mass ratio.
};

/// `evolve` refuses settings past these.
namespace inspiral_limits {
inline constexpr double mass_ratio_min = 1e-30;
inline constexpr double mass_ratio_max = 1;
inline constexpr double tolerance_min = 1e-13;
inline constexpr double tolerance_max = 1e-3;
inline constexpr int samples_max = 10'000'000;
}  // namespace inspiral_limits

struct InspiralSettings {
  Orbit start = {};
  double mass_ratio = 0;  ///< mu/M.
  double chi = 0;         ///< The phase from periapsis at t = 0, where phi = 0.
  InspiralModel model = InspiralModel::osculating;

  /// Negative runs backwards. Empty or infinite runs to the domain's edge.
  std::optional<double> duration = {};
  /// How many points to return, even in t over the span that was covered, ends included.
  int samples = 101;
  /// If not empty, the times to return, in place of `duration` and `samples`. They must lead away
  /// from t = 0 in one direction. Those past the domain's edge are left out.
  std::vector<double> times = {};
  /// Count every time on a distant observer's clock, which advances by (1 + alpha mu/M) dt.
  bool distant_time = false;

  /// The error allowed in one step, relative to the change over one radian of the orbit. The
  /// errors of successive steps largely cancel: the default converges the final phase to 0.01 rad
  /// at mu/M = 1e-5.
  double tolerance = 1e-5;
  /// An osculating run of more radial cycles than this is refused before it starts.
  double max_cycles = 1e7;
  /// Called many times a second with the share of the work that is done. It may throw to cancel.
  std::function<void(double)> progress = {};
};

/// The particle is at r = p / (1 + e cos(chi)) and the azimuth phi. Both phases accumulate.
struct InspiralPoint {
  double t = 0;
  double p = 0;
  double e = 0;
  double chi = 0;
  double phi = 0;
};

/// Why an inspiral stopped: it ran for the time asked, or it met that edge of the `Domain`.
enum class InspiralEnd { duration, gap_min, p_max, e_max };

/// The enumerator's name.
std::string_view to_string(InspiralEnd end) noexcept;

struct Inspiral {
  std::vector<InspiralPoint> points;
  InspiralPoint last;  ///< Where it stopped.
  InspiralEnd end = InspiralEnd::duration;
};

/// Throws std::domain_error, with the value and its range, for a start outside the model's domain
/// or settings past the limits. The track does not depend on which points are asked for.
Inspiral evolve(const Model& model, const InspiralSettings& settings);

}  // namespace gsfdb
