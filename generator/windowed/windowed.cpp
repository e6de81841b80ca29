#include "generator/windowed/windowed.hpp"

#include <limits>

#include "generator/lorenz/static_multipoles.hpp"
#include "generator/numerics/harmonic_sum.hpp"
#include "generator/numerics/legendre.hpp"
#include "generator/windowed/green_function.hpp"
#include "generator/windowed/near_static.hpp"

namespace gsfdb::generator {
namespace {

constexpr double round_off = std::numeric_limits<double>::epsilon();

/// The tail fit amplifies a multipole's error a thousandfold, and more as it takes more terms.
double multipole_tolerance(double force_tolerance, int l) {
  return 1e-3 * force_tolerance * std::max(std::pow(14.0 / std::max(l, 14), 8), 0.01);
}

/// What the multipoles of one l share.
class Level {
 public:
  Level(SourceQuadrature& source_quadrature, const FieldPoints& field_points, int multipole,
        const ForceSettings& settings)
      : quadrature(source_quadrature),
        points(field_points),
        phased_points(points.samples()),
        l(multipole),
        with_fluxes(settings.with_fluxes && l >= 2),
        // The solutions for l <= 1 obey the gauge conditions only when summed over the whole orbit.
        window_slope(l >= 2 ? settings.window_rate * (l + 2) : 0),
        scales(force_scales(quadrature.trajectory().orbit())),
        // The tail of a spectrum is some 1 / (1 - e)^1.5 harmonics long.
        mode_tolerance(multipole_tolerance(settings.tolerance, l) *
                       std::pow(1 - quadrature.trajectory().geodesic().e, 1.5)),
        dipole_error(std::max(0.03 * settings.tolerance * scales.dissipative, 10 * round_off)),
        precision{std::max(0.01 * multipole_tolerance(settings.tolerance, l) * scales.conservative,
                           round_off),
                  0.01 * multipole_tolerance(settings.tolerance, l) * scales.dissipative},
        quadrature_precision(std::max(10 * mode_tolerance * scales.dissipative, round_off)) {
    const Geodesic<double>& geodesic = quadrature.trajectory().geodesic();
    if (with_fluxes) radii.push_back(geodesic.periapsis());
    for (const auto& x : points.samples()) radii.push_back(x.r);
    if (with_fluxes) radii.push_back(geodesic.apoapsis());
  }

  const Window& window(const PhasedSamples<Pack>& nodes) {
    return windows_.get(nodes.size(), [&] {
      const int last = static_cast<int>(radii.size()) - 1;
      return Window(last + 1, nodes.size(), [&](int i, int j) {
        if (with_fluxes && i == 0) return Blend{0, 1};
        if (with_fluxes && i == last) return Blend{1, 0};
        return window_blend(window_slope * std::log(nodes[j].r / radii[i]));
      });
    });
  }

  SourceQuadrature& quadrature;
  const FieldPoints& points;
  PhasedSamples<Pack> phased_points;
  int l;
  bool with_fluxes;
  double window_slope;
  ForceScales scales;
  double mode_tolerance;  ///< What one mode may get wrong, as a share of the force.
  double dipole_error;    ///< What the dipole may get wrong in r^2 F.
  ModePrecision precision;
  double quadrature_precision;
  /// The field points; with fluxes, between the two turning points, where those are read off.
  std::vector<double> radii;

 private:
  SharedCache<Window> windows_;
};

/// The sum over n for one (l, m).
template <int K>
class MultipoleSum {
 public:
  MultipoleSum(Level& level, int m)
      : level_(level),
        m_(m),
        trajectory_(level.quadrature.trajectory()),
        range_(level.quadrature.stationary_range(m)),
        green_(level.l, m, equatorial_harmonic(level.l, m), trajectory_.geodesic(), level.radii) {
    sums_.reserve(level.points.size());
    for (const auto& x : level.points.samples()) sums_.emplace_back(green_.system(), level.l, x.r);
  }

