#include "generator/windowed/windowed.hpp"

#include <algorithm>

#include "generator/lorenz/static_multipoles.hpp"
#include "generator/numerics/harmonic_sum.hpp"
#include "generator/numerics/legendre.hpp"
#include "generator/windowed/green_function.hpp"
#include "generator/windowed/level.hpp"
#include "generator/windowed/near_static.hpp"

namespace gsfdb::generator {
namespace {

/// For l <= 1 the modes have no window, and cancel by r_max / r_min or more; they are few, so they
/// get every digit. The radiative part and the quadrature are relative to more than the result.
constexpr double beyond_round_off = 1e-3 * round_off;

/// A batch in a tail of the spectrum is taken to be at most this times its inner neighbour. Tails
/// fall, but not always from one batch to the next.
constexpr double tail_rise = 3;
/// However faint a mode is, its size must still show whether the sum may stop.
constexpr double loosest_boundary = 1e-5;

/// Below this share of the whole multipole, a mode is round-off. With less, a sum at a tight
/// tolerance runs on through noise to its limit; with more, the floor on the force rises.
constexpr double noise_share = 20 * round_off;
/// For l <= 1, a tail that is below this share and stops falling has met its round-off, which may
/// be far above noise_share. A true tail has dips too, so the share must be small.
constexpr double plateau_share = 1e-11;
/// Modes up to this times the plateau are taken as noise, and it adds this much to the error.
constexpr double plateau_headroom = 2;
constexpr double plateau_error = 0.3;

/// On orbits from p = 50 to 1000, the dipole's error in doubles was up to 5 times what
/// dipole_amplification says, and 9 times without fused multiply-adds.
constexpr double dipole_noise = 15 * round_off;
/// A wide type has digits to spare, so it gets only this share of what a mode in doubles may miss.
constexpr double wide_share = 0.03;

/// The sum over n for one (l, m).
template <int K>
class MultipoleSum {
 public:
  MultipoleSum(Level& level, int m)
      : level_(level),
        m_(m),
        trajectory_(level.quadrature.trajectory()),
        range_(level.quadrature.stationary_range(m)),
        boundary_solver_(lorenz_equation<K>(level.l)),
        green_(lorenz_equation<K>(level.l), m, equatorial_harmonic(level.l, m),
               trajectory_.geodesic(), level.radii) {
    sums_.reserve(level.points.size());
    for (const auto& x : level.points.samples()) sums_.emplace_back(green_.system(), level.l, x.r);
  }

  Multipole run() {
    result_.index = {level_.l, m_};
    if (trajectory_.geodesic().e == 0) {
      add_batch(0);
    } else {
      const double remainder =
          sum_over_harmonics(m_, range_, [&](int first_n) { return add_batch(first_n); });
      result_.error = remainder * level_.budget.mode +
                      plateau_error * plateau_ / level_.budget.scales.dissipative;
    }
    result_.error += dipole_error_ / level_.budget.scales.dissipative;
    for (const auto& sum : sums_) {
      result_.conservative.push_back(sum.conservative());
      result_.dissipative.push_back(sum.dissipative());
    }
    return result_;
  }

 private:
  using State = ModeState<Pack, K>;

