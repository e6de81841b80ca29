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
#include "generator/numerics/lu.hpp"
#include "generator/numerics/orbit_samples.hpp"
#include "generator/windowed/boundaries.hpp"
#include "generator/windowed/window.hpp"

namespace gsfdb::generator {

/// The particle as the source of a batch of modes, from `first_n` on, one in each lane.
template <class V>
struct BatchSource {
  int first_n;
  const PhasedSamples<V>& nodes;
  /// A factor for each node, from periapsis. The nodes past its end are left out.
  std::span<const double> taper;
  const Window& window;
};

/// It stands in for Eqs. (3.10) to (3.15) of Osburn et al. (2014), arXiv:1409.4419.
template <class V, int K>
class GreenFunction {
 public:
  using Real = Scalar<V>;

  /// `radii` are the field points, in rising order.
  GreenFunction(const WaveEquation<K>& equation, int m, double harmonic,
                const Geodesic<Real>& geodesic, std::vector<Real> radii)
      : l_(equation.l),
        m_(m),
        system_(equation),
        harmonic_(harmonic),
        periapsis_(static_cast<double>(geodesic.periapsis())),
        apoapsis_(static_cast<double>(geodesic.apoapsis())),
        radii_(std::move(radii)),
        series_(system_.adjoint()),
        fundamentals_(radii_.size()),
        states_(radii_.size()) {
    for (const Real& r : radii_) forms_.emplace_back(system_, r);
  }

  const RadialSystem<K>& system() const { return system_; }

  /// The modes at each field point. `precision` is that of each Taylor series.
  std::span<const ModeState<V, K>> respond(const V& omega, const BatchSource<V>& source,
                                           const Boundaries<V, K>& boundaries, double precision) {
    plan_steps_between({l_, 0, lane_max(omega)}, boundaries.inner_radius, apoapsis_, precision,
                       steps_);
    if (segments_.size() < steps_.size()) segments_.resize(steps_.size());
    if (projections_.size() < source.taper.size()) projections_.resize(source.taper.size());
    for (std::size_t k = 0; k < steps_.size(); ++k) expand(k, omega, source, precision);
    const std::span<Segment> segments(segments_.data(), steps_.size());
    const std::span<Segment> on_orbit =
        segments.subspan(std::find_if(steps_.begin(), steps_.end(),
                                      [&](const Step& step) { return step.right >= periapsis_; }) -
                         steps_.begin());
    carry(segments.begin(), segments.end(), boundaries.inner, &Segment::down, &Segment::left,
          &Segment::right);
    carry(on_orbit.rbegin(), on_orbit.rend(), boundaries.outer, &Segment::out, &Segment::right,
          &Segment::left);
    unify(on_orbit.rbegin(), on_orbit.rend(), &Segment::down);
    unify(on_orbit.begin(), on_orbit.end(), &Segment::out);

    std::fill(states_.begin(), states_.end(), ModeState<V, K>{});
    for (const Segment& segment : on_orbit) gather(segment, source.window);
    for (const Segment& segment : on_orbit) recover_fields(segment);
    return states_;
  }

  /// The outer solution less the inner for omega = 0, which needs no boundary conditions.
  std::span<const ModeState<V, K>> static_jump(const PhasedSamples<V>& nodes, double precision) {
    // Any two independent families will do.
    const T slope{splat<V>(2 / periapsis_), splat<V>(1 / periapsis_)};
    const std::vector<double> whole(nodes.size(), 1);
    return respond(V{}, {0, nodes, whole, Window::uniform(radii_.size(), nodes.size(), {1, -1})},
                   {InnerRadius(periapsis_, 1, 0).radius(), diagonal_matrix<K>(slope),
                    diagonal_matrix<K>(T(-slope))},
                   precision);
  }

 private:
  static constexpr int size = 2 * K;
  /// The innermost loops keep `block` nodes or field points times four numbers in registers, of
  /// which most processors have sixteen.
  static constexpr int block = lane_count<V> > 1 ? 3 : 1;
  /// This many nodes' excitations stay in the fastest cache while all field points gather them.
  static constexpr int chunk = 32;
  using T = Complex<V>;
  using Basis = Columns<T, size, K>;
  using Fundamental = Columns<V, size, size>;

  /// The solutions that meet one boundary condition, by their states at a step's centre.
  struct Family {
    ThinQr<T, size, K> orthonormal;
    Basis basis;  ///< The same solutions in every step.
  };

  /// One step. Its fundamental solutions are real and equal the identity at its centre.
  struct Segment {
    Real centre, half;
    int first_node, end_node, first_point, end_point;
    Fundamental left, right;
    Family down, out;
  };

