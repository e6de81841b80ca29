#include "generator/rwz/master_modes.hpp"

#include "generator/numerics/legendre.hpp"
#include "generator/rwz/outgoing_wave.hpp"
#include "generator/rwz/spinning_particle.hpp"

namespace gsfdb::generator {

template <class Particle>
MasterModes<Particle>::MasterModes(int l, int m, const Particle& particle)
    : l_(l),
      m_(m),
      particle_(particle),
      harmonic_(equatorial_harmonic(l, m)),
      periapsis_(particle.geodesic().periapsis()),
      apoapsis_(particle.geodesic().apoapsis()),
      equation_(regge_wheeler_equation(l)),
      series_(RadialSystem(equation_)),
      horizon_(equation_),
      outgoing_(RadialSystem(equation_), l, equation_.separation) {}

template <class Particle>
void MasterModes<Particle>::Sweep::cross(const Segment& segment, const Fundamental& from,
                                         const Fundamental& to) {
  const Complex<V> slope = state[1] * segment.half;
  const V norm = 1 / (from[0][0] * from[1][1] - from[1][0] * from[0][1]);
  const Wave centre{(state[0] * from[1][1] - slope * from[1][0]) * norm,
                    (slope * from[0][0] - state[0] * from[0][1]) * norm};
  integral += centre[0] * segment.integrals[0] + centre[1] * segment.integrals[1];
  state = multiply(to, centre);
  state[1] = state[1] * (1 / segment.half);
}

template <class Particle>
double MasterModes<Particle>::expand(const Pack& omega, int first_n,
                                     const PhasedSamples<Pack>& nodes,
                                     std::span<const double> taper, double precision) {
  const int count = static_cast<int>(taper.size());
  auto& sources = sources_[nodes.size()];
  while (std::ssize(sources) < count) {
    sources.push_back(particle_.source(l_, m_, harmonic_, nodes.all()[sources.size()]));
  }
  const double outermost = count < nodes.size() ? nodes[count].r : apoapsis_;
  // With no separation given, the steps always reach the horizon, where X is normalized.
  plan_real_steps({l_, 0, lane_max(omega)}, periapsis_, outermost, 0, steps_);
  segments_.clear();
  int j = 0;
  for (const Step& step : steps_) {
    const double half = (step.right - step.left) / 2;
    const double centre = step.left + half;
    series_.expand(particle_.frequency(omega), splat<V>(centre), splat<V>(half),
                   identity_states<V, 2>(), precision);
    Segment& segment = segments_.emplace_back();
    segment.half = half;
    series_.at_ends(segment.left, segment.right);
    Vector<V, 2> integrals{};
    for (; j < count && (nodes[j].r <= step.right || &step == &steps_.back()); ++j) {
      const auto [on_value, on_slope] =
          sources[j].weights(omega, nodes.phase(j, m_, first_n) * (nodes[j].weight * taper[j]));
      const Fundamental here = series_.at((nodes[j].r - centre) / half);
      for (int c = 0; c < 2; ++c) {
        integrals[c] += on_value * here[c][0] + (on_slope * (1 / half)) * here[c][1];
      }
    }
    segment.integrals = integrals;
  }
  return outermost;
}

template <class Particle>
auto MasterModes<Particle>::downgoing(const V& omega, double precision) -> Downgoing {
  const auto one = constant<Complex<V>>(1);
  const std::array<Columns<Complex<V>, 1, 1>, 1> seed{diagonal_matrix<1>(one)};
  Sweep down{horizon_.states(omega, steps_.front().left, seed, precision)[0]};
  V horizon_amplitude = one.re;
  for (const Segment& segment : segments_) {
    down.cross(segment, segment.left, segment.right);
    // The solution grows as r^l, which would overflow when squared.
    const V shrink = 1 / lane_sqrt(squared_norm(down.state[0]) + squared_norm(down.state[1]));
    down = {{down.state[0] * shrink, down.state[1] * shrink}, down.integral * shrink};
    horizon_amplitude = horizon_amplitude * shrink;
  }
  return {down, horizon_amplitude};
}

template <class Particle>
auto MasterModes<Particle>::solve(const Pack& omega, int first_n, const PhasedSamples<Pack>& nodes,
                                  std::span<const double> taper, double precision, double faintest)
    -> Currents {
  const double outermost = expand(omega, first_n, nodes, taper, precision);
  const V frequency = particle_.frequency(omega);
  const auto [down, horizon_amplitude] = downgoing(frequency, precision);

  const Complex<V> slope = outgoing_.slope(frequency, outermost, faintest)[0][0];
  Sweep out{{constant<Complex<V>>(1), slope}};
  for (int k = static_cast<int>(steps_.size()) - 1; k >= 0 && steps_[k].right >= periapsis_; --k) {
    out.cross(segments_[k], segments_[k].right, segments_[k].left);
  }

  const double f = 1 - 2 / outermost;
  const V delay = frequency * chandrasekhar_time(l_, m_);
  const V norm =
      1 / (f * f * squared_norm(down.state[0] * slope - down.state[1]) * (1 + delay * delay));
  // The outgoing solution is 1 at the end of the steps, so its conserved current is f Im(slope).
  return {.infinity = norm * squared_norm(down.integral) * f * slope.im,
          .horizon = norm * squared_norm(out.integral * horizon_amplitude) * frequency};
}

template <class Particle>
auto MasterModes<Particle>::waves(const Pack& omega, int first_n, const PhasedSamples<Pack>& nodes,
                                  double precision) -> Waves {
  expand(omega, first_n, nodes, std::vector<double>(nodes.size(), 1), precision);
  const Sweep down = downgoing(omega, precision).sweep;

  // C vanishes as omega^l, so on a resonance it is far below round-off. There the wave zone is out
  // of reach, and the lane solves for another frequency, in vain.
  const Pack radiates =
      from_lanes<Pack>([&](int k) { return std::abs(omega[k]) * apoapsis_ > 1e-12 ? 1.0 : 0.0; });
  const OutgoingWave out = outgoing_wave(series_, l_, radiates * omega + (1 - radiates) / apoapsis_,
                                         apoapsis_, precision);
  const Complex<Pack> wronskian =
      (down.state[0] * out.state[1] - down.state[1] * out.state[0]) * (1 - 2 / apoapsis_);
  // Chandrasekhar's map multiplies the outgoing wave by 1 + i omega b, and the Wronskian by
  // 1 + (omega b)^2.
  const Complex<Pack> zerilli{splat<Pack>(1), -omega * chandrasekhar_time(l_, m_)};
  const Complex<Pack> norm = number<Complex<Pack>>(radiates * out.scale) / (wronskian * zerilli);

  // The downgoing solution is largest at apoapsis, where the particle also lingers.
  const MasterSource& s = sources_[nodes.size()].back();
  const Pack on_value = s.cos_value + s.cos_value_omega2 * omega * omega;
  const Pack squared_terms = squared_norm(down.state[0] * on_value) +
                             squared_norm(down.state[1] * s.cos_slope) +
                             squared_norm(down.integral);
  return {norm * down.integral, lane_sqrt(squared_terms * squared_norm(norm))};
}

template class MasterModes<GeodesicParticle>;
template MasterModes<SpinningParticle>::MasterModes(int, int, const SpinningParticle&);
template MasterModes<SpinningParticle>::Currents MasterModes<SpinningParticle>::solve(
    const Pack&, int, const PhasedSamples<Pack>&, std::span<const double>, double, double);

}  // namespace gsfdb::generator
