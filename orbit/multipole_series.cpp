// With the mean anomaly M = omega_r t and the periodic lag = omega_phi t - phi, the two forms obey
//   sum over k of a_k exp(i k chi) = exp(-i m lag) sum over n of A_n exp(-i n M).
// So each is the Fourier series of the other's sum, sampled evenly in its own angle.
#include "orbit/multipole_series.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <numbers>
#include <stdexcept>
#include <utility>

#include "numerics/fourier.hpp"
#include "orbit/geodesic.hpp"

namespace gsfdb {
namespace {

using Complex = std::complex<double>;
using Values = FourierTransform::Values;
using std::numbers::pi;

/// No transform grows past this. Only data that are noise would ask for more.
constexpr int most_samples = 1 << 16;

int power_of_two_from(double count) {
  return static_cast<int>(
      std::bit_ceil(static_cast<unsigned>(std::min<double>(count, most_samples))));
}

double sum_of_squares(std::span<const Complex> values) {
  double sum = 0;
  for (const Complex value : values) sum += std::norm(value);
  return sum;
}

/// M and the lag as functions of chi, from the Fourier series of their rates.
class Phases {
 public:
  explicit Phases(Orbit orbit) : geodesic_(orbit.p, orbit.e) {
    const int count = power_of_two_from(80 / analytic_width(orbit, 1));
    // Both rates are even and real, so one transform takes them as its two parts.
    Values rates(count);
    for (int j = 0; j < count; ++j) {
      const auto point = geodesic_.at(2 * pi * j / count);
      rates[j] = {point.dt_dchi, point.dphi_dchi};
    }
    const Values cosines = FourierTransform(count)(rates);
    const Complex mean = cosines[count / 2];
    omega_r_ = 1 / mean.real();
    for (int k = 1; k < count / 2; ++k) {
      const Complex sine = cosines[count / 2 + k] * (2.0 / k);
      const double anomaly = omega_r_ * sine.real();
      sines_.emplace_back(anomaly, mean.imag() * anomaly - sine.imag());
    }
  }

  struct Point {
    double chi, mean_anomaly, lag;
  };

  Point at(double chi) const {
    // Clenshaw's recurrence.
    const double twice_cos = 2 * std::cos(chi);
    Complex sum, last;
    for (auto term = sines_.rbegin(); term != sines_.rend(); ++term) {
      last = std::exchange(sum, *term + twice_cos * sum - last);
    }
    sum *= std::sin(chi);
    return {chi, chi + sum.real(), sum.imag()};
  }

  /// Newton's method from below the root, within a shrinking bracket.
  Point at_mean_anomaly(double mean_anomaly, Point point) const {
    double low = point.chi;
    double high = 2 * pi;
    for (int step = 0; step < 100; ++step) {
      const double change =
          (mean_anomaly - point.mean_anomaly) / (omega_r_ * geodesic_.at(point.chi).dt_dchi);
      if (std::abs(change) < 1e-13) break;
      (change > 0 ? low : high) = point.chi;
      const double next = point.chi + change;
      point = at(low < next && next < high ? next : (low + high) / 2);
    }
    return point;
  }

  /// dphi/dM at periapsis. Multipole l has its strongest harmonics below about l times this.
  double periapsis_rate() const {
    const auto periapsis = geodesic_.at(0.0);
    return periapsis.u_phi / (periapsis.u_t * omega_r_);
  }

 private:
  Geodesic<double> geodesic_;
  double omega_r_ = 0;
  Values sines_;  ///< Of M - chi as the real parts, and of the lag as the imaginary ones.
};

/// Takes series in chi to series in -M, or back, with as many samples as each needs.
class Converter {
 public:
  enum class Into { chi, time };

  Converter(Orbit orbit, Into into) : phases_(orbit), into_(into) {}

  const Phases& phases() const { return phases_; }

  /// The result leaves out terms from both ends, whose squares add up to at most `allowance`.
  MultipoleSeries operator()(const MultipoleSeries& series, double least_samples,
                             double allowance) {
    for (int count = power_of_two_from(least_samples);; count *= 2) {
      const Values terms = transformed(series, count);
      const std::span<const Complex> all(terms);
      const double outer =
          sum_of_squares(all.first(count / 8)) + sum_of_squares(all.last(count / 8));
      if (count == most_samples || !(outer > allowance / 4))
        return trimmed(series, terms, allowance);
    }
  }

 private:
  struct Grid {
    std::vector<double> angles, lags;  ///< The angle is that of the series that is given.
    SeriesSampler sampler;
    FourierTransform transform;
  };