  Multipole run() {
    if (trajectory_.geodesic().e == 0) {
      add_batch(0);
    } else {
      const double remainder =
          sum_over_harmonics(m_, range_, [&](int first_n) { return add_batch(first_n); });
      result_.error =
          remainder * level_.mode_tolerance + 0.3 * plateau_ / level_.scales.dissipative;
    }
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

    ModePrecision precision = level_.precision;
    // An error in the boundary conditions is relative to the mode, so the faint ones in the tails
    // of the spectrum need fewer digits.
    if (const double* const neighbour = tail_size(first_n)) {
      precision.radiation = std::min(precision.radiation / std::min(1.0, 3 * *neighbour), 1e-5);
    }
    double quadrature_precision = level_.quadrature_precision;
    Pack ordinary_omega = omega;
    std::array<bool, pack_size> special{};
    if (level_.l <= 1) {
      precision = {round_off, 1e-3 * round_off};
      quadrature_precision = 1e-3 * round_off;
      for (int k = 0; k < pack_size; ++k) {
        special[k] = m_ == 0 ? omega[k] == 0 : is_near_static(omega[k]);
        if (special[k]) ordinary_omega[k] = trajectory_.omega_r();
      }
    }
    const PhasedSamples<Pack>& nodes = level_.quadrature.nodes(level_.quadrature.node_count(
        level_.l, m_, first_n, first_n + pack_size - 1, level_.window_slope, quadrature_precision));
    const auto retarded =
        green_.retarded(ordinary_omega, first_n, nodes, level_.window(nodes), precision);
    states_.assign(retarded.begin(), retarded.end());
    for (int k = 0; k < lanes; ++k) {
      if (!special[k]) continue;
      if (m_ == 0) {
        replace_with_static(k, nodes);
      } else if constexpr (K == even_fields) {
        replace(k, near_static_dipole(trajectory_.orbit(), first_n + k, level_.points,
                                      level_.dipole_error));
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

  bool is_near_static(double omega) const {
    return round_off * dipole_amplification(trajectory_.orbit(), omega) > level_.dipole_error;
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
      if (level_.l <= 1 && size < 1e-11 * total_ && size > *previous) {
        plateau_ = std::max(plateau_, size);
      }
      *previous = size;
    }
    const double floor = std::max(20 * round_off * total_, 2 * plateau_);
    const auto allowed = [&](double scale) {
      return std::max(level_.mode_tolerance * scale, floor);
    };
    conservative /= allowed(level_.scales.conservative);
    dissipative /= allowed(level_.scales.dissipative);
    return conservative > dissipative ? conservative : dissipative;
  }

  Level& level_;
  int m_;
  const Trajectory<double>& trajectory_;
  std::pair<int, int> range_;
  GreenFunction<Pack, K> green_;
  std::vector<PointSynthesis<Pack, K>> sums_;
  std::vector<State> states_;
  double top_size_ = 1, bottom_size_ = 1;  // Of the latest batch at each end of the spectrum.
  double total_ = 0;
  double plateau_ = 0;
  Multipole result_;
};

Multipole sum_multipole(Level& level, int m) {
  return (level.l + m) % 2 == 0 ? MultipoleSum<even_fields>(level, m).run()
                                : MultipoleSum<odd_fields>(level, m).run();
}

}  // namespace

std::vector<Multipole> windowed_multipoles(SourceQuadrature& quadrature, const FieldPoints& points,
                                           int l, const ForceSettings& settings) {
  Level level(quadrature, points, l, settings);
  return parallel_map(l + 1, settings.threads, [&](int m) { return sum_multipole(level, m); });
}

Multipole windowed_multipole(SourceQuadrature& quadrature, const FieldPoints& points, int l, int m,
                             const ForceSettings& settings) {
  Level level(quadrature, points, l, settings);
  return sum_multipole(level, m);
}

}  // namespace gsfdb::generator
