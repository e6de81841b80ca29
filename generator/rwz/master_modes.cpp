#include "generator/rwz/master_modes.hpp"

#include "generator/numerics/legendre.hpp"
#include "generator/rwz/outgoing_wave.hpp"

namespace gsfdb::generator {

MasterModes::MasterModes(int l, int m, const Geodesic<double>& geodesic)
    : l_(l),
      m_(m),
      harmonic_(equatorial_harmonic(l, m)),
      periapsis_(geodesic.periapsis()),
      apoapsis_(geodesic.apoapsis()),
      equation_(regge_wheeler_equation(l)),
      series_(RadialSystem(equation_)),
      horizon_(equation_),
      outgoing_(RadialSystem(equation_), l, equation_.separation) {}

void MasterModes::Sweep::cross(const Segment& segment, const Fundamental& from,
                               const Fundamental& to) {
  const Complex<Pack> slope = state[1] * segment.half;
  const Pack norm = 1 / (from[0][0] * from[1][1] - from[1][0] * from[0][1]);
  const Wave centre{(state[0] * from[1][1] - slope * from[1][0]) * norm,
                    (slope * from[0][0] - state[0] * from[0][1]) * norm};
  integral += centre[0] * segment.integrals[0] + centre[1] * segment.integrals[1];
  state = multiply(to, centre);
  state[1] = state[1] * (1 / segment.half);
}

void MasterModes::expand(const Pack& omega, int first_n, const PhasedSamples<Pack>& nodes,
                         double precision) {
  if (static_cast<int>(sources_.size()) != nodes.size()) {
    sources_.clear();
    for (const auto& x : nodes.all()) sources_.push_back(master_source(l_, m_, harmonic_, x));
  }
  // With no separation given, the steps always reach the horizon, where X is normalized.
  plan_real_steps({l_, 0, lane_max(omega)}, periapsis_, apoapsis_, 0, steps_);
  segments_.clear();
  int j = 0;
  for (const Step& step : steps_) {
    const double half = (step.right - step.left) / 2;
    const double centre = step.left + half;
    series_.expand(omega, splat<Pack>(centre), splat<Pack>(half), identity_states<Pack, 2>(),
                   precision);
    Vector<Pack, 2> integrals{};
    for (; j < nodes.size() && (nodes[j].r <= step.right || &step == &steps_.back()); ++j) {
      const MasterSource& s = sources_[j];
      const Complex<Pack> phase = nodes.phase(j, m_, first_n) * nodes[j].weight;
      const Pack on_value = (s.cos_value + s.cos_value_omega2 * omega * omega) * phase.re +
                            (s.sin_value + s.sin_value_omega * omega) * phase.im;
      const Pack on_slope = (s.cos_slope * phase.re + s.sin_slope * phase.im) * (1 / half);
      const Fundamental here = series_.at((nodes[j].r - centre) / half);
      for (int c = 0; c < 2; ++c) integrals[c] += on_value * here[c][0] + on_slope * here[c][1];
    }
    segments_.push_back({half, series_.at(-1), series_.at(1), integrals});
  }
}

MasterModes::Downgoing MasterModes::downgoing(const Pack& omega, double precision) {
  const auto one = constant<Complex<Pack>>(1);
  const std::array<Columns<Complex<Pack>, 1, 1>, 1> seed{diagonal_matrix<1>(one)};
  Sweep down{horizon_.states(omega, steps_.front().left, seed, precision)[0]};
  Pack horizon_amplitude = one.re;
  for (const Segment& segment : segments_) {
    down.cross(segment, segment.left, segment.right);
    // The solution grows as r^l, which would overflow when squared.
    const Pack shrink = 1 / lane_sqrt(squared_norm(down.state[0]) + squared_norm(down.state[1]));
    down = {{down.state[0] * shrink, down.state[1] * shrink}, down.integral * shrink};
    horizon_amplitude *= shrink;
  }
  return {down, horizon_amplitude};
}

MasterModes::Currents MasterModes::solve(const Pack& omega, int first_n,
                                         const PhasedSamples<Pack>& nodes, double precision,
                                         double faintest) {
  expand(omega, first_n, nodes, precision);
  const auto [down, horizon_amplitude] = downgoing(omega, precision);

  const Complex<Pack> slope = outgoing_.slope(omega, apoapsis_, faintest)[0][0];
  Sweep out{{constant<Complex<Pack>>(1), slope}};
  for (int k = static_cast<int>(steps_.size()) - 1; k >= 0 && steps_[k].right >= periapsis_; --k) {
    out.cross(segments_[k], segments_[k].right, segments_[k].left);
  }

  const double f = 1 - 2 / apoapsis_;
  const Pack delay = omega * chandrasekhar_time(l_, m_);
  const Pack norm =
      1 / (f * f * squared_norm(down.state[0] * slope - down.state[1]) * (1 + delay * delay));
  // The outgoing solution is 1 at apoapsis, so its conserved current is f Im(slope).
  return {.infinity = norm * squared_norm(down.integral) * f * slope.im,
          .horizon = norm * squared_norm(out.integral * horizon_amplitude) * omega};
}

MasterModes::Waves MasterModes::waves(const Pack& omega, int first_n,
                                      const PhasedSamples<Pack>& nodes, double precision) {
  expand(omega, first_n, nodes, precision);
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
  const MasterSource& s = sources_.back();
  const Pack on_value = s.cos_value + s.cos_value_omega2 * omega * omega;
  const Pack squared_terms = squared_norm(down.state[0] * on_value) +
                             squared_norm(down.state[1] * s.cos_slope) +
                             squared_norm(down.integral);
  return {norm * down.integral, lane_sqrt(squared_terms * squared_norm(norm))};
}

}  // namespace gsfdb::generator
