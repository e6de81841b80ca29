// The windowed response of a batch of Lorenz-gauge modes to the particle.
//
// Only the adjoint system is integrated. Its solutions z pair with any field y in a form <z, y>
// that is constant in r and jumps by z.S across a source S (see RadialSystem::adjoint). Downgoing
// z annihilate downgoing y, and outgoing z outgoing y. So the field at a point is fixed by
//   <z_down, y> = sum of W z_down.S,     <z_out, y> = -sum of (1 - W) z_out.S
// over the source nodes: a dot product at each node, and a solve only at each field point.
#pragma once

#include <span>
#include <vector>

#include "generator/lorenz/synthesis.hpp"
#include "generator/numerics/horizon_series.hpp"
#include "generator/numerics/orbit_samples.hpp"
#include "generator/numerics/outgoing.hpp"
#include "generator/windowed/window.hpp"

namespace gsfdb::generator {

struct ModePrecision {
  double series = 0;     ///< Of each Taylor series, relative to the solution.
  double radiation = 0;  ///< Of the boundary conditions, relative to the time-symmetric field.
};

/// It stands in for Eqs. (3.10) to (3.15) of Osburn et al. (2014), arXiv:1409.4419.
template <class V, int K>
class GreenFunction {
 public:
  using Real = Scalar<V>;

  /// `radii` are the field points, in rising order.
  GreenFunction(int l, int m, double harmonic, const Geodesic<Real>& geodesic,
                std::vector<Real> radii)
      : equation_(lorenz_equation<K>(l)),
        system_(equation_),
        m_(m),
        harmonic_(harmonic),
        periapsis_(static_cast<double>(geodesic.periapsis())),
        apoapsis_(static_cast<double>(geodesic.apoapsis())),
        radii_(std::move(radii)),
        series_(system_.adjoint()),
        horizon_(equation_),
        outgoing_(system_.adjoint(), l, equation_.separation),
        fundamentals_(radii_.size()),
        states_(radii_.size()) {
    for (const Real& r : radii_) forms_.push_back(form_at(r));
  }

  const RadialSystem<K>& system() const { return system_; }

  /// The modes from `first_n` on, one in each lane, at each field point.
  std::span<const ModeState<V, K>> retarded(const V& omega, int first_n,
                                            const PhasedSamples<V>& nodes, const Window& window,
                                            const ModePrecision& precision) {
    const bool from_horizon = plan_real_steps({equation_.l, equation_.separation, lane_max(omega)},
                                              periapsis_, apoapsis_, precision.radiation, steps_);
    const double innermost = steps_.front().left;
    const Slope inner = from_horizon
                            ? downgoing_slope(omega, innermost, precision.series)
                            : diagonal_matrix<K>(constant<T>(equation_.l / (innermost - 1)));
    return respond(omega, first_n, nodes, window, precision.series, inner,
                   outgoing_.slope(omega, apoapsis_, precision.radiation));
  }

  /// The outer solution less the inner for omega = 0, which needs no boundary conditions.
  std::span<const ModeState<V, K>> static_jump(const PhasedSamples<V>& nodes, double precision) {
    plan_real_steps({equation_.l, 0, 0}, periapsis_, apoapsis_, precision, steps_);
    std::erase_if(steps_, [&](const Step& step) { return step.right < periapsis_; });
    // Any two independent families will do.
    const T slope{splat<V>(2 / periapsis_), splat<V>(1 / periapsis_)};
    return respond(V{}, 0, nodes, Window::uniform(radii_.size(), nodes.size(), {1, -1}), precision,
                   diagonal_matrix<K>(slope), diagonal_matrix<K>(T(-slope)));
  }

 private:
  static constexpr int size = 2 * K;
  /// How many nodes or field points share one pass over the data, as the registers allow.
  static constexpr int block = lane_count<V> == 8 ? 3 : 1;
  using T = Complex<V>;
  using Slope = Columns<T, K, K>;
  using Basis = Columns<T, size, K>;
  using Fundamental = Columns<V, size, size>;

