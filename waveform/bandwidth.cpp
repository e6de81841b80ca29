// With the periodic lag = phi - omega_phi t, one row's wave is the real part of
//   exp(-i m omega_phi t) [exp(-i m lag) S(chi)],
// and the Fourier series of the bracket in time gives its lines.
#include "waveform/bandwidth.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <numbers>
#include <utility>

#include "numerics/cos_sin.hpp"
#include "numerics/fourier.hpp"
#include "orbit/geodesic.hpp"

namespace gsfdb::detail {
namespace {

using Complex = std::complex<double>;
/// Angular frequencies, each with its power.
using Lines = std::vector<std::pair<double, double>>;

/// One radial period of a geodesic, at even times.
class Period {
 public:
  Period(Orbit orbit, double bound, int terms)
      : frequencies_(orbit_frequencies(orbit)),
        size_(static_cast<int>(
            std::bit_ceil(static_cast<unsigned>(1.5 * bound / frequencies_.omega_r)))),
        transform_(size_),
        basis_(std::max(terms, 1), std::vector<double>(size_, 1)) {
    const Geodesic geodesic(orbit.p, orbit.e);
    const double step = 2 * std::numbers::pi / frequencies_.omega_r / size_;
    // The changes of chi and of the lag over one step, as one complex number.
    const auto change = [&](Complex phases) {
      const auto [cosine, sine] = cos_sin(phases.real() / 2);
      const auto point = geodesic.at(cosine, sine);
      return step * Complex(1 / point.dt_dchi, point.u_phi / point.u_t - frequencies_.omega_phi);
    };
    Complex phases;
    for (int i = 0; i < size_; ++i) {
      lags_.push_back(phases.imag());
      for (int term = 1; term < terms; term += 2) {
        const int k = (term + 1) / 2;
        const auto [cosine, sine] = cos_sin(k * phases.real());
        basis_[term][i] = cosine;
        basis_[term + 1][i] = sine;
      }
      // The classical method of Runge and Kutta.
      const Complex a = change(phases), b = change(phases + a / 2.0), c = change(phases + b / 2.0);
      phases += (a + 2.0 * (b + c) + change(phases + c)) / 6.0;
    }
  }

  void add_lines(const Cell& series, const SeriesRow& row, Lines& lines) const {
    std::vector<double> powers(size_);
    for (const int polarization : {0, 2}) {
      FourierTransform::Values values(size_);
      for (int j = 0; j < row.terms; ++j) {
        const double* term =
            &series.numbers[row.start + j * Cell::parts * SeriesRow::term_size + polarization];
        const Complex factor(term[0], row.m == 0 ? 0 : term[1]);
        for (int i = 0; i < size_; ++i) values[i] += factor * basis_[j][i];
      }
      for (int i = 0; i < size_; ++i) {
        const auto [cosine, sine] = cos_sin(row.m * lags_[i]);
        values[i] *= Complex(cosine, -sine);
      }
      values = transform_(std::move(values));
      for (int i = 0; i < size_; ++i) powers[i] += std::norm(values[i]);
    }
    for (int i = 0; i < size_; ++i) {
      const int n = size_ / 2 - i;
      // At m = 0 the series is real. Any other has only half its power in its real part.
      lines.emplace_back(std::abs(row.m * frequencies_.omega_phi + n * frequencies_.omega_r),
                         row.m == 0 ? powers[i] : powers[i] / 2);
    }
  }

 private:
  Frequencies frequencies_;
  int size_;
  FourierTransform transform_;
  std::vector<std::vector<double>> basis_;
  std::vector<double> lags_;
};

double highest_strong_frequency(Lines lines, double share) {
  double total = 0;
  for (const auto& [frequency, power] : lines) total += power;
  std::erase_if(lines, [&](const auto& line) { return line.second < 1e-5 * share * total; });
  std::ranges::sort(lines, std::greater{});
  double above = 0;
  for (const auto& [frequency, power] : lines) {
    above += power;
    if (above > share * total) return frequency;
  }
  return 0;
}

}  // namespace

// A multipole's strongest harmonics lie below l times dphi/dt at periapsis, and the lowest l of a
// channel outweighs the others.
double bandwidth_bound(Orbit orbit, const Projection& projection) {
  int l = 0;
  for (const std::vector<Projection::Row>& rows : projection.channels) {
    const auto least_l = [](const Projection::Row& row) { return row.shares.front().l; };
    l = std::max(l, least_l(*std::ranges::min_element(rows, {}, least_l)));
  }
  const auto periapsis = Geodesic(orbit.p, orbit.e).at(0.0);
  return (2 * l + 12) * periapsis.u_phi / periapsis.u_t;
}

double bandwidth(Orbit orbit, const Cell& series, double bound, double share) {
  const Period period(orbit, bound, series.most_terms);
  double widest = 0;
  for (auto row = series.rows.begin(); row != series.rows.end();) {
    Lines lines;
    for (const int channel = row->channel; row != series.rows.end() && row->channel == channel;
         ++row) {
      if (row->terms > 0) period.add_lines(series, *row, lines);
    }
    widest = std::max(widest, highest_strong_frequency(std::move(lines), share));
  }
  return widest;
}

}  // namespace gsfdb::detail