  /// Everything that needs this step's series is done while it is in the cache.
  void expand(std::size_t k, const V& omega, const BatchSource<V>& source, double precision) {
    const Step& step = steps_[k];
    Segment& segment = segments_[k];
    segment.half = (Real(step.right) - step.left) / 2;
    segment.centre = step.left + segment.half;
    series_.expand(omega, splat<V>(segment.centre), splat<V>(segment.half), identity_, precision);
    series_.at_ends(segment.left, segment.right);

    const auto inside = [&](const Real& r) {
      return k + 1 == steps_.size() || (step.right >= periapsis_ && r <= step.right);
    };
    int& node = segment.end_node = segment.first_node = k == 0 ? 0 : segments_[k - 1].end_node;
    while (node < std::ssize(source.taper) && inside(source.nodes[node].r)) ++node;
    for (int j = segment.first_node; j < segment.end_node; j += block) {
      project_sources(segment, j, source);
    }
    int& point = segment.end_point = segment.first_point = k == 0 ? 0 : segments_[k - 1].end_point;
    for (; point < std::ssize(radii_) && inside(radii_[point]); ++point) {
      fundamentals_[point] = series_.at((radii_[point] - segment.centre) / segment.half);
    }
  }

  /// z.S for the step's fundamental solutions, at `block` nodes from `first`. Both legs of the
  /// orbit are folded into one real source.
  void project_sources(const Segment& segment, int first, const BatchSource<V>& source) {
    std::array<Real, block> x;
    std::array<Vector<V, K>, block> sources;
    for (int b = 0; b < block; ++b) {
      const int j = std::min(first + b, segment.end_node - 1);
      const auto& node = source.nodes[j];
      x[b] = (node.r - segment.centre) / segment.half;
      const Vector<Real, K> strength = lorenz_source<K>(l_, harmonic_, node);
      const T phase = source.nodes.phase(j, m_, source.first_n);
      Real weight = node.weight * source.taper[j];
      for (int power = 0; power < system_.power; ++power) weight *= node.r;
      for (int i = 0; i < K; ++i) {
        sources[b][i] = (i == 1 ? phase.im : phase.re) * (strength[i] * weight);
      }
    }
    const int order = series_.order(std::max<Real>(-x.front(), x.back()));
    for (int column = 0; column < size; column += 4) {
      std::array<std::array<Vector<V, 4>, block>, K> values;
      for (int i = 0; i < K; ++i) evaluate(i, column, order, x, values[i]);
      for (int b = 0; b < block && first + b < segment.end_node; ++b) {
        for (int c = 0; c < 4; ++c) {
          V sum = values[0][b][c] * sources[b][0];
          for (int i = 1; i < K; ++i) sum += values[i][b][c] * sources[b][i];
          projections_[first + b][column + c] = sum;
        }
      }
    }
  }

  /// One component of four fundamental solutions, at `block` places.
  [[gnu::noinline]] void evaluate(int component, int column, int order,
                                  const std::array<Real, block>& x,
                                  std::array<Vector<V, 4>, block>& result) const {
    std::array<Vector<V, 4>, block> values;
    for (int c = 0; c < 4; ++c) {
      for (int b = 0; b < block; ++b) values[b][c] = series_.term(order, component)[column + c];
    }
    for (int k = order - 1; k >= 0; --k) {
      for (int c = 0; c < 4; ++c) {
        const V term = series_.term(k, component)[column + c];
        for (int b = 0; b < block; ++b) values[b][c] = values[b][c] * x[b] + term;
      }
    }
    for (int b = 0; b < block; ++b) {
      for (int c = 0; c < 4; ++c) result[b][c] = values[b][c];
    }
  }

  /// Takes a family through these steps, each from its edge `in` to its edge `out`. It is made
  /// orthonormal in each, or its solutions would all turn into the fastest growing one.
  template <class Iterator>
  void carry(Iterator segment, Iterator end, const SlopeMatrix<V, K>& slope,
             Family Segment::*family, Fundamental Segment::*in, Fundamental Segment::*out) {
    Basis states = states_with_slope<K>(slope, segment->half);
    for (;; ++segment) {
      ThinQr<T, size, K>& orthonormal = ((*segment).*family).orthonormal;
      orthonormal.factor(Lu<V, size>((*segment).*in).solve(states));
      if (segment + 1 == end) return;
      // A state's slope is with respect to its step's own variable.
      const Real stretch = segment[1].half / segment->half;
      for (int i = 0; i < size; ++i) {
        Vector<T, K> row{};
        for (int j = 0; j < size; ++j) {
          for (int c = 0; c < K; ++c)
            add_product(row[c], orthonormal.q()[c][j], ((*segment).*out)[j][i]);
        }
        for (int c = 0; c < K; ++c) states[c][i] = i < K ? row[c] : row[c] * stretch;
      }
    }
  }