  /// One step. Its fundamental solutions are real and equal the identity at its centre, and a basis
  /// is given by its states there.
  struct Segment {
    Real centre, half;
    int first_node, end_node, first_point, end_point;
    Fundamental left, right;
    Basis down, out;
    ThinQr<T, size, K> down_qr, out_qr;
  };

  /// <z, y> = z.(second y' + skew y) - second z'.y
  struct Form {
    Real second;
    std::array<std::array<Real, K>, K> skew;
  };

  Form form_at(const Real& r) const {
    Form form{system_.second(r), {}};
    for (int i = 0; i < K; ++i) {
      for (int j = 0; j < K; ++j) form.skew[i][j] = system_.first[i][j](r);
      form.skew[i][i] -= system_.second.derivative()(r);
    }
    return form;
  }

  /// The slope matrix of the adjoint solutions that annihilate the downgoing fields.
  Slope downgoing_slope(const V& omega, const Real& r, double precision) {
    const Slope field = slope_matrix<K>(horizon_.states(
        omega, r, horizon_seeds<K>(equation_.l, omega), relaxed(precision, steps_.front())));
    const Form form = form_at(r);
    Slope slope;
    for (int i = 0; i < K; ++i) {
      for (int j = 0; j < K; ++j) {
        slope[i][j] = field[j][i] + number<T>(splat<V>(form.skew[j][i] / form.second));
      }
    }
    return slope;
  }

  static double relaxed(double precision, const Step& step) {
    return std::max(precision, std::min(precision / step.fading, 1e-4));
  }

  std::span<const ModeState<V, K>> respond(const V& omega, int first_n,
                                           const PhasedSamples<V>& nodes, const Window& window,
                                           double precision, const Slope& inner,
                                           const Slope& outer) {
    if (segments_.size() < steps_.size()) segments_.resize(steps_.size());
    projections_.resize(nodes.size());
    excitations_.resize(nodes.size());
    for (std::size_t k = 0; k < steps_.size(); ++k) expand(k, omega, first_n, nodes, precision);
    const std::size_t first =
        std::find_if(steps_.begin(), steps_.end(),
                     [&](const Step& step) { return step.right >= periapsis_; }) -
        steps_.begin();
    carry_outwards(inner, first);
    carry_inwards(outer, first);
    for (std::size_t k = first; k < steps_.size(); ++k) excite(segments_[k]);
    apply_window(window, nodes.size());
    for (std::size_t k = first; k < steps_.size(); ++k) recover_fields(segments_[k]);
    return states_;
  }

  /// Everything that needs this step's series is done while it is in the cache.
  void expand(std::size_t k, const V& omega, int first_n, const PhasedSamples<V>& nodes,
              double precision) {
    const Step& step = steps_[k];
    Segment& segment = segments_[k];
    segment.half = (Real(step.right) - step.left) / 2;
    segment.centre = step.left + segment.half;
    series_.expand(omega, splat<V>(segment.centre), splat<V>(segment.half),
                   identity_states<V, size>(), relaxed(precision, step));
    segment.left = series_.at(-1);
    segment.right = series_.at(1);

    const auto inside = [&](const Real& r) {
      return k + 1 == steps_.size() || (step.right >= periapsis_ && r <= step.right);
    };
    int& node = segment.end_node = segment.first_node = k == 0 ? 0 : segments_[k - 1].end_node;
    while (node < nodes.size() && inside(nodes[node].r)) ++node;
    for (int j = segment.first_node; j < segment.end_node; j += block) {
      project_sources(segment, j, first_n, nodes);
    }
    int& point = segment.end_point = segment.first_point = k == 0 ? 0 : segments_[k - 1].end_point;
    for (; point < static_cast<int>(radii_.size()) && inside(radii_[point]); ++point) {
      fundamentals_[point] = series_.at((radii_[point] - segment.centre) / segment.half);
    }
  }

