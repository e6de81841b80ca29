#include "generator/classic/multipole.hpp"

#include <deque>
#include <numeric>
#include <optional>

#include "generator/classic/jump_conditions.hpp"
#include "generator/classic/near_static.hpp"
#include "generator/classic/runge_kutta.hpp"
#include "generator/classic/static_modes.hpp"
#include "generator/lorenz/mode_sum.hpp"
#include "generator/lorenz/static_multipoles.hpp"
#include "numerics/worst.hpp"

namespace gsfdb::generator::classic {
namespace {

/// About the least error that a Runge-Kutta step in doubles can be held to.
constexpr double finest_precision = 1e-15;

template <class Iterator>
double largest_of(Iterator first, std::ptrdiff_t count) {
  return std::accumulate(first, first + count, 0.0, worst_of<double>);
}

/// The modes of one (l, m), each by the route that the paper's Table I gives it.
template <int K>
class ModeSolver {
 public:
  /// `allowed` is the error that a mode may have, relative to the whole multipole.
  ModeSolver(SourceQuadrature& quadrature, const FieldPoints& points, int l, int m, double allowed)
      : quadrature_(quadrature),
        points_(points),
        orbit_(quadrature.trajectory().orbit()),
        l_(l),
        m_(m),
        allowed_(allowed),
        // An extended solution is too large by up to (r_max / r_min)^l, and the sum has to cancel.
        precision_(
            std::clamp(l <= 1 ? 0 : allowed * std::pow((1 - orbit_.e) / (1 + orbit_.e), l + 2),
                       finest_precision, 1e-8)),
        far_precision_(l <= 1 ? precision_ : std::clamp(allowed, precision_, 1e-7)),
        solutions_(l) {}

  double omega(int n) const { return quadrature_.trajectory().omega(m_, n); }
  double precision() const { return precision_; }
  double alpha() const { return alpha_; }

  ExtendedMode<K> solve(int n) {
    const ModeIndex mode{l_, m_, n};
    if (m_ == 0 && n == 0) {
      return l_ >= 2 ? static_mode<K>(l_, nodes(n), points_) : low_static_mode();
    }
    // The even dipole amplifies errors as 1/omega^2, and its outer basis does so again. No barrier
    // damps them, and both sides share them, so their difference would not show them.
    const double dipole_precision =
        l_ == 1 && m_ == 1 ? allowed_ / std::pow(dipole_amplification(orbit_, omega(n)), 2) : 1;
    if (std::abs(omega(n)) < near_static_frequency || dipole_precision < precision_) {
      const double precision = std::clamp(dipole_precision, 1e-33, precision_);
      return near_static_mode<K>(orbit_, mode, node_count(n, precision), points_, precision);
    }
    const auto& samples = nodes(n);
    return integrate_source<K>(mode, samples,
                               solutions_.causal(omega(n), radii_of(samples, points_.samples()),
                                                 {precision_, far_precision_}));
  }

 private:
  int node_count(int n, double precision) const {
    return quadrature_.node_count(l_, m_, n, n, 0, precision);
  }

  const std::vector<OrbitSample<double>>& nodes(int n) {
    return quadrature_.nodes(node_count(n, precision_)).all();
  }

  /// The monopole and the odd dipole, split over the closed forms of Eqs. (4.21) and (4.22).
  ExtendedMode<K> low_static_mode() {
    const auto& samples = nodes(0);
    const std::vector<double> radii = radii_of(samples, points_.samples());
    ExtendedMode<K> mode =
        integrate_source<K>({l_, 0, 0}, samples, solutions_.any_static(radii, precision_));
    std::vector<Vector<double, 2 * K>> jumps(mode.size());
    for (std::size_t j = 0; j < mode.size(); ++j) {
      for (int i = 0; i < 2 * K; ++i) jumps[j][i] = mode[j].outer[i].re - mode[j].inner[i].re;
    }
    const StaticField<K> mean = split_static_jump(std::span(radii).last(mode.size()), jumps);
    for (std::size_t j = 0; j < mode.size(); ++j) {
      for (int i = 0; i < 2 * K; ++i) {
        mode[j].inner[i] = {mean.states[j][i] - jumps[j][i] / 2, 0};
        mode[j].outer[i] = {mean.states[j][i] + jumps[j][i] / 2, 0};
      }
    }
    alpha_ = mean.alpha;
    return mode;
  }