  /// Undoes the orthonormalizations against the direction of growth, so that these steps share one
  /// well-scaled basis.
  template <class Iterator>
  void unify(Iterator segment, Iterator end, Family Segment::*family) {
    Columns<T, K, K> change = identity_states<T, K>();  // It stays upper triangular.
    for (; segment != end; ++segment) {
      auto& [orthonormal, basis] = (*segment).*family;
      for (int c = 0; c < K; ++c) {
        for (int i = 0; i < size; ++i) {
          T sum{};
          for (int j = 0; j <= c; ++j) add_product(sum, orthonormal.q()[j][i], change[c][j]);
          basis[c][i] = sum;
        }
        change[c] = orthonormal.divide_by_r(change[c]);
      }
    }
  }

  /// Adds this step's nodes to the windowed sums of z.S, which states_ holds for each field point:
  /// for the downgoing z, then for the outgoing.
  void gather(const Segment& segment, const Window& window) {
    const int points = static_cast<int>(radii_.size());
    for (int first = segment.first_node; first < segment.end_node; first += chunk) {
      const int count = std::min(chunk, segment.end_node - first);
      for (const auto& [family, offset, side] : {std::tuple{&segment.down, 0, &Blend::outer},
                                                 std::tuple{&segment.out, K, &Blend::inner}}) {
        for (int j = 0; j < count; ++j) {
          Vector<T, K> sums{};
          for (int i = 0; i < size; ++i) {
            for (int c = 0; c < K; ++c)
              add_product(sums[c], family->basis[c][i], projections_[first + j][i]);
          }
          for (int c = 0; c < K; ++c) excitations_[j][c] = offset == 0 ? sums[c] : -sums[c];
        }
        for (int point = 0; point < points; point += block) {
          std::array<const Blend*, block> rows;
          bool reached = false;
          for (int b = 0; b < block; ++b) {
            rows[b] = window.row(std::min(point + b, points - 1)) + first;
            reached = reached || rows[b][0].*side != 0 || rows[b][count - 1].*side != 0;
          }
          if (!reached) continue;
          for (int c = 0; c < K; c += 2) add_windowed(rows, side, count, c, point, offset);
        }
      }
    }
  }

  /// Two solutions' excitations, into `block` field points from `point`.
  [[gnu::noinline]] void add_windowed(const std::array<const Blend*, block>& rows,
                                      double Blend::*side, int count, int column, int point,
                                      int offset) {
    std::array<Vector<T, 2>, block> sums{};
    for (int j = 0; j < count; ++j) {
      for (int c = 0; c < 2; ++c) {
        for (const auto part : {&T::re, &T::im}) {
          const V excitation = excitations_[j][column + c].*part;
          for (int b = 0; b < block; ++b) sums[b][c].*part += excitation * Real(rows[b][j].*side);
        }
      }
    }
    for (int b = 0; b < block; ++b) {
      if (point + b >= std::ssize(states_)) break;
      for (int c = 0; c < 2; ++c) states_[point + b][offset + column + c] += sums[b][c];
    }
  }

  /// Replaces <z, y> in states_ with the fields y.
  void recover_fields(const Segment& segment) {
    if (segment.first_point == segment.end_point) return;
    Columns<T, size, size> both;
    for (int c = 0; c < K; ++c) {
      for (int i = 0; i < size; ++i) {
        both[c][i] = segment.down.basis[c][i];
        both[K + c][i] = segment.out.basis[c][i];
      }
    }
    const Lu<T, size> bases(both);
    for (int point = segment.first_point; point < segment.end_point; ++point) {
      // The factors of z and of dz/dx in the form.
      const Vector<T, size> dual = Lu<V, size>(fundamentals_[point])
                                       .solve_transposed(bases.solve_transposed(states_[point]));
      const ConservedForm<Real, K>& form = forms_[point];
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

  int l_, m_;
  RadialSystem<K> system_;
  double harmonic_, periapsis_, apoapsis_;
  std::vector<Real> radii_;
  std::vector<ConservedForm<Real, K>> forms_;
  TaylorSeries<V, K, size> series_;
  Fundamental identity_ = identity_states<V, size>();

  // Workspace, kept so that a batch allocates nothing.
  std::vector<Step> steps_;
  std::vector<Segment> segments_;
  std::vector<Vector<V, size>> projections_;
  std::array<Vector<T, K>, chunk> excitations_;
  std::vector<Fundamental> fundamentals_;
  std::vector<ModeState<V, K>> states_;
};

}  // namespace gsfdb::generator
