#include "waveform/sectors.hpp"

#include <algorithm>
#include <numbers>

#include "numerics/cos_sin.hpp"
#include "numerics/lobatto.hpp"
#include "numerics/power_series.hpp"

namespace gsfdb::detail {
namespace {

using Complex = std::complex<double>;
constexpr int powers = Sectors::powers;

std::array<Complex, powers> harmonic_about_zero(std::size_t k) {
  const auto& rule = Lobatto<powers>::rule();
  std::array<double, powers> cosines, sines;
  for (int j = 0; j < powers; ++j) {
    const double chi = (2 * rule.node(j) - 1) * std::numbers::pi / Sectors::count;
    const CosSin wave = cos_sin(static_cast<double>(k) * chi);
    cosines[j] = wave.cos;
    sines[j] = wave.sin;
  }
  cosines = power_series(rule.series(cosines));
  sines = power_series(rule.series(sines));
  std::array<Complex, powers> result;
  for (int j = 0; j < powers; ++j) result[j] = {cosines[j], sines[j]};
  return result;
}

}  // namespace

const double* Sectors::of(const Cell& cell, int sector) {
  const std::size_t size = cell.rows.size() * row_size;
  if (cell.index != cell_) {
    made_.reset();
    numbers_.resize(count * size);
    cell_ = cell.index;
  }
  const auto numbers_of = [&](int number) { return numbers_.data() + number * size; };
  const int half = count / 2;
  const int first = std::min(sector % half, half - 1 - sector % half);  // Of its four images.
  if (made_[first]) return numbers_of(sector);

  polynomials_.resize(cell.most_terms | 1);
  polynomials_[0] = {1};
  for (std::size_t k = 1; 2 * k < polynomials_.size(); ++k) {
    if (k == harmonics_.size()) harmonics_.push_back(harmonic_about_zero(k));
    static_assert(circle_steps.size() == 2 * count);
    const auto [cosine, sine] = circle_steps[k * (2 * first + 1) % circle_steps.size()];
    for (int j = 0; j < powers; ++j) {
      const Complex a = harmonics_[k][j];
      polynomials_[2 * k - 1][j] = a.real() * cosine - a.imag() * sine;
      polynomials_[2 * k][j] = a.imag() * cosine + a.real() * sine;
    }
  }
  expand_(cell, polynomials_,
          {numbers_of(first), numbers_of(count - 1 - first), numbers_of(half + first),
           numbers_of(half - 1 - first)});
  made_[first] = true;
  return numbers_of(sector);
}

}  // namespace gsfdb::detail