  /// z.S for the step's fundamental solutions, at `block` nodes from `first`. Both legs of the
  /// orbit are folded into one real source.
  void project_sources(const Segment& segment, int first, int first_n,
                       const PhasedSamples<V>& nodes) {
    std::array<Real, block> x;
    std::array<Vector<V, K>, block> sources;
    for (int b = 0; b < block; ++b) {
      const int j = std::min(first + b, segment.end_node - 1);
      const auto& node = nodes[j];
      x[b] = (node.r - segment.centre) / segment.half;
      const Vector<Real, K> source = lorenz_source<K>(equation_.l, harmonic_, node);
      const T phase = nodes.phase(j, m_, first_n);
      Real weight = node.weight;
      for (int power = 0; power < system_.power; ++power) weight *= node.r;
      for (int i = 0; i < K; ++i)
        sources[b][i] = (i == 1 ? phase.im : phase.re) * (source[i] * weight);
    }
    std::array<Vector<V, size>, block> sums{};
    for (int i = 0; i < K; ++i) {
      std::array<Vector<V, size>, block> values{};
      for (int k = series_.order(); k >= 0; --k) {
        const auto& term = series_.term(k)[i];
        for (int c = 0; c < size; ++c) {
          for (int b = 0; b < block; ++b) values[b][c] = values[b][c] * x[b] + term[c];
        }
      }
      for (int b = 0; b < block; ++b) {
        for (int c = 0; c < size; ++c) sums[b][c] += values[b][c] * sources[b][i];
      }
    }
    for (int b = 0; b < block && first + b < segment.end_node; ++b)
      projections_[first + b] = sums[b];
  }

  /// The orthonormalized states at a step's centre, from those at one of its edges.
  static ThinQr<T, size, K> enter(const Fundamental& edge, Basis states) {
    const ThinQr<V, size, size> qr(edge);
    for (auto& state : states) {
      state = on_both_parts(state, [&](const Vector<V, size>& part) { return qr.solve(part); });
    }
    return ThinQr<T, size, K>(states);
  }

  /// The states at an edge, with slopes rescaled for a neighbour `stretch` times as long.
  static Basis leave(const Fundamental& edge, Basis states, const Real& stretch) {
    for (auto& state : states) {
      state = multiply(edge, state);
      for (int i = K; i < size; ++i) state[i] = state[i] * stretch;
    }
    return states;
  }

  /// Undoes the orthonormalizations against the direction of growth, so that the steps from `from`
  /// to `to` share one well-scaled basis.
  void unify(std::size_t from, std::size_t to, ThinQr<T, size, K> Segment::*qr,
             Basis Segment::*basis) {
    Columns<T, K, K> change = identity_states<T, K>();
    for (std::size_t k = from;; from < to ? ++k : --k) {
      Segment& segment = segments_[k];
      for (int c = 0; c < K; ++c) {
        (segment.*basis)[c] = multiply((segment.*qr).q(), change[c]);
        change[c] = (segment.*qr).divide_by_r(change[c]);
      }
      if (k == to) return;
    }
  }

  void carry_outwards(const Slope& slope, std::size_t first) {
    Basis states = states_with_slope<K>(slope, segments_.front().half);
    for (std::size_t k = 0; k < steps_.size(); ++k) {
      Segment& segment = segments_[k];
      segment.down_qr = enter(segment.left, states);
      if (k + 1 == steps_.size()) break;
      states = leave(segment.right, segment.down_qr.q(), segments_[k + 1].half / segment.half);
    }
    unify(steps_.size() - 1, first, &Segment::down_qr, &Segment::down);
  }

