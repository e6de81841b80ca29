// Inspirals driven by the database. G = c = M = 1; p is in units of M, and so are times by default.
// docs/inspirals.md describes the models, and what they lack.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <gsfdb/model.hpp>

namespace gsfdb {

/// <gsfdb/inspiral_models.hpp> lists the settings that apply to each.
enum class InspiralModel {
  osculating,  ///< The full hybrid force, in the osculating elements of Pound and Poisson.
  adiabatic,   ///< The fluxes alone. Its cost does not depend on the mass ratio.
  averaged,    ///< The full force, averaged over the orbit. Nor does the cost of this one.
  /// The fluxes, the conservative shifts and the second-order fluxes, free of gauge. It is the only
  /// model whose phase is meant to be right to a fraction of a radian.
  post_adiabatic,
};

/// What the start and the rows hold. The osculating model has no mean elements.
enum class InspiralElements {
  osculating,  ///< The particle is at r = p / (1 + e cos(chi)) and the azimuth phi.
  mean,        ///< Free of oscillations: chi and phi advance at the mean frequencies.
};

/// Which parts of the self-force drive the osculating model.
enum class ForceParts { all, dissipative, conservative };

/// The rates of the mean elements, in units of 1/M, with the mass ratio included.
struct MeanRates {
  double dp_dt = 0;
  double dlne_dt = 0;  ///< (de/dt)/e, which is finite at e = 0.
  double dchi_dt = 0;
  double dphi_dt = 0;
};

/// Your own terms in the mean rates: it sets `added[k]`, which starts as zero, for `orbits[k]`.
/// They count per unit M on the run's clock, whatever its `time_unit`. The orbits lie in the
/// domain.
using ExtraRates = std::function<void(std::span<const Orbit> orbits, std::span<MeanRates> added)>;

/// Makes `ExtraRates` from a function of one orbit.
ExtraRates for_each_orbit(std::function<MeanRates(Orbit)> rates);

/// Contravariant components, in the units of `Force`. F^t follows from orthogonality.
struct AddedForce {
  double r = 0;
  double phi = 0;
};

/// Your own force, at the phase chi of an orbit in the domain.
using ExtraForce = std::function<AddedForce(Orbit orbit, double chi)>;

enum class TimeUnit { M, seconds, years };

/// G M_sun / c^3, from the nominal G M_sun of IAU 2015 Resolution B3.
inline constexpr double solar_mass_seconds =
    1.3271244e20 / (299'792'458.0 * 299'792'458.0 * 299'792'458.0);
/// The Julian year.
inline constexpr double year_seconds = 365.25 * 86'400;

/// Settings past these are refused.
namespace inspiral_limits {
inline constexpr double mass_ratio_min = 1e-30;
inline constexpr double mass_ratio_max = 1;
inline constexpr double tolerance_min = 1e-13;
inline constexpr double tolerance_max = 1e-3;
inline constexpr double second_order_shift_max = 1e3;
inline constexpr int samples_max = 10'000'000;
/// The rows that a `step` may give: to `evolve`, which holds them all, and to a `Trajectory`.
inline constexpr double held_rows_max = 1e8;
inline constexpr double streamed_rows_max = 1e10;
}  // namespace inspiral_limits

struct InspiralSettings {
  Orbit start = {};
  double mass_ratio = 0;  ///< mu/M.
  double chi = 0;         ///< The phase from periapsis at t = 0.
  InspiralModel model = InspiralModel::osculating;

  /// Negative runs backwards. Empty or infinite runs to the domain's edge.
  std::optional<double> duration = {};
  /// How many points to return, even in t over the span that was covered, ends included.
  int samples = 101;
  /// If not empty, the times to return, in place of `duration` and `samples`, in any order and of
  /// either sign. Those past the domain's edge are left out.
  std::vector<double> times = {};
  /// Count every time on a distant observer's clock, which advances by (1 + alpha mu/M) dt. It
  /// changes only runs with the conservative Lorenz-gauge force; the others have that clock anyway.
  bool distant_time = false;

  /// The error allowed in one step, relative to the change over one radian of the orbit. The
  /// errors of successive steps largely cancel: the default converges the final phase to 0.01 rad
  /// at mu/M = 1e-5.
  double tolerance = 1e-5;
  /// An osculating run of more radial cycles than this is refused before it starts.
  double max_cycles = 1e7;
  /// Called many times a second with the share of the work that is done. It may throw to cancel.
  std::function<void(double)> progress = {};

  double phi = 0;  ///< The azimuth at t = 0.
  InspiralElements elements = InspiralElements::osculating;
  /// In place of `samples`: a point at each multiple of this positive time, from 0 on.
  std::optional<double> step = {};
  /// The unit of every time in the settings, the results and the messages.
  TimeUnit time_unit = TimeUnit::M;
  /// M in solar masses, which seconds and years need.
  std::optional<double> primary_mass = {};

