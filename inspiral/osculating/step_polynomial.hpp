// The state anywhere within one step of an integrator, by Hermite interpolation.
#pragma once

#include <array>
#include <cstddef>

namespace gsfdb::detail {

/// The polynomial in u, from 0 to 1, with given values and slopes at five places. Its degree is 9,
/// so that it adds little to the error of a step of order 8.
template <class State>
class StepPolynomial {
 public:
  /// The Gauss-Lobatto points.
  static constexpr std::array places{0.0, 0.1726731646460114, 0.5, 0.8273268353539886, 1.0};
  using AtPlaces = std::array<State, places.size()>;

  struct Sloped {
    State value{}, slope{};
  };

  StepPolynomial() = default;

  /// Newton's divided differences, with each place taken twice.
  StepPolynomial(const AtPlaces& values, const AtPlaces& slopes) {
    for (std::size_t k = 0; k < size; ++k) terms_[k] = values[k / 2];
    for (std::size_t order = 1; order < size; ++order) {
      for (std::size_t k = size - 1; k >= order; --k) {
        if (order == 1 && k % 2 == 1) {
          terms_[k] = slopes[k / 2];
          continue;
        }
        const double inverse_span = 1 / (places[k / 2] - places[(k - order) / 2]);
        for (std::size_t i = 0; i < terms_[k].size(); ++i) {
          terms_[k][i] = (terms_[k][i] - terms_[k - 1][i]) * inverse_span;
        }
      }
    }
  }

  Sloped operator()(double u) const {
    Sloped sum;
    for (std::size_t k = size; k-- > 0;) {
      const double distance = u - places[k / 2];
      for (std::size_t i = 0; i < sum.value.size(); ++i) {
        sum.slope[i] = sum.slope[i] * distance + sum.value[i];
        sum.value[i] = sum.value[i] * distance + terms_[k][i];
      }
    }
    return sum;
  }

 private:
  static constexpr std::size_t size = 2 * places.size();

  std::array<State, size> terms_{};
};

}  // namespace gsfdb::detail