  SourceQuadrature& quadrature_;
  const FieldPoints& points_;
  Orbit orbit_;
  int l_, m_;
  double allowed_, precision_, far_precision_;
  HomogeneousSolutions<double, K, RungeKutta<K>> solutions_;
  double alpha_ = 0;
};

/// The sum over n of Eq. (3.16), on both sides of the particle.
template <int K>
class HarmonicSum {
 public:
  HarmonicSum(SourceQuadrature& quadrature, const FieldPoints& points, int l, int m,
              const ForceSettings& settings)
      : trajectory_(quadrature.trajectory()),
        points_(points),
        l_(l),
        m_(m),
        range_(quadrature.stationary_range(m)),
        with_fluxes_(settings.with_fluxes && l >= 2),
        scales_(force_scales(trajectory_.orbit())),
        // The tail fit amplifies the errors of the highest l, which are also the most numerous.
        mode_tolerance_(1e-3 * settings.tolerance),
        solver_(quadrature, points, l, m, mode_tolerance_ * scales_.dissipative),
        system_(lorenz_equation<K>(l)),
        residual_(l, m, points) {
    for (const auto& x : points.samples()) {
      mean_.emplace_back(system_, l, x.r);
      difference_.emplace_back(system_, l, x.r);
    }
  }

  TwoSidedMultipole run() {
    set_lowest_mode_aside();
    if (trajectory_.geodesic().e == 0) {
      add(0);
    } else {
      sum_until_converged();
    }
    if (lowest_) synthesize(*lowest_, lowest_mode());

    result_.mean.alpha = solver_.alpha();
    for (int j = 0; j < points_.size(); ++j) {
      result_.mean.conservative.push_back(mean_[j].conservative());
      result_.mean.dissipative.push_back(mean_[j].dissipative());
      result_.difference.conservative.push_back(difference_[j].conservative());
      result_.difference.dissipative.push_back(difference_[j].dissipative());
    }
    return result_;
  }

 private:
  /// Fewer could be a chance zero of the spectrum.
  static constexpr int quiet_modes = 3;

  /// The mode of lowest frequency, if it is near-static, skips its source integral: the jump
  /// conditions normalize it. Not so the dipole, which would amplify the other modes' errors.
  void set_lowest_mode_aside() {
    const int n = trajectory_.geodesic().e == 0
                      ? 0
                      : static_cast<int>(-std::lround(solver_.omega(0) / trajectory_.omega_r()));
    if (l_ < 2 || m_ == 0 || std::abs(solver_.omega(n)) >= near_static_frequency) return;
    lowest_ = n;
    unit_jumps_ =
        unit_jump_modes<K>(l_, solver_.omega(n), points_, matching_point(), solver_.precision());
  }

  /// From the middle of the orbit, an error in the jump grows least.
  int matching_point() const { return points_.size() / 2; }

  /// Eq. (4.6).
  ExtendedMode<K> lowest_mode() const {
    const Vector<double, 2 * K> jump = residual_.share_of(*lowest_, matching_point());
    ExtendedMode<K> mode(points_.size());
    for (int j = 0; j < points_.size(); ++j) {
      for (int c = 0; c < 2 * K; ++c) {
        for (int i = 0; i < 2 * K; ++i) {
          add_product(mode[j].inner[i], unit_jumps_[c][j].inner[i], jump[c]);
          add_product(mode[j].outer[i], unit_jumps_[c][j].outer[i], jump[c]);
        }
      }
    }
    return mode;
  }

  /// In units of what a mode may get wrong. With a mode set aside, it tests the jumps at all the
  /// other field points.
  double jump_error() const {
    JumpResidual<K> residual = residual_;
    if (lowest_) residual.subtract(*lowest_, lowest_mode());
    return residual.size() / (mode_tolerance_ * scales_.conservative);
  }