  void carry_inwards(const Slope& slope, std::size_t first) {
    Basis states = states_with_slope<K>(slope, segments_[steps_.size() - 1].half);
    for (std::size_t k = steps_.size() - 1;; --k) {
      Segment& segment = segments_[k];
      segment.out_qr = enter(segment.right, states);
      if (k == first) break;
      states = leave(segment.left, segment.out_qr.q(), segments_[k - 1].half / segment.half);
    }
    unify(first, steps_.size() - 1, &Segment::out_qr, &Segment::out);
  }

  /// z.S for the downgoing solutions, then for the outgoing ones.
  void excite(const Segment& segment) {
    for (int j = segment.first_node; j < segment.end_node; ++j) {
      Vector<T, size> sums{};
      for (int i = 0; i < size; ++i) {
        for (int c = 0; c < K; ++c) {
          add_product(sums[c], segment.down[c][i], projections_[j][i]);
          add_product(sums[K + c], segment.out[c][i], projections_[j][i]);
        }
      }
      excitations_[j] = sums;
    }
  }

  /// Leaves <z, y> for each field point in states_.
  void apply_window(const Window& window, int nodes) {
    const int points = static_cast<int>(radii_.size());
    for (const auto& [offset, side, sign] :
         {std::tuple{0, &Blend::outer, 1.0}, std::tuple{K, &Blend::inner, -1.0}}) {
      for (int first = 0; first < points; first += block) {
        std::array<const Blend*, block> rows;
        for (int b = 0; b < block; ++b) rows[b] = window.row(std::min(first + b, points - 1));
        std::array<Vector<T, K>, block> sums{};
        for (int j = 0; j < nodes; ++j) {
          for (int c = 0; c < K; ++c) {
            for (int b = 0; b < block; ++b) {
              add_product(sums[b][c], excitations_[j][offset + c], rows[b][j].*side);
            }
          }
        }
        for (int b = 0; b < block && first + b < points; ++b) {
          for (int c = 0; c < K; ++c) states_[first + b][offset + c] = sums[b][c] * sign;
        }
      }
    }
  }

  void recover_fields(const Segment& segment) {
    if (segment.first_point == segment.end_point) return;
    Columns<T, size, size> both;
    std::copy(segment.down.begin(), segment.down.end(), both.begin());
    std::copy(segment.out.begin(), segment.out.end(), both.begin() + K);
    const ThinQr<T, size, size> bases(both);
    for (int point = segment.first_point; point < segment.end_point; ++point) {
      const ThinQr<V, size, size> fundamental(fundamentals_[point]);
      // The factors of z and of dz/dx in the form.
      const Vector<T, size> dual = on_both_parts(
          bases.solve_transposed(states_[point]),
          [&](const Vector<V, size>& part) { return fundamental.solve_transposed(part); });
      const Form& form = forms_[point];
      const Real over_second = 1 / form.second;
      ModeState<V, K>& state = states_[point];
      for (int i = 0; i < K; ++i) state[i] = dual[K + i] * Real(-segment.half * over_second);
      for (int i = 0; i < K; ++i) {
        T slope = dual[i];
        for (int j = 0; j < K; ++j) slope -= state[j] * form.skew[i][j];
        state[K + i] = slope * over_second;
      }
    }
  }

  WaveEquation<K> equation_;
  RadialSystem<K> system_;
  int m_;
  double harmonic_, periapsis_, apoapsis_;
  std::vector<Real> radii_;
  std::vector<Form> forms_;
  TaylorSeries<V, K, size> series_;
  HorizonSeries<V, K> horizon_;
  OutgoingSolutions<V, K> outgoing_;

  // Workspace, kept so that a batch allocates nothing.
  std::vector<Step> steps_;
  std::vector<Segment> segments_;
  std::vector<Vector<V, size>> projections_;
  std::vector<Vector<T, size>> excitations_;
  std::vector<Fundamental> fundamentals_;
  std::vector<ModeState<V, K>> states_;
};

}  // namespace gsfdb::generator
