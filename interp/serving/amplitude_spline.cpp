#include "interp/serving/amplitude_spline.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <numeric>
#include <utility>

#include "interp/serving/amplitude_table.hpp"
#include "interp/serving/scaling.hpp"
#include "numerics/chebyshev.hpp"
#include "numerics/targets.hpp"

namespace gsfdb::detail {
namespace {

constexpr int order = GradedAxis::order;
/// The knots lie this far from even spacing towards Chebyshev's.
constexpr double grading = 0.5;
/// Smaller factors are zero, so that their squares are normal floats.
constexpr double least_factor = 1e-15;

using Matrix = std::vector<std::vector<double>>;

/// From values at the table's nodes to the control points of the spline that meets their
/// polynomial, times `scale(place)`, at the controls' centres.
template <class Scale>
Matrix to_controls(const GradedAxis& axis, int nodes, const Scale& scale) {
  const int size = axis.controls();
  Matrix splines(size, std::vector<double>(size)), result(size);
  for (int i = 0; i < size; ++i) {
    const double place = axis.centre(i);
    const int interval = axis.interval_of(std::min(static_cast<int>(place), axis.steps - 1));
    std::ranges::copy(axis.weights(interval, place), splines[i].begin() + interval);
    result[i] = interpolation_matrix({place / axis.steps}, nodes);
    for (double& weight : result[i]) weight *= scale(place / axis.steps);
  }
  // Gauss and Jordan's elimination. A matrix of B-splines needs no pivoting (de Boor and Pinkus
  // 1977), and without it a value of zero at an end stays exactly zero.
  for (int i = 0; i < size; ++i) {
    for (int row = 0; row < size; ++row) {
      const double factor = (splines[row][i] - (row == i ? 1 : 0)) / splines[i][i];
      for (int k = 0; k < nodes; ++k) result[row][k] -= factor * result[i][k];
      for (int k = i; k < size; ++k) splines[row][k] -= factor * splines[i][k];
    }
  }
  return result;
}

/// Some numbers of one multipole, which go through the matrices together.
using Block = std::array<double, 16>;

/// From a block at each node to one at each control point, both with y running fastest.
template <int width>
void transform(const Matrix& along_x, const Matrix& along_y, const Block* nodes, Block* half_way,
               Block* controls) {
  const auto combined = [](const std::vector<double>& weights, const Block* blocks) {
    using Lanes = LaneBatch<width, Block{}.size()>;
    Lanes sum = 0;
    for (std::size_t k = 0; k < weights.size(); ++k)
      sum.add_product(weights[k], Lanes::load(blocks[k].data()));
    Block result;
    sum.store(result.data());
    return result;
  };
  for (std::size_t j = 0; j < along_y.size(); ++j) {
    for (std::size_t i = 0; i < along_x[0].size(); ++i) {
      half_way[i] = combined(along_y[j], nodes + i * along_y[0].size());
    }
    for (std::size_t i = 0; i < along_x.size(); ++i) {
      controls[i * along_y.size() + j] = combined(along_x[i], half_way);
    }
  }
}

using Transform = decltype(&transform<2>);

/// Number `index` of those that `AmplitudeSpline::factors` gives.
double real_form(const MultipoleSeries& series, int index) {
  const auto coefficient = [&](int k) {
    const int place = k - series.first_k;
    return place >= 0 && place < std::ssize(series.coefficients) ? series.coefficients[place] : 0;
  };
  const int term = index / 2;
  const std::complex<double> up = coefficient((term + 1) / 2);
  const std::complex<double> down = term == 0 ? 0 : coefficient(-(term + 1) / 2);
  if (term == 0 || term % 2 == 1) return index % 2 == 0 ? (up + down).real() : (up + down).imag();
  return index % 2 == 0 ? (down - up).imag() : (up - down).real();
}

}  // namespace

GradedAxis::GradedAxis(int intervals) : knots_(order, 0) {
  for (int k = 1; k <= intervals; ++k) {
    const double even = static_cast<double>(k) / intervals;
    const double crowded = (1 - std::cos(std::numbers::pi * even)) / 2;
    knots_.push_back(std::round(steps * std::lerp(even, crowded, grading)));
    intervals_.resize(static_cast<std::size_t>(knots_.back()), static_cast<std::uint8_t>(k - 1));
  }
  knots_.insert(knots_.end(), order - 1, steps);
}

/// The recurrence of Cox and de Boor.
std::array<double, order> GradedAxis::weights(int interval, double place) const {
  const double* right = &knots_[interval + order];
  std::array<double, order> result{1};
  for (int degree = 1; degree < order; ++degree) {
    double carried = 0;
    for (int k = 0; k < degree; ++k) {
      const double left = right[k - degree];
      const double share = result[k] / (right[k] - left);
      result[k] = std::exchange(carried, share * (place - left)) + share * (right[k] - place);
    }
    result[degree] = carried;
  }
  return result;
}

/// Greville's abscissa.
double GradedAxis::centre(int control) const {
  return std::accumulate(&knots_[control + 1], &knots_[control + order], 0.0) / (order - 1);
}

const AmplitudeSpline& AmplitudeSpline::of(const Model& model) {
  return model.cached<AmplitudeSpline>([&] { return AmplitudeSpline(model); });
}

AmplitudeSpline::AmplitudeSpline(const Model& model)
    : along_x(std::clamp(amplitude_table(model).shape.along_p + 2, 24, 40)),
      along_y(std::clamp(amplitude_table(model).shape.along_e + 2, 16, 32)),
      domain_(model.domain()),
      steps_per_log_(GradedAxis::steps / std::log((domain_.p_max - 6) / domain_.gap_min)),
      starts_{0} {
  const AmplitudeTable& table = amplitude_table(model);
  for (const MultipoleSeries& series : table.blank.series) {
    const int last_k = series.first_k + static_cast<int>(series.coefficients.size()) - 1;
    starts_.push_back(starts_.back() + 2 + 4 * std::max(-series.first_k, last_k));
  }
  std::vector<Block> nodes(table.nodes.size()), half_way(table.shape.along_p);
  std::vector<Block> controls(along_x.controls() * along_y.controls());
  numbers_.resize(controls.size() * starts_.back());

  const Matrix over_x = to_controls(along_x, table.shape.along_p, [](double) { return 1; });
  const auto over_y_for = [&](int m, int k) {
    return to_controls(along_y, table.shape.along_e,
                       [&](double y) { return amplitude_scale({.p = 1, .e = 0}, y, m, k); });
  };
  const Matrix steady_over_y = over_y_for(1, 0);
  const Matrix eccentric_over_y = over_y_for(1, 1);
  const auto fastest = simd::supported([](auto target) {
    using Target = typename decltype(target)::Short;
    return Transform{Target::template run<transform<Target::width>, const Matrix&, const Matrix&,
                                          const Block*, Block*, Block*>};
  })[0];

  for (std::size_t multipole = 0; multipole + 1 < starts_.size(); ++multipole) {
    const int size = static_cast<int>(starts_[multipole + 1] - starts_[multipole]);
    for (int first = 0, count = 0; first < size; first += count) {
      // The one factor that a circular orbit has is scaled apart.
      const bool steady = first == 0 && table.blank.series[multipole].m != 0;
      count = steady ? 2 : std::min<int>(Block{}.size(), size - first);
      for (std::size_t node = 0; node < nodes.size(); ++node) {
        for (int k = 0; k < count; ++k)
          nodes[node][k] = real_form(table.nodes[node].series[multipole], first + k);
      }
      fastest(over_x, steady ? steady_over_y : eccentric_over_y, nodes.data(), half_way.data(),
              controls.data());
      for (std::size_t control = 0; control < controls.size(); ++control) {
        float* numbers = &numbers_[control * starts_.back() + starts_[multipole] + first];
        for (int k = 0; k < count; ++k) {
          const double value = controls[control][k];
          numbers[k] = std::abs(value) < least_factor ? 0 : static_cast<float>(value);
        }
      }
    }
  }
}

}  // namespace gsfdb::detail
