#include "generator/classic/near_static.hpp"

#include "generator/numerics/quad.hpp"

namespace gsfdb::generator::classic {
namespace {

/// GSL has only doubles, and at these precisions Taylor steps are far cheaper than Runge-Kutta.
template <int K>
class TaylorStepper {
 public:
  explicit TaylorStepper(const WaveEquation<K>& equation)
      : l_(equation.l), series_(RadialSystem<K>(equation)) {}

  void advance(Basis<Quad, K>& states, const Quad& omega, Quad from, const Quad& to,
               double precision) {
    while (from != to) {
      const auto r = static_cast<double>(from);
      const double wavenumber =
          std::hypot(static_cast<double>(omega) * r / (r - 2), (l_ + 2) / std::sqrt(r * (r - 2)));
      const double longest = std::min(0.3 * (r - 2), 5 / wavenumber);
      const Quad next = std::clamp<Quad>(to, from - longest, from + longest);
      step(states, omega, from, next - from, precision);
      from = next;
    }
  }

 private:
  /// The equations are real, so the real and imaginary parts are 2K solutions of their own.
  void step(Basis<Quad, K>& states, const Quad& omega, const Quad& r, const Quad& length,
            double precision) {
    Columns<Quad, 2 * K, 2 * K> parts;
    std::array<Quad, K> sizes{};
    for (int c = 0; c < K; ++c) {
      for (int i = 0; i < K; ++i) sizes[c] += abs(states[c][i].re) + abs(states[c][i].im);
      for (int i = 0; i < 2 * K; ++i) {
        const Quad scale = (i < K ? Quad(1) : length) / sizes[c];
        parts[c][i] = states[c][i].re * scale;
        parts[K + c][i] = states[c][i].im * scale;
      }
    }
    // The error of the slope grows as the step shrinks.
    series_.expand(omega, r, length, parts, precision * std::abs(static_cast<double>(length / r)));
    parts = series_.at(1);
    for (int c = 0; c < K; ++c) {
      for (int i = 0; i < 2 * K; ++i) {
        const Quad scale = i < K ? sizes[c] : sizes[c] / length;
        states[c][i] = {parts[c][i] * scale, parts[K + c][i] * scale};
      }
    }
  }

  int l_;
  TaylorSeries<Quad, K, 2 * K> series_;
};

template <int K>
using QuadSolutions = HomogeneousSolutions<Quad, K, TaylorStepper<K>>;

}  // namespace

template <int K>
ExtendedMode<K> near_static_mode(Orbit orbit, ModeIndex mode, int nodes, const FieldPoints& points,
                                 double precision) {
  const Trajectory<Quad> trajectory(Geodesic<Quad>(orbit.p, orbit.e));
  const std::vector<OrbitSample<Quad>> samples = trajectory.samples(nodes);
  return integrate_source<K>(
      mode, samples,
      QuadSolutions<K>(mode.l).causal(trajectory.omega(mode.m, mode.n),
                                      radii_of(samples, points.samples()), {precision, precision}));
}

template <int K>
std::vector<ExtendedMode<K>> unit_jump_modes(int l, double omega, const FieldPoints& points,
                                             int point, double precision) {
  const std::vector<Quad> radii = radii_of<Quad>({}, points.samples());
  const auto wronskians = QuadSolutions<K>(l).causal(omega, radii, {precision, precision});
  std::vector<ExtendedMode<K>> modes;
  for (const auto& jump : identity_states<Complex<Quad>, 2 * K>()) {
    modes.push_back(
        extend<K>(wronskians, 0, coefficients_of<K>(wronskians[point], jump, radii[point])));
  }
  return modes;
}

template ExtendedMode<even_fields> near_static_mode(Orbit, ModeIndex, int, const FieldPoints&,
                                                    double);
template ExtendedMode<odd_fields> near_static_mode(Orbit, ModeIndex, int, const FieldPoints&,
                                                   double);
template std::vector<ExtendedMode<even_fields>> unit_jump_modes(int, double, const FieldPoints&,
                                                                int, double);
template std::vector<ExtendedMode<odd_fields>> unit_jump_modes(int, double, const FieldPoints&, int,
                                                               double);

}  // namespace gsfdb::generator::classic