  Grid make_grid(int count) const {
    std::vector<double> angles(count), lags(count);
    Phases::Point point = phases_.at(0);
    for (int j = 1; j <= count / 2; ++j) {
      const double even = 2 * pi * j / count;
      point = into_ == Into::chi ? phases_.at(even) : phases_.at_mean_anomaly(even, point);
      // Going into time, the samples are even in -M.
      angles[j] = into_ == Into::chi ? -point.mean_anomaly : -point.chi;
      lags[j] = -point.lag;
      angles[count - j] = -angles[j];
      lags[count - j] = -lags[j];
    }
    return {angles, lags, SeriesSampler(angles), FourierTransform(count)};
  }

  Values transformed(const MultipoleSeries& series, int count) {
    if (!grids_.contains(count)) grids_.emplace(count, make_grid(count));
    const Grid& grid = grids_.at(count);
    Values samples = grid.sampler(series.coefficients);
    for (int j = 0; j < count; ++j) {
      samples[j] *= std::polar(1.0, series.first_k * grid.angles[j] + series.m * grid.lags[j]);
    }
    return grid.transform(std::move(samples));
  }

  /// At m = 0 the two ends mirror each other, and go together.
  static MultipoleSeries trimmed(const MultipoleSeries& of, const Values& terms, double allowance) {
    int first = 1;
    int last = static_cast<int>(terms.size()) - 1;
    for (double dropped = 0; first < last;) {
      const bool from_first = of.m == 0 || std::norm(terms[first]) < std::norm(terms[last]);
      const bool from_last = of.m == 0 || !from_first;
      dropped +=
          (from_first ? std::norm(terms[first]) : 0) + (from_last ? std::norm(terms[last]) : 0);
      if (!(dropped <= allowance)) break;
      first += from_first ? 1 : 0;
      last -= from_last ? 1 : 0;
    }
    return {of.l,
            of.m,
            first - static_cast<int>(terms.size()) / 2,
            {terms.begin() + first, terms.begin() + last + 1}};
  }