  /// For the osculating model. With the conservative part alone, a run needs a duration.
  ForceParts parts = ForceParts::all;
  /// For the post-adiabatic model: chi_2 = S / mu^2, along the orbital angular momentum. Its
  /// size may be up to M/mu.
  double secondary_spin = 0;
  /// For the post-adiabatic model: how many times its one uncertain term is added.
  double second_order_shift = 0;
  /// For the models with mean elements, and for the osculating one. They are called on the thread
  /// that runs or reads the inspiral. What they throw reaches the caller unchanged.
  ExtraRates extra_rates = {};
  ExtraForce extra_force = {};
  /// What the rows hold, if not the `elements` of the start.
  std::optional<InspiralElements> row_elements = {};
};

/// Settings for two masses, in solar masses, with times on a distant observer's clock. For a source
/// at redshift z, pass the masses times 1 + z. Throws std::domain_error unless they are finite,
/// with 0 < secondary_mass <= primary_mass.
InspiralSettings binary_settings(double primary_mass, double secondary_mass, TimeUnit time_unit);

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

/// Something that the caller should know, although the run is done.
struct InspiralWarning {
  enum class Kind {
    edge,        ///< The run met an edge before the finite time that was asked.
    averaging,   ///< The orbit changes too fast for an average over its cycles.
    mass_ratio,  ///< mu/M is not small.
    masses,      ///< The primary outweighs any black hole, as if it were given in kilograms.
    aliasing,    ///< A waveform's step is too coarse for its strong harmonics.
    expansion,   ///< The orders that the post-adiabatic model neglects have begun to matter.
    spin,        ///< The small body's spin is too large for a model that is linear in it.
    distance,    ///< The distance is beyond the observable universe, as if it were not in Gpc.
    angle,       ///< An angle looks as if it were given in degrees.
  };

  Kind kind = Kind::edge;
  double t = 0;  ///< When the edge was met, the model began to fail, or aliasing is worst.
  std::string message;
};

/// The enumerator's name.
std::string_view to_string(InspiralEnd end) noexcept;
std::string_view to_string(InspiralWarning::Kind kind) noexcept;
/// For a message: "the outer edge of the domain, p_max = 200".
std::string describe_edge(InspiralEnd end, Domain domain);

struct Inspiral {
  std::vector<InspiralPoint> points;
  /// Where it stopped, in the elements of the rows. With `times` of both signs, this and `end` are
  /// those of the forward run, unless only the backward run met an edge.
  InspiralPoint last;
  InspiralEnd end = InspiralEnd::duration;
  std::vector<InspiralWarning> warnings = {};
};

/// Throws std::domain_error, with the value and its range, for a start outside the model's domain
/// or settings past the limits. A start that is past an edge by round-off is moved onto it.
/// The track does not depend on which points are asked for.
Inspiral evolve(const Model& model, const InspiralSettings& settings);

/// An inspiral whose points are computed on demand, in constant memory. One thread at a time may
/// use it.
class Trajectory {
 public:
  /// Runs to the end. It throws as `evolve` does.
  Trajectory(const Model& model, InspiralSettings settings);
  /// The same, but a `step` that gives more points than `size_max` is refused, before a long run.
  Trajectory(const Model& model, InspiralSettings settings, double size_max);
  Trajectory(Trajectory&&) noexcept;
  Trajectory& operator=(Trajectory&&) noexcept;
  ~Trajectory();

  /// As in `Inspiral`.
  InspiralPoint last() const noexcept;
  InspiralEnd end() const noexcept;
  const std::vector<InspiralWarning>& warnings() const noexcept;

  /// How many points the settings ask for, less those past an edge.
  std::size_t size() const noexcept;
  /// Fills `points` with those from number `first` on. Throws std::invalid_argument past `size`.
  void read(std::size_t first, std::span<InspiralPoint> points);
  /// Whether the run covered this time, so that `fill` accepts it.
  bool covers(double time) const noexcept;
  /// Completes points whose `t` is set, in any order. Throws std::domain_error for a time that the
  /// run did not cover.
  void fill(std::span<InspiralPoint> points);

 private:
  class Run;
  std::unique_ptr<Run> run_;
};

/// The p to start from, in place of `settings.start.p`, so that the run meets the inner edge just
/// as its `duration` ends. The osculating model, which takes a few whole runs, would meet it within
/// one more radial period. Throws std::domain_error if the domain holds no such start.
double p_ending_at_edge(const Model& model, const InspiralSettings& settings);

}  // namespace gsfdb