  Pack add_batch(int first_n) {
    Pack omega = level_.quadrature.frequencies(m_, first_n);
    Pack count = multiplicity(m_, first_n);
    // A circular orbit has only n = 0.
    const int lanes = trajectory_.geodesic().e == 0 ? 1 : pack_size;
    for (int k = lanes; k < pack_size; ++k) {
      omega[k] = omega[0];
      count[k] = 0;
    }

    ModePrecision precision = level_.budget.precision;
    ModePrecision boundary_precision = precision;
    // An error in the boundary conditions is relative to the mode, so the faint ones in the tails
    // of the spectrum need fewer digits.
    if (const double* const neighbour = tail_size(first_n)) {
      const double faintness = std::min(1.0, tail_rise * *neighbour);
      boundary_precision = {std::min(precision.series / faintness, loosest_boundary),
                            std::min(precision.radiation / faintness, loosest_boundary)};
    }
    double quadrature_precision = level_.budget.quadrature;
    Pack ordinary_omega = omega;
    std::array<bool, pack_size> special{};
    if (level_.l <= 1) {
      boundary_precision = precision = {round_off, beyond_round_off};
      quadrature_precision = beyond_round_off;
      for (int k = 0; k < pack_size; ++k) {
        special[k] = m_ == 0 ? omega[k] == 0 : dipole_round_off(omega[k]) > level_.budget.dipole;
        if (m_ == 1 && k < lanes) {
          dipole_error_ = std::hypot(dipole_error_, special[k] ? wide_share * level_.budget.dipole
                                                               : dipole_round_off(omega[k]));
        }
        if (special[k]) ordinary_omega[k] = trajectory_.omega_r();
      }
    }
    const PhasedSamples<Pack>& nodes =
        level_.quadrature.tapered_nodes(level_.l, m_, first_n, first_n + pack_size - 1,
                                        level_.window_slope, quadrature_precision, taper_);
    const auto retarded = green_.respond(
        ordinary_omega, {first_n, nodes, taper_, level_.window(nodes)},
        level_.template boundaries<K>()(boundary_solver_, ordinary_omega, boundary_precision),
        precision.series);
    states_.assign(retarded.begin(), retarded.end());
    for (int k = 0; k < lanes; ++k) {
      if (!special[k]) continue;
      if (m_ == 0) {
        replace_with_static(k, nodes);
      } else if constexpr (K == even_fields) {
        replace(k, near_static_dipole(trajectory_.orbit(), first_n + k, level_.points,
                                      wide_share * level_.budget.dipole));
      }
    }

    const std::span<const State> fields =
        std::span(states_).subspan(level_.with_fluxes ? 1 : 0, sums_.size());
    for (std::size_t j = 0; j < sums_.size(); ++j) {
      sums_[j].add(omega, level_.phased_points.phase(j, m_, first_n) * count, fields[j]);
    }
    if (level_.with_fluxes) add_mode_fluxes(first_n, omega, count);
    return significance(first_n, omega, fields);
  }

  /// The size of the batch before this one, if this one lies in a tail of the spectrum.
  double* tail_size(int first_n) {
    if (first_n > range_.second) return &top_size_;
    return first_n + pack_size <= range_.first ? &bottom_size_ : nullptr;
  }

  /// In r^2 F.
  double dipole_round_off(double omega) const {
    return dipole_noise * dipole_amplification(trajectory_.orbit(), omega);
  }

  void replace(int k, const std::vector<ModeState<double, K>>& field) {
    for (std::size_t j = 0; j < field.size(); ++j) {
      for (int i = 0; i < 2 * K; ++i) {
        states_[j][i].re[k] = field[j][i].re;
        states_[j][i].im[k] = field[j][i].im;
      }
    }
  }

  void replace_with_static(int k, const PhasedSamples<Pack>& nodes) {
    std::vector<Vector<double, 2 * K>> jumps;
    for (const State& state : green_.static_jump(nodes, round_off)) {
      auto& jump = jumps.emplace_back();
      for (int i = 0; i < 2 * K; ++i) jump[i] = state[i].re[0];
    }
    const StaticField<K> split = split_static_jump(level_.radii, jumps);
    std::vector<ModeState<double, K>> field(jumps.size());
    for (std::size_t j = 0; j < field.size(); ++j) {
      for (int i = 0; i < 2 * K; ++i) field[j][i] = {split.states[j][i], 0};
    }
    replace(k, field);
    result_.alpha = split.alpha;
  }

