// Waveforms against Teukolsky modes, the quadrupole formula and the fluxes, and their smoothness.
#include <gsfdb/waveform.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <numbers>
#include <random>

#include <gsfdb/averaging.hpp>
#include <gsfdb/inspiral_models.hpp>

#include "tests/support/reference.hpp"
#include "tests/support/worst.hpp"
#include "tests/waveform/support.hpp"
#include "waveform/mode_sum.hpp"

namespace gsfdb::testing {
namespace {

double mismatch(const Waves& a, const Waves& b) {
  double ab = 0, aa = 0, bb = 0;
  for (std::size_t k = 0; k < a.size(); ++k) {
    ab += (a[k] * std::conj(b.at(k))).real();
    aa += std::norm(a[k]);
    bb += std::norm(b[k]);
  }
  return 1 - ab / std::sqrt(aa * bb);
}

/// The part of h_plus - i h_cross that comes from h_lm and from its mirror image, of -m.
Complex seen(int l, int m, Complex h_lm, double theta, double phi) {
  const Complex turned = h_lm * std::polar(1.0, m * phi);
  const double mirror = m == 0 ? 0 : std::pow(-1, l) * spin_weighted_harmonic(l, -m, theta);
  return spin_weighted_harmonic(l, m, theta) * turned + mirror * std::conj(turned);
}

Complex multipole_at(const MultipoleSeries& series, const InspiralPoint& point) {
  Complex sum;
  int k = series.first_k;
  for (const Complex a : series.coefficients) sum += a * std::polar(1.0, k++ * point.chi);
  return sum * std::polar(1.0, -series.m * point.phi);
}

Complex plain_sum(const InspiralPoint& point, double theta, double phi) {
  Complex h;
  for (const MultipoleSeries& series : small().multipoles({point.p, point.e}, 5).series) {
    h += seen(series.l, series.m, multipole_at(series, point), theta, phi);
  }
  return h;
}

}  // namespace

TEST_CASE("the harmonics have their closed forms, and obey the addition theorem") {
  const double theta = 0.7, c = std::cos(theta), s = std::sin(theta);
  const auto y = [&](int l, int m) { return spin_weighted_harmonic(l, m, theta); };
  CHECK_THAT(y(2, 2), WithinRel(std::sqrt(5 / (64 * pi)) * (1 + c) * (1 + c), 1e-14));
  CHECK_THAT(y(2, -1), WithinRel(std::sqrt(5 / (16 * pi)) * s * (1 - c), 1e-14));
  CHECK_THAT(y(3, 3), WithinRel(-std::sqrt(21 / (128 * pi)) * s * (1 + c) * (1 + c), 1e-14));
  for (int l = 2; l <= 10; ++l) {
    double sum = 0;
    for (int m = -l; m <= l; ++m) sum += y(l, m) * y(l, m);
    CHECK_THAT(sum, WithinRel((2 * l + 1) / (4 * pi), 1e-12));
  }
}

TEST_CASE("with a negligible mass ratio, it is the sum of the Teukolsky modes") {
  const Orbit orbit = GENERATE(Orbit{10, 0}, Orbit{10, 0.1}, Orbit{7, 0.2}, Orbit{10, 0.5},
                               Orbit{50, 0.3}, Orbit{10, 0.7}, Orbit{7.7, 0.8});
  const OrbitConstants constants = orbit_constants(orbit);
  WaveformSettings settings = source(orbit, 1e-14, 2000, 101);
  const int variant = GENERATE(0, 1, 2);
  settings.inspiral.model = std::array{InspiralModel::adiabatic, InspiralModel::averaged,
                                       InspiralModel::osculating}[variant];
  settings.inclination = 1.25 * variant;
  settings.azimuth = 0.6;
  static const std::vector<Row> modes = reference_table("waveform_modes.tsv");
  Waves truth(101);
  for (const Row& mode : modes) {
    if (mode.at("p") != orbit.p || mode.at("e") != orbit.e) continue;
    const auto l = static_cast<int>(mode.at("l")), m = static_cast<int>(mode.at("m"));
    settings.l_max = l;
    const double omega = m * constants.omega_phi + mode.at("n") * constants.omega_r;
    const Complex amplitude(mode.at("re"), mode.at("im"));
    for (int k = 0; k < 101; ++k) {
      truth[k] +=
          seen(l, m, amplitude * std::polar(1.0, -omega * 20 * k), settings.inclination, 0.6);
    }
  }
  CAPTURE(orbit.p, orbit.e, variant);
  CHECK(rms_error(waves_of(settings, shipped()), truth) < 1e-5);
}

TEST_CASE("on a wide orbit it tends to the quadrupole formula") {
  const double e = 0.4, theta = 0.9, azimuth = 0.5;
  const auto error_at = [&](double p) {
    WaveformSettings settings = source({p, e}, 1e-14, 4 * pi * std::pow(p / (1 - e * e), 1.5), 300);
    settings.inclination = theta;
    settings.azimuth = azimuth;
    // h_ij = 4 (v_i v_j - n_i n_j / r), along the observer's unit vectors of theta and phi.
    Waves newtonian;
    for (const InspiralPoint& x : evolve(small(), settings.inspiral).points) {
      const Complex n = std::polar(1.0, x.phi - azimuth);
      const double p_over_r = 1 + e * std::cos(x.chi);
      const auto on_sky = [&](Complex a) { return Complex(a.real() * std::cos(theta), -a.imag()); };
      const Complex v = on_sky(n * Complex(e * std::sin(x.chi), p_over_r));
      newtonian.push_back(2 / p * (v * v - p_over_r * on_sky(n) * on_sky(n)));
    }
    return rms_error(waves_of(settings), newtonian);
  };
  // The first correction is of the order of the speed.
  const double far = error_at(399);
  CHECK(far < 1.5 / std::sqrt(399));
  CHECK(error_at(100) > 1.9 * far);
}

TEST_CASE("the radiated energy is the flux at infinity, along an inspiral") {
  // The two differ by some 15 mu/M, since p depends on the gauge.
  WaveformSettings settings = source({16, 0.3}, 1e-6, 0, 2);
  settings.inspiral.duration.reset();
  // Bursts of samples spread over the run. A window spares each the parts of a cycle at its ends.
  const int bursts = 8, length = 1000;
  const double step = 3, nudge = 0.1;
  for (int k = 0; k < bursts * length; ++k) {
    const int burst = k / length;
    const double t = 1e8 * burst + step * (k % length);
    settings.inspiral.times.insert(settings.inspiral.times.end(), {t, t + nudge});
  }
  const auto window = [&](int k) { return std::pow(std::sin(pi * k / length), 6); };
  const Inspiral track = evolve(small(), settings.inspiral);
  REQUIRE(track.end == InspiralEnd::duration);
  REQUIRE(track.last.p < 14);
  double expected = 0, radiated = 0;
  for (int k = 0; k < bursts * length; ++k) {
    const InspiralPoint& point = track.points[2 * k];
    expected += window(k) * small().fluxes({point.p, point.e}).energy_infinity;
  }
  for (int l = 2; l <= 5; ++l) {
    for (int m = 0; m <= l; ++m) {
      settings.multipole = {l, m};
      const Waves h = waves_of(settings);
      for (int k = 0; k < bursts * length; ++k) {
        const double power = std::norm((h[2 * k + 1] - h[2 * k]) / nudge) / (16 * pi);
        radiated += (m == 0 ? 1 : 2) * window(k) * power;
      }
    }
  }
  // Most of what is missing is in l > 5.
  CHECK_THAT(radiated, WithinRel(expected, 2e-3));
}

TEST_CASE("the mismatch of the averaged and osculating models falls as the mass ratio squared") {
  const auto mismatch_at = [](double mass_ratio) {
    WaveformSettings settings = source({11, 0.4}, mass_ratio, 40 / mass_ratio, 5000);
    settings.inclination = 1;
    settings.inspiral.tolerance = 1e-10;
    const Waves averaged = waves_of(settings);
    settings.inspiral.model = InspiralModel::osculating;
    return mismatch(averaged, waves_of(settings));
  };
  const double coarse = mismatch_at(8e-3);
  CHECK(coarse < 1e-3);
  CHECK(coarse > 1e-11);
  CHECK(mismatch_at(2e-3) < coarse / 15);
}

TEST_CASE("every kernel gives the plain sum at the current elements, all over the domain") {
  const Domain domain = small().domain();
  std::mt19937_64 random(17);
  const auto uniform = [&] { return static_cast<double>(random() >> 11) * 0x1p-53; };
  std::vector<InspiralPoint> points;
  Waves truth;
  for (int k = 0; k < 200; ++k) {
    const double e = domain.e_max * (k < 4 ? k % 2 : uniform());
    const auto [least, greatest] = small().p_range(e);
    const double p =
        k < 4 ? (k < 2 ? least : greatest) : least * std::pow(greatest / least, uniform());
    truth.push_back(plain_sum(
        points.emplace_back(InspiralPoint{0, p, e, 99 * uniform(), -99 * uniform()}), 2, -1));
  }
  const detail::Projection projection =
      detail::strain_projection(small(), {.inclination = 2, .azimuth = -1});
  for (const detail::SumKernels& kernels : detail::supported_sum_kernels()) {
    INFO(kernels.name);
    detail::ModeSum sum(small(), projection, 1, kernels);
    const std::span<const Complex> waves = sum(points);
    double worst = 0;
    for (std::size_t k = 0; k < points.size(); ++k) {
      // |h| is about 2/p.
      worst = worst_of(worst, std::abs(waves[k] - truth[k]) * points[k].p / 2);
    }
    CHECK(worst < 1e-5);
  }
}

TEST_CASE("the multipoles add up to the waveform") {
  WaveformSettings settings = source({10, 0.3}, 1e-3, -3000, 50);
  Waves sum(50);
  for (int l = 2; l <= 3; ++l) {
    for (int m = -l; m <= l; ++m) {
      settings.multipole = {l, m};
      const Waves h = waves_of(settings);
      for (int k = 0; k < 50; ++k)
        sum[k] += h[k] * spin_weighted_harmonic(l, m, 2) * std::polar(1.0, m * 4.0);
    }
  }
  CHECK(rms_error(waves_of({settings.inspiral, 2, 4, 3}), sum) < 2e-6);
}

TEST_CASE("a mean start gives the waves of its osculating elements") {
  WaveformSettings settings = source({10, 0.4}, 1e-4, 1e4, 9);
  settings.inspiral.elements = InspiralElements::mean;
  settings.inspiral.chi = 1;
  Waves truth;
  for (const InspiralPoint& mean : evolve(small(), settings.inspiral).points) {
    truth.push_back(plain_sum(osculating_elements(small(), mean, 1e-4), 0, 0));
  }
  settings.inspiral.distant_time = false;  // It is overruled.
  CHECK(rms_error(waves_of(settings), truth) < 1e-5);
}

TEST_CASE("the quadrupole's frequency rises at every step of a circular inspiral") {
  WaveformSettings settings{.inspiral = binary_settings(1e6, 10, TimeUnit::seconds),
                            .multipole = {{2, 2}}};
  settings.inspiral.model =
      GENERATE(InspiralModel::adiabatic, InspiralModel::averaged, InspiralModel::post_adiabatic);
  settings.inspiral.start = {10, 0};
  settings.inspiral.elements = InspiralElements::mean;
  settings.inspiral.duration = 0.3 * year_seconds;
  settings.inspiral.step = 10;
  const Waves h = waves_of(settings, shipped());
  REQUIRE(h.size() > 900'000);
  std::size_t falls = 0;
  for (std::size_t k = 2; k < h.size(); ++k) {
    const Complex second_difference = h[k - 1] * h[k - 1] * std::conj(h[k] * h[k - 2]);
    falls += second_difference.imag() > 0 ? 0 : 1;
  }
  CHECK(falls == 0);
}

TEST_CASE("the waves have no jump between cells or patches") {
  // So short a step meets every border. A jump would stand out in the second differences, where the
  // kinks between cells are some 1e-3 of the first.
  const auto [from, to] = GENERATE(std::pair<Orbit, Orbit>{{10, 0.4}, {9.2, 0.33}},
                                   std::pair<Orbit, Orbit>{{7.3, 0.02}, {7, 0}},
                                   std::pair<Orbit, Orbit>{{9, 0.9}, {8.7, 0.87}});
  const int count = 60'000;
  std::vector<InspiralPoint> track;
  for (int k = 0; k <= count; ++k) {
    const double share = 1.0 * k / count;
    track.push_back({0, std::lerp(from.p, to.p, share), std::lerp(from.e, to.e, share), 1, 2});
  }
  const Waves h = complex_form(waveform_along(shipped(), track, {.inclination = 1}).points);
  double worst = 0;
  for (int k = 1; k < count; ++k)
    worst = worst_of(worst, std::abs(h[k + 1] - 2.0 * h[k] + h[k - 1]) / std::abs(h[k]));
  CHECK(worst < 2e-8);
}

TEST_CASE("central differences in each parameter converge") {
  WaveformSettings centre = source({10.7, 0.43}, 1e-5, 1e6, 200);
  centre.inspiral.model =
      GENERATE(InspiralModel::adiabatic, InspiralModel::averaged, InspiralModel::post_adiabatic);
  centre.inclination = 1;
  // The step moves the phase by some 0.01 rad.
  const auto check = [&](const char* name, double step, const auto& parameter) {
    const auto difference = [&](double by) {
      WaveformSettings up = centre, down = centre;
      parameter(up) += by;
      parameter(down) -= by;
      Waves slope = waves_of(up, shipped());
      const Waves below = waves_of(down, shipped());
      for (std::size_t k = 0; k < slope.size(); ++k)
        slope[k] = (slope[k] - below[k]) / (parameter(up) - parameter(down));
      return slope;
    };
    const Waves fine = difference(step / 16);
    const double coarse_error = rms_error(difference(step), fine);
    CAPTURE(name, model_info(centre.inspiral.model).name);
    CHECK(coarse_error < 2e-3);
    CHECK(rms_error(difference(step / 4), fine) < coarse_error / 12);
  };
  check(
      "p", 5e-6, [](auto& x) -> auto& { return x.inspiral.start.p; });
  check(
      "e", 5e-7, [](auto& x) -> auto& { return x.inspiral.start.e; });
  check(
      "mass ratio", 5e-10, [](auto& x) -> auto& { return x.inspiral.mass_ratio; });
  check(
      "chi", 1e-2, [](auto& x) -> auto& { return x.inspiral.chi; });
  check(
      "phi", 1e-2, [](auto& x) -> auto& { return x.inspiral.phi; });
  check(
      "inclination", 1e-3, [](auto& x) -> auto& { return x.inclination; });
}

TEST_CASE("any real inclination names a direction, and the pole has its slope") {
  WaveformSettings settings = source({10, 0.3}, 1e-5, 1000, 30);
  const auto from = [&](double inclination, double azimuth) {
    settings.inclination = inclination;
    settings.azimuth = azimuth;
    return waves_of(settings);
  };
  CHECK(rms_error(from(-1, 0.3), from(1, 0.3 + pi)) < 1e-13);
  CHECK(rms_error(from(4, 0.3), from(2 * pi - 4, 0.3 + pi)) < 1e-13);
  const auto slope = [&](double step) {
    Waves up = from(step, 0);
    const Waves down = from(-step, 0);
    for (std::size_t k = 0; k < up.size(); ++k) up[k] = (up[k] - down[k]) / step;
    return up;
  };
  CHECK(rms_error(slope(1e-6), slope(1e-4)) < 1e-7);
}

}  // namespace gsfdb::testing