  /// Widens the range of n at its louder end, until the last modes are small and the jump
  /// conditions hold, or until both ends are down to round-off.
  void sum_until_converged() {
    int low = m_ == 0 ? 0 : range_.first - quiet_modes;
    int high = low;
    std::deque<double> sizes;
    while (high <= range_.second + quiet_modes) sizes.push_back(add(high++));
    const double peak = largest_of(sizes.begin(), std::ssize(sizes));

    // Zero once the modes at this end have stopped falling near round-off. Higher up, a pause is
    // one of the spectrum's own humps.
    const auto loudness = [&](auto end) {
      const int span = std::max(quiet_modes, static_cast<int>(sizes.size()) / 8);
      const double last = largest_of(end, quiet_modes);
      const bool stalled = std::ssize(sizes) >= 2 * span && last < 1e-11 * peak &&
                           largest_of(end, span) > 0.3 * largest_of(end + span, span);
      return stalled || last < finest_precision * peak ? 0 : last;
    };
    const int most_modes = 1200 + 12 * (range_.second - range_.first);
    while (std::ssize(sizes) < most_modes) {
      const double top = loudness(sizes.rbegin());
      const double bottom = m_ == 0 ? 0 : loudness(sizes.begin());
      const double louder = worst_of(top, bottom);
      if (louder == 0 || std::isnan(louder)) break;
      // Modes far smaller than the error in the jumps are not its cause.
      if (louder < 1) {
        const double error = jump_error();
        if (error < 10 || louder < 0.02 * error) break;
      }
      top >= bottom ? sizes.push_back(add(high++)) : sizes.push_front(add(--low));
    }
    result_.mean.error = mode_tolerance_ * worst_of(sizes.back(), m_ == 0 ? 0 : sizes.front());
  }

  /// Returns the mode's size, in units of what may be dropped.
  double add(int n) {
    if (n == lowest_) return 0;
    const ExtendedMode<K> mode = solver_.solve(n);
    residual_.subtract(n, mode);
    synthesize(n, mode);

    double size = 0;
    for (int j = 0; j < points_.size(); ++j) {
      const double r = points_.samples()[j].r;
      for (int i = 0; i < 2 * K; ++i) {
        const double weight = i < K ? l_ + 1 + std::abs(solver_.omega(n)) * r : r;
        for (const Complex<double>& z : {mode[j].inner[i], mode[j].outer[i]}) {
          size = worst_of(size, weight * std::abs(z.re) / scales_.conservative,
                          weight * std::abs(z.im) / scales_.dissipative);
        }
      }
    }
    return size / mode_tolerance_;
  }

  void synthesize(int n, const ExtendedMode<K>& mode) {
    const double omega = solver_.omega(n);
    // (l, -m, -n) is the conjugate of (l, m, n).
    const double count = m_ == 0 && n == 0 ? 1 : 2;
    for (int j = 0; j < points_.size(); ++j) {
      const double angle = mode_phase(points_.samples()[j], {l_, m_, n});
      const Complex<double> phase{count * std::cos(angle), count * std::sin(angle)};
      ModeState<double, K> mean;
      ModeState<double, K> difference;
      for (int i = 0; i < 2 * K; ++i) {
        mean[i] = (mode[j].outer[i] + mode[j].inner[i]) * 0.5;
        difference[i] = mode[j].outer[i] - mode[j].inner[i];
      }
      mean_[j].add(omega, phase, mean);
      difference_[j].add(omega, phase, difference);
    }
    if (!with_fluxes_) return;

    const auto current = [&](double r, const ModeState<double, K>& state) {
      return count * outward_current(GaugeConditions<K>(system_, l_, r), r, omega, state);
    };
    const double e = trajectory_.geodesic().e;
    const double excess = e > 0 ? n * trajectory_.omega_r() / (e * e) : 0;
    add_fluxes(
        result_.mean.fluxes,
        mode_fluxes({l_, m_, omega, excess}, current(points_.samples().back().r, mode.back().outer),
                    -current(points_.samples().front().r, mode.front().inner)));
  }

  const Trajectory<double>& trajectory_;
  const FieldPoints& points_;
  int l_, m_;
  std::pair<int, int> range_;
  bool with_fluxes_;
  ForceScales scales_;
  double mode_tolerance_;  ///< What one mode may get wrong, as a share of the force.
  ModeSolver<K> solver_;
  RadialSystem<K> system_;
  JumpResidual<K> residual_;
  std::optional<int> lowest_;
  std::vector<ExtendedMode<K>> unit_jumps_;
  std::vector<PointSynthesis<double, K>> mean_, difference_;
  TwoSidedMultipole result_;
};

}  // namespace

TwoSidedMultipole solve_multipole(SourceQuadrature& quadrature, const FieldPoints& points, int l,
                                  int m, const ForceSettings& settings) {
  return (l + m) % 2 == 0 ? HarmonicSum<even_fields>(quadrature, points, l, m, settings).run()
                          : HarmonicSum<odd_fields>(quadrature, points, l, m, settings).run();
}

}  // namespace gsfdb::generator::classic