  Phases phases_;
  Into into_;
  std::map<int, Grid> grids_;
};

/// The A_n of one (l, m), as a series in -M.
MultipoleSeries series_in_time(const Amplitudes& amplitudes, int l, int m) {
  MultipoleSeries series{l, m, 0, {}};
  for (const ModeAmplitude& mode : amplitudes.modes) {
    if (mode.l != l || mode.m != m) continue;
    if (series.coefficients.empty()) series.first_k = mode.n;
    series.coefficients.resize(mode.n - series.first_k);  // The static mode is a zero.
    series.coefficients.push_back(mode.value);
  }
  return series;
}

Values difference(const MultipoleSeries& a, const MultipoleSeries& b) {
  const int first = std::min(a.first_k, b.first_k);
  Values result(
      std::max(a.first_k + std::ssize(a.coefficients), b.first_k + std::ssize(b.coefficients)) -
      first);
  std::ranges::copy(a.coefficients, result.begin() + (a.first_k - first));
  for (int k = 0; k < std::ssize(b.coefficients); ++k)
    result[b.first_k - first + k] -= b.coefficients[k];
  return result;
}

/// Has enough samples for series of this many terms.
MeanSquare exact_mean_square(Orbit orbit, std::size_t terms) {
  const double stretch = quadrature_anomaly(Geodesic(orbit.p, orbit.e)).stretch;
  const double count = static_cast<double>(terms) * std::max(stretch, 1 / stretch) +
                       20 / analytic_width(orbit, stretch);
  return {orbit, static_cast<int>(count) + 8};
}

std::size_t longest(const Multipoles& multipoles) {
  std::size_t terms = 0;
  for (const MultipoleSeries& series : multipoles.series)
    terms = std::max(terms, series.coefficients.size());
  return terms;
}

/// The midpoints of equal intervals of the quadrature anomaly. It sets their weights in time.
std::vector<double> quadrature_phases(Orbit orbit, std::vector<double>& weights) {
  const Geodesic geodesic(orbit.p, orbit.e);
  const Anomaly anomaly = quadrature_anomaly(geodesic);
  const int count = static_cast<int>(weights.size());
  std::vector<double> phases(count);
  double period = 0;
  for (int j = 0; j < count; ++j) {
    const auto [c, s, dchi_dw] = anomaly.at(2 * pi * (j + 0.5) / count);
    phases[j] = 2 * std::atan2(s, c);
    weights[j] = geodesic.at(c, s).dt_dchi * dchi_dw;
    period += weights[j];
  }
  for (double& weight : weights) weight /= period;
  return phases;
}

}  // namespace

SeriesSampler::SeriesSampler(std::span<const double> angles) {
  for (const double angle : angles) {
    cosines_.push_back(std::cos(angle));
    sines_.push_back(std::sin(angle));
  }
}

Values SeriesSampler::operator()(std::span<const Complex> coefficients) const {
  // Horner's rule, in real and imaginary parts so that the inner loop is vectorized.
  const std::size_t count = cosines_.size();
  std::vector<double> re(count), im(count);
  for (auto term = coefficients.rbegin(); term != coefficients.rend(); ++term) {
    const Complex a = *term;
    for (std::size_t j = 0; j < count; ++j) {
      const double next_re = re[j] * cosines_[j] - im[j] * sines_[j] + a.real();
      im[j] = re[j] * sines_[j] + im[j] * cosines_[j] + a.imag();
      re[j] = next_re;
    }
  }
  Values sums(count);
  for (std::size_t j = 0; j < count; ++j) sums[j] = {re[j], im[j]};
  return sums;
}

MeanSquare::MeanSquare(Orbit orbit, int count)
    : weights_(count), sampler_(quadrature_phases(orbit, weights_)) {}

double MeanSquare::operator()(std::span<const Complex> coefficients) const {
  const Values sums = sampler_(coefficients);
  double mean = 0;
  for (std::size_t j = 0; j < sums.size(); ++j) mean += weights_[j] * std::norm(sums[j]);
  return mean;
}

Multipoles to_multipoles(Orbit orbit, const Amplitudes& amplitudes, int l_max, double tolerance) {
  require_bound_and_stable(orbit);
  std::vector<MultipoleSeries> in_time;
  double size = 0;
  for (int l = 2; l <= l_max; ++l) {
    for (int m = 0; m <= l; ++m) {
      size += sum_of_squares(in_time.emplace_back(series_in_time(amplitudes, l, m)).coefficients);
    }
  }

  // What is cut is measured on the way back, since the error is a mean over time, not over chi.
  Converter into_chi(orbit, Converter::Into::chi);
  Converter into_time(orbit, Converter::Into::time);
  const double allowance = tolerance * tolerance * size / static_cast<double>(in_time.size());
  Multipoles result;
  double lost = 0;
  for (const MultipoleSeries& exact : in_time) {
    const double samples = 4.0 * (exact.l + 2) * into_time.phases().periapsis_rate();
    MultipoleSeries series;
    double miss = 0;
    for (const double share : {1.0, 0.2, 0.04}) {
      series = into_chi(exact, 16.0 * (exact.l + 2), share * allowance);
      miss = sum_of_squares(difference(into_time(series, samples, 0.01 * allowance), exact));
      if (miss < allowance) break;
    }
    lost += miss;
    result.series.push_back(std::move(series));
  }
  result.error = std::hypot(amplitudes.error, std::sqrt(lost / size));
  return result;
}

Amplitudes to_amplitudes(Orbit orbit, const Multipoles& multipoles) {
  require_bound_and_stable(orbit);
  const MeanSquare mean_square = exact_mean_square(orbit, longest(multipoles));
  double size = 0;
  for (const MultipoleSeries& series : multipoles.series) size += mean_square(series.coefficients);
  const double cut = std::clamp(0.1 * multipoles.error, 1e-12, 1e-6);
  const double allowance = cut * cut * size / static_cast<double>(multipoles.series.size());

  Converter into_time(orbit, Converter::Into::time);
  Amplitudes result{.modes = {}, .error = std::hypot(multipoles.error, cut)};
  for (const MultipoleSeries& series : multipoles.series) {
    const double samples = 4.0 * (series.l + 2) * into_time.phases().periapsis_rate();
    const MultipoleSeries in_time = into_time(series, samples, allowance);
    int n = in_time.first_k;
    for (const Complex value : in_time.coefficients) {
      if (series.m != 0 || n != 0) result.modes.push_back({series.l, series.m, n, value});
      ++n;
    }
  }
  return result;
}

double amplitude_error(Orbit orbit, const Multipoles& trial, const Multipoles& truth) {
  const auto same_multipole = [](const MultipoleSeries& a, const MultipoleSeries& b) {
    return a.l == b.l && a.m == b.m;
  };
  if (!std::ranges::equal(trial.series, truth.series, same_multipole)) {
    throw std::invalid_argument("the two sets of amplitudes have different multipoles");
  }
  const MeanSquare mean_square = exact_mean_square(orbit, longest(trial) + longest(truth));
  double miss = 0;
  double size = 0;
  for (std::size_t k = 0; k < truth.series.size(); ++k) {
    miss += mean_square(difference(trial.series[k], truth.series[k]));
    size += mean_square(truth.series[k].coefficients);
  }
  return std::sqrt(miss / size);
}

}  // namespace gsfdb
