#include "interp/tracking/local_force.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "interp/serving/series_sum.hpp"
#include "interp/serving/tables.hpp"
#include "numerics/targets.hpp"
#include "numerics/worst.hpp"
#include "orbit/force_basis.hpp"
#include "orbit/osculating_basis.hpp"

namespace gsfdb::detail {
namespace {

/// The terms that are left out of each series may add up to this share of its size.
constexpr double tolerance = 4e-10;
/// Past this, the errors of the geodesic's constants would begin to count.
constexpr double greatest_size = 1.5e-3;
/// A box must stay much wider than the round-off of p.
constexpr double least_size = 1e-8;

/// The lanes of the first expansion.
namespace constant {
enum : int { angular_momentum, impact_parameter, error, alpha };
}

constexpr int points = 10;

/// The Padua points of degree 3, and the matrix from values there to the terms of an expansion.
/// Bos et al. (2006), J. Approx. Theory 143, 15.
constexpr auto stencil = [] {
  struct {
    std::array<double, points> u{}, v{};
    std::array<std::array<double, points>, points> to_terms{};
  } made;
  constexpr std::array us{1.0, 0.5, -0.5, -1.0};
  constexpr std::array vs{1.0, std::numbers::sqrt2 / 2, 0.0, -std::numbers::sqrt2 / 2, -1.0};
  // T_n, doubled for n > 0.
  const auto projector = [](int n, double x) {
    return std::array{1.0, 2 * x, 4 * x * x - 2, (8 * x * x - 6) * x}[n];
  };
  int point = 0;
  for (int i = 0; i <= 3; ++i) {
    for (int j = i % 2; j <= 4; j += 2, ++point) {
      made.u[point] = us[i];
      made.v[point] = vs[j];
      const double weight = (i % 3 == 0 ? 0.5 : 1) * (j % 4 == 0 ? 0.5 : 1) / 6;
      int term = 0;
      for (int degree = 0; degree <= 3; ++degree) {
        for (int in_u = degree; in_u >= 0; --in_u) {
          made.to_terms[term++][point] = (in_u == 3 ? weight / 2 : weight) *
                                         projector(in_u, us[i]) * projector(degree - in_u, vs[j]);
        }
      }
    }
  }
  return made;
}();

/// The slope of `Chart::stretched`.
double size_per_e(Orbit orbit) { return 4 / (gap(orbit) + 4 * orbit.e) + 1 / (1 - orbit.e); }

int in_fours(int count) { return (count + 3) / 4 * 4; }

}  // namespace

double size_between(Orbit centre, Orbit other) {
  return worst_of(std::abs(gap(other) / gap(centre) - 1),
                  std::abs(other.e - centre.e) * size_per_e(centre));
}

LocalForce::LocalForce(const Model& model, ForceKind kind, bool with_alpha)
    : domain_(model.domain()),
      table_(&*model.tables().force),
      time_means_(with_alpha ? &*model.tables().time_means : nullptr),
      kind_(kind),
      kernels_(&kernels_like(*table_)),
      expansions_(2 + in_fours(2 * table_->waves.planes())) {}

double LocalForce::expand(Orbit centre, double size) {
  const double e_reach = size / size_per_e(centre);
  // The tables reach to the gap p_max - 6 at every e.
  const Box box{.least_gap = std::max((1 - size) * gap(centre), domain_.gap_min),
                .greatest_gap = std::min((1 + size) * gap(centre), domain_.p_max - 6),
                .least_e = std::max(centre.e - e_reach, 0.0),
                .greatest_e = std::min(centre.e + e_reach, domain_.e_max)};
  middle_gap_ = (box.least_gap + box.greatest_gap) / 2;
  u_per_gap_ = 2 / (box.greatest_gap - box.least_gap);
  middle_e_ = (box.least_e + box.greatest_e) / 2;
  v_per_e_ = 2 / (box.greatest_e - box.least_e);
  sample(box);
  kernels_->to_series(expansions_.data(), expansions_.data() + 2 + harmonics_);
  const double error = truncate(middle_e_) / tolerance;
  box_ = error <= 1 ? box : empty_box;
  // The aim leaves most of the tolerance for dropping the faint harmonics' quadratic terms.
  const double growth = error > 0 ? std::cbrt(0.3 / error) : 1;
  return std::clamp(size * std::min(growth, 2.0), least_size, greatest_size);
}

LocalForce::Basis LocalForce::basis_at(Orbit orbit) const {
  const double u = (gap(orbit) - middle_gap_) * u_per_gap_;
  const double v = (orbit.e - middle_e_) * v_per_e_;
  return {1, u, v, 2 * u * u - 1, u * v, 2 * v * v - 1};
}

template <int width>
Force LocalForce::force_at(const LocalForce& local, Orbit orbit, CosSin chi) {
  const Basis basis = local.basis_at(orbit);
  const auto value = [&](const Expansion& expansion, int part, int terms) {
    Vector<width> sum = vectors<width>(expansion[0].data())[part];
#pragma GCC unroll 5
    for (int k = 1; k < terms; ++k) sum += basis[k] * vectors<width>(expansion[k].data())[part];
    return sum;
  };

  SeriesSum<width> sum(chi.cos, chi.sin);
  const Expansion* const waves = local.expansions_.data() + 2;
  const Expansion* next = waves + local.harmonics_;
  while (next != waves + local.curved_) {
    next -= 4;
    sum.add_four([&](int k, int part) { return value(next[k], part, linear_terms); });
  }
  do {
    next -= 4;
    sum.add_four([&](int k, int part) { return value(next[k], part, quadratic_terms); });
  } while (next != waves);

  std::array<double, 4> constants;
  for (int part = 0; part < 4 / width; ++part) {
    vectors<width>(constants.data())[part] = value(waves[-2], part, quadratic_terms);
  }
  // The force's basis needs E only within L / E.
  const ForceFrame<double> frame{.p = orbit.p,
                                 .e = orbit.e,
                                 .energy = 0,
                                 .angular_momentum = constants[constant::angular_momentum],
                                 .impact_parameter = constants[constant::impact_parameter]};
  return assemble_force(frame.at(chi.cos, chi.sin), sum.total([&](int part) {
    return value(waves[-1], part, quadratic_terms);
  }),
                        constants[constant::error]);
}

template <int width>
OsculatingRates LocalForce::rates_at(const LocalForce& local, Orbit orbit, CosSin chi) {
  const Force force = force_at<width>(local, orbit, chi);
  return OsculatingBasis(orbit, chi).rates(force.r, force.phi);
}

double LocalForce::alpha(Orbit orbit) const {
  const Basis basis = basis_at(orbit);
  double sum = 0;
  for (int k = 0; k < quadratic_terms; ++k) sum += basis[k] * expansions_[0][k][constant::alpha];
  return sum;
}

/// Puts the values at each point of the stencil in the place of one term.
void LocalForce::sample(const Box& box) {
  harmonics_ = 0;
  alignas(64) OrbitSeries series;
  for (int point = 0; point < points; ++point) {
    const double e = std::lerp(box.least_e, box.greatest_e, (1 + stencil.v[point]) / 2);
    const double p = 6 + 2 * e + middle_gap_ + stencil.u[point] / u_per_gap_;
    table_->kernels->fill_series(*table_, {p, e}, kind_, series);
    const ForceFrame<double> frame = series.force_frame();
    expansions_[0][point] = {frame.angular_momentum, frame.impact_parameter, series.error,
                             time_means_ != nullptr ? time_means_->alpha({p, e}) : 0};
    expansions_[1][point] = series.mean;
    // The box may span cells with different numbers of harmonics.
    const int served = 2 * series.pairs;
    for (; harmonics_ < in_fours(served); ++harmonics_) {
      std::fill_n(expansions_[2 + harmonics_].begin(), point, std::array<double, 4>{});
    }
    for (int k = 0; k < harmonics_; ++k) {
      *vectors<4>(expansions_[2 + k][point].data()) =
          k < served ? vectors<4>(series.waves.data())[k] : Vector<4>{};
    }
  }
}

template <int width>
void LocalForce::to_series(Expansion* first, Expansion* end) {
  for (; first != end; ++first) {
    for (int part = 0; part < 4 / width; ++part) {
      Vector<width> terms[points] = {};
#pragma GCC unroll 1
      for (int point = 0; point < points; ++point) {
        const Vector<width> value = vectors<width>((*first)[point].data())[part];
#pragma GCC unroll 10
        for (int k = 0; k < points; ++k) terms[k] += stencil.to_terms[k][point] * value;
      }
#pragma GCC unroll 10
      for (int k = 0; k < points; ++k) vectors<width>((*first)[k].data())[part] = terms[k];
    }
  }
}

/// Drops the quadratic terms of as many harmonics as the tolerance allows. Returns the error with
/// none of those dropped: that of the worst series, relative to its size.
double LocalForce::truncate(double e) {
  using Four = std::array<double, 4>;
  const Expansion* const harmonic = expansions_.data() + 1;
  const auto size = [&](int n, Series series) { return std::abs(harmonic[n][0][series]); };
  // A sine series vanishes with e. Below e = 0.05 it counts with the size that it has there, unless
  // that is more than the cosine series of the same component.
  const auto sine_size = [&](Series sine, Series cosine) {
    return std::max(size(1, sine), std::min(size(1, sine) * 0.05 / e, size(0, cosine)));
  };
  const Four sizes{size(0, radial_cons), sine_size(radial_diss, radial_cons),
                   sine_size(torque_cons, torque_diss), size(0, torque_diss)};
  Four dropped{};
  const auto drop = [&](int first_n, int last_n, int first_term, int end_term) {
    for (int n = first_n; n <= last_n; ++n) {
      for (int term = first_term; term < end_term; ++term) {
        for (int k = 0; k < 4; ++k) dropped[k] += std::abs(harmonic[n][term][k]);
      }
    }
    double worst = 0;
    for (int k = 0; k < 4; ++k) {
      if (dropped[k] != 0) worst = worst_of(worst, dropped[k] / sizes[k]);
    }
    return worst;
  };
  const double error = drop(0, harmonics_, quadratic_terms, points);
  curved_ = harmonics_;
  while (curved_ > 4 && drop(curved_ - 3, curved_, linear_terms, quadratic_terms) <= tolerance) {
    curved_ -= 4;
  }
  return error;
}

const LocalForce::Kernels& LocalForce::kernels_like(const ForceTable& table) {
  const auto all = simd::supported([](auto target) {
    using Short = typename decltype(target)::Short;
    constexpr int width = Short::width;
    return Kernels{Short::template run<force_at<width>, const LocalForce&, Orbit, CosSin>,
                   Short::template run<rates_at<width>, const LocalForce&, Orbit, CosSin>,
                   Short::template run<to_series<width>, Expansion*, Expansion*>};
  });
  return all[table.kernels - supported_kernels().data()];
}

}  // namespace gsfdb::detail