  void add_mode_fluxes(int first_n, const Pack& omega, const Pack& count) {
    const auto current = [&](double r, const State& state) {
      return count *
             outward_current(GaugeConditions<K>(green_.system(), level_.l, r), r, omega, state);
    };
    const Pack at_infinity = current(level_.radii.back(), states_.back());
    const Pack at_horizon = -current(level_.radii.front(), states_.front());
    const double e = trajectory_.geodesic().e;
    for (int k = 0; k < pack_size; ++k) {
      const double excess = e > 0 ? (first_n + k) * trajectory_.omega_r() / (e * e) : 0;
      add_fluxes(result_.fluxes,
                 mode_fluxes({level_.l, m_, omega[k], excess}, at_infinity[k], at_horizon[k]));
    }
  }

  /// Each mode's part in r^2 F, in units of what may be dropped.
  Pack significance(int first_n, const Pack& omega, std::span<const State> fields) {
    Pack conservative{};
    Pack dissipative{};
    for (std::size_t j = 0; j < fields.size(); ++j) {
      const double r = level_.points.samples()[j].r;
      const Pack rate = omega * omega * (r * r) + (level_.l + 1.0) * (level_.l + 1);
      Complex<Pack> size{};
      for (int i = 0; i < K; ++i) {
        const auto& value = fields[j][i];
        const auto slope = fields[j][K + i] * r;
        size += {rate * value.re * value.re + slope.re * slope.re,
                 rate * value.im * value.im + slope.im * slope.im};
      }
      conservative = conservative > size.re ? conservative : size.re;
      dissipative = dissipative > size.im ? dissipative : size.im;
    }
    conservative = lane_sqrt(conservative);
    dissipative = lane_sqrt(dissipative);
    // The source integral cancels from the size of the whole multipole, which sets a floor. With no
    // window, the floor is higher, and shows as a tail that stops falling.
    total_ += lane_sum(conservative);
    if (double* const previous = tail_size(first_n)) {
      const double size = lane_max(conservative);
      if (level_.l <= 1 && size < plateau_share * total_ && size > *previous) {
        plateau_ = std::max(plateau_, size);
      }
      *previous = size;
    }
    const double floor = std::max(noise_share * total_, plateau_headroom * plateau_);
    const auto allowed = [&](double scale) { return std::max(level_.budget.mode * scale, floor); };
    conservative /= allowed(level_.budget.scales.conservative);
    dissipative /= allowed(level_.budget.scales.dissipative);
    return conservative > dissipative ? conservative : dissipative;
  }

  Level& level_;
  int m_;
  const Trajectory<double>& trajectory_;
  std::pair<int, int> range_;
  BoundarySolver<Pack, K> boundary_solver_;
  GreenFunction<Pack, K> green_;
  std::vector<double> taper_;
  std::vector<PointSynthesis<Pack, K>> sums_;
  std::vector<State> states_;
  double top_size_ = 1, bottom_size_ = 1;  // Of the latest batch at each end of the spectrum.
  double total_ = 0;
  double plateau_ = 0;
  double dipole_error_ = 0;
  Multipole result_;
};

}  // namespace

WindowedSolver::WindowedSolver(SourceQuadrature& quadrature, const ForceSettings& settings)
    : quadrature_(quadrature), settings_(settings) {}

WindowedSolver::~WindowedSolver() = default;

std::vector<Multipole> WindowedSolver::operator()(const FieldPoints& points,
                                                  std::span<const MultipoleIndex> indices) {
  std::erase_if(levels_, [&](const auto& level) {
    return std::none_of(indices.begin(), indices.end(),
                        [&](MultipoleIndex index) { return index.l == level.first; });
  });
  for (const auto& [l, m] : indices) {
    if (!levels_[l]) levels_[l] = std::make_unique<Level>(quadrature_, points, l, settings_);
  }
  return parallel_map(static_cast<int>(indices.size()), settings_.threads, [&](int i) {
    Level& level = *levels_.at(indices[i].l);
    return indices[i].is_even() ? MultipoleSum<even_fields>(level, indices[i].m).run()
                                : MultipoleSum<odd_fields>(level, indices[i].m).run();
  });
}

}  // namespace gsfdb::generator
