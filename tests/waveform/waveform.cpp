// Waveforms against Teukolsky modes, the quadrupole formula and the fluxes, and as users ask for
// them.
#include <gsfdb/waveform.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstring>
#include <numbers>
#include <random>

#include <gsfdb/averaging.hpp>

#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"
#include "tests/support/worst.hpp"
#include "waveform/mode_sum.hpp"

namespace gsfdb::testing {
namespace {

using Complex = std::complex<double>;
using Waves = std::vector<Complex>;
using detail::spin_weighted_harmonic;
using std::numbers::pi;

/// docs/waveforms.md has the command that made it.
constexpr char small_database[] = GSFDB_SOURCE_DIR "/tests/waveform/small.sqlite";

const Model& small() {
  static const Model model(small_database);
  return model;
}

WaveformSettings source(Orbit start, double mass_ratio, double duration, int samples) {
  return {.inspiral = {.start = start,
                       .mass_ratio = mass_ratio,
                       .model = InspiralModel::averaged,
                       .duration = duration,
                       .samples = samples,
                       .distant_time = true}};
}

Waves complex_form(const std::vector<WaveformPoint>& points) {
  Waves waves;
  for (const WaveformPoint& point : points) waves.emplace_back(point.plus, -point.cross);
  return waves;
}

Waves waves_of(const WaveformSettings& settings) {
  return complex_form(waveform(small(), settings).points);
}

double rms_error(const Waves& trial, const Waves& truth) {
  REQUIRE(trial.size() == truth.size());
  double miss = 0, size = 0;
  for (std::size_t k = 0; k < truth.size(); ++k) {
    miss += std::norm(trial[k] - truth[k]);
    size += std::norm(truth[k]);
  }
  return std::sqrt(miss / size);
}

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

bool warns(const Waveform& result, InspiralWarning::Kind kind) {
  return std::ranges::count(result.warnings, kind, &InspiralWarning::kind) == 1;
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
  static const Model shipped(GSFDB_SOURCE_DIR "/data/gsfdb.sqlite");
  CAPTURE(orbit.p, orbit.e, variant);
  CHECK(rms_error(complex_form(waveform(shipped, settings).points), truth) < 3e-5);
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
  const detail::Projection projection(small(), {.inclination = 2, .azimuth = -1});
  detail::Atlas atlas(projection, 1);
  for (const detail::SumKernels& kernels : detail::supported_sum_kernels()) {
    INFO(kernels.name);
    std::vector<WaveformPoint> waves(points.size());
    detail::ModeSum(atlas, kernels)(points, waves);
    double worst = 0;
    for (std::size_t k = 0; k < points.size(); ++k) {
      // |h| is about 2/p.
      worst = worst_of(worst, std::abs(complex_form(waves)[k] - truth[k]) * points[k].p / 2);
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

TEST_CASE("neither threads nor the way of reading change a bit") {
  WaveformSettings settings = source({10, 0.4}, 1e-3, 2e4, 40'001);
  settings.inspiral.model = GENERATE(InspiralModel::averaged, InspiralModel::osculating);
  settings.inclination = 1;
  const std::vector<WaveformPoint> alone = waveform(small(), settings).points;
  settings.threads = 3;
  CHECK((waves_of(settings) == complex_form(alone)));

  WaveformStream stream(small(), settings);
  std::vector<WaveformPoint> few(5);
  stream.read(30'003, few);
  CHECK(complex_form(few) == complex_form({&alone[30'003], &alone[30'008]}));
  CHECK_THROWS_AS(stream.read(39'997, few), std::invalid_argument);

  settings.inspiral.duration.reset();
  settings.inspiral.times = {alone[40'000].t, -5, alone[7].t};
  const Waves listed = waves_of(settings);
  CHECK(rms_error({listed[0], listed[2]}, complex_form({alone[40'000], alone[7]})) < 1e-9);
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

TEST_CASE("a distance gives the strain") {
  WaveformSettings settings{.inspiral = binary_settings(1e6, 10, TimeUnit::seconds)};
  settings.inspiral.start = {10, 0.2};
  settings.inspiral.duration = 1000;
  Waves scaled = waves_of(settings);
  for (Complex& h : scaled) h *= 10 * 1476.625 / (2 * 3.0856776e25);  // Both in metres.
  settings.distance = 2;
  CHECK(rms_error(waves_of(settings), scaled) < 1e-7);
}

TEST_CASE("a coarse step and an early end get warnings") {
  using Kind = InspiralWarning::Kind;
  // Seen from the pole, a circular orbit has the one frequency 2 omega_phi.
  const double limit = pi / (2 * std::pow(10, -1.5));
  CHECK(waveform(small(), source({10, 0}, 1e-10, 0.99 * limit, 2)).warnings.empty());
  CHECK(warns(waveform(small(), source({10, 0}, 1e-10, -1.01 * limit, 2)), Kind::aliasing));
  CHECK(warns(waveform(small(), source({10, 0.5}, 1e-10, 0.5 * limit, 2)), Kind::aliasing));

  WaveformSettings settings = source({10, 0}, 1e-3, 1e9, 2);
  settings.inspiral.step = 0.9 * limit;  // Fine at the start, but not at the end.
  const Waveform result = waveform(small(), settings);
  CHECK(warns(result, Kind::aliasing));
  CHECK(warns(result, Kind::edge));
  CHECK(result.end == InspiralEnd::gap_min);
  CHECK_THAT(result.last.t - result.points.back().t, WithinAbs(0.45 * limit, 0.45 * limit));
}

TEST_CASE("progress rises to the end, and can cancel") {
  WaveformSettings settings = source({10, 0.2}, 1e-5, 1e4, 70'000);
  settings.threads = 2;
  std::vector<double> shares;
  settings.inspiral.progress = [&](double share) { shares.push_back(share); };
  waveform(small(), settings);
  REQUIRE(shares.size() >= 3);
  CHECK(std::ranges::is_sorted(shares));
  CHECK(shares.back() == 1);
  settings.inspiral.progress = [](double) { throw std::range_error("cancelled"); };
  CHECK_THROWS_AS(waveform(small(), settings), std::range_error);
}

TEST_CASE("bad settings are refused with their cause") {
  const InspiralSettings good = source({10, 0.2}, 1e-5, 100, 2).inspiral;
  const auto refuses = [](const WaveformSettings& settings, const std::string& cause) {
    CHECK_THROWS_AS(waveform(small(), settings), std::domain_error);
    CHECK_THROWS_WITH(waveform(small(), settings), Contains(cause));
  };
  refuses({.inspiral = good, .inclination = 60}, "inclination 60");
  refuses({.inspiral = good, .inclination = std::nan("")}, "inclination nan");
  refuses({.inspiral = good, .azimuth = std::nan("")}, "azimuth nan");
  refuses({.inspiral = good, .l_max = 6}, "l = 6 is outside [2, 5]");
  refuses({.inspiral = good, .distance = 1}, "masses");
  refuses({.inspiral = good, .multipole = {{2, -3}}}, "m = -3");
  refuses({.inspiral = good, .inclination = 1, .multipole = {{2, 2}}}, "no inclination");
  refuses({.inspiral = good, .threads = 0}, "threads = 0");

  InspiralSettings huge = source({10, 0.2}, 1e-7, 1e12, 2).inspiral;
  huge.step = 0.1;
  refuses({huge}, "held in memory");
  huge.model = InspiralModel::osculating;  // This run would take minutes.
  refuses({huge}, "held in memory");

  const Model without(GSFDB_SOURCE_DIR "/tests/store/format1.sqlite");
  CHECK_THROWS_WITH(waveform(without, {good}), Contains("amplitudes"));
}

#ifdef GSFDB_HAS_COMMAND
TEST_CASE("the command gives the library's waves exactly, as text and for NumPy") {
  const std::string command = "waveform --db " + shell_word(small_database) +
                              " --p 10 --e 0.3 --primary-mass 1e6 --secondary-mass 10 --years 1e-5 "
                              "--step 10 --distance 2 ";
  const std::string observer = "--inclination 1 --azimuth -2 --lmax 4 ";
  WaveformSettings settings{binary_settings(1e6, 10, TimeUnit::seconds), 1, -2, 4, 2};
  settings.inspiral.start = {10, 0.3};
  settings.inspiral.model = InspiralModel::averaged;
  settings.inspiral.duration = 1e-5 * year_seconds;
  settings.inspiral.step = 10;
  const Waves truth = waves_of(settings);

  const std::vector<Row> rows = gsfdb_rows(command + observer);
  const Outcome npy = run_gsfdb(command + observer + "--format npy");
  CHECK(npy.err.empty());
  CHECK_THAT(npy.out.substr(10, 150), Contains("'shape': (32,)"));
  const std::size_t header = npy.out.find('\n') + 1;
  CHECK(header % 64 == 0);
  REQUIRE(rows.size() == 32);
  REQUIRE(npy.out.size() == header + sizeof(double) * 4 * 32);
  for (int k = 0; k < 32; ++k) {
    std::array<double, 4> x{};
    std::memcpy(x.data(), &npy.out[header + k * sizeof x], sizeof x);
    CHECK(rows[k] == Row{{"t", x[0]}, {"h_plus", x[1]}, {"h_cross", x[2]}, {"t_seconds", x[3]}});
    CHECK(Complex(x[1], -x[2]) == truth[k]);
    CHECK(x[3] == 10 * k);
    CHECK_THAT(x[0], WithinRel(10 * k / (1e6 * solar_mass_seconds), 1e-14));
  }

  settings = {.inspiral = settings.inspiral, .distance = 2, .multipole = {{3, -2}}};
  CHECK(gsfdb_rows(command + "--l 3 --m -2").at(5).at("h_plus") == waves_of(settings)[5].real());
  CHECK(run_gsfdb(command + "--l 3").status == 2);
}

TEST_CASE("the command warns, streams and refuses") {
  const std::string orbit = " --p 10 --e 0.3 --mass-ratio 1e-4 ";
  const std::string command = "waveform --db " + shell_word(small_database) + orbit;
  const Outcome coarse = run_gsfdb(command + "--duration 1e9");
  CHECK(coarse.status == 0);
  CHECK_THAT(coarse.err, Contains("aliases") && Contains("inner edge"));

  // These rows would fill 100 GB.
  const Outcome head = run_gsfdb("waveform --db " + shell_word(small_database) +
                                 " --p 12 --e 0.3 --primary-mass 1e6 --secondary-mass 10 --years 1 "
                                 "--step 0.01 --format csv | head -n 3");
  CHECK(csv_rows(head.out).size() == 2);

  const Outcome without =
      run_gsfdb("waveform --db " + shell_word(GSFDB_SOURCE_DIR "/tests/store/format1.sqlite") +
                orbit + "--format npy");
  CHECK(without.status == 1);
  CHECK(without.out.empty());
  CHECK_THAT(without.err, Contains("amplitudes"));
}
#endif

}  // namespace gsfdb::testing
