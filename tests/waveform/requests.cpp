// Waveforms as users ask for them: their times, threads, warnings and refusals, and the command.
#include <gsfdb/waveform.hpp>

#include <array>
#include <atomic>
#include <cstring>
#include <future>
#include <thread>

#include <gsfdb/inspiral_models.hpp>

#include "tests/support/program.hpp"
#include "tests/waveform/support.hpp"

namespace gsfdb::testing {
namespace {

using Kind = InspiralWarning::Kind;

bool warns(const Waveform& result, Kind kind) {
  return std::ranges::count(result.warnings, kind, &InspiralWarning::kind) == 1;
}

}  // namespace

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

TEST_CASE("threads that share a new model get the results of a used one") {
  WaveformSettings settings = source({10, 0.4}, 1e-4, 1e3, 100);
  settings.inspiral.model = InspiralModel::adiabatic;
  waves_of(source({12, 0.1}, 1e-5, 1e3, 10));
  const Model fresh(small_database);
  auto other = std::async(std::launch::async, [&] { return waves_of(settings, fresh); });
  CHECK((waves_of(settings, fresh) == waves_of(settings)));
  CHECK((other.get() == waves_of(settings)));
}

TEST_CASE("it takes no more threads than can help, and calls a user's rates on the first") {
  WaveformSettings settings = source({10, 0.4}, 1e-5, 1e3, 100);
  settings.threads = 1024;
  CHECK(WaveformStream(small(), settings).batch() == waveform_batch);
  settings.inspiral.samples = 10'000'000;
  CHECK(WaveformStream(small(), settings).batch() <=
        waveform_batch * std::thread::hardware_concurrency());

  settings.inspiral.samples = 10'000;
  std::atomic<bool> elsewhere = false;
  settings.inspiral.extra_rates = for_each_orbit([&, first = std::this_thread::get_id()](Orbit) {
    if (std::this_thread::get_id() != first) elsewhere = true;
    return MeanRates{.dp_dt = 1e-6};
  });
  CHECK(waveform(small(), settings).last.p > 10);
  CHECK_FALSE(elsewhere);
}

TEST_CASE("along our own rows it gives our own waveform") {
  const InspiralModelInfo info = GENERATE(from_range(inspiral_models()));
  WaveformSettings settings = source({10, 0.4}, 1e-3, 1e4, 500);
  settings.inspiral.model = info.model;
  settings.inclination = 1;
  // This turns the inspiral round.
  if (info.has_mean_elements && GENERATE(false, true))
    settings.inspiral.extra_rates = for_each_orbit([](Orbit) { return MeanRates{1e-4, 1e-5}; });
  const Inspiral track = evolve(shipped(), settings.inspiral);
  const Waves own = waves_of(settings, shipped());
  CHECK((complex_form(waveform_along(shipped(), track.points, settings).points) == own));

  Waves plain = complex_form(waveform_along(shipped(), track.points, {.inclination = 1}).points);
  for (Complex& h : plain) h /= info.model == InspiralModel::post_adiabatic ? 1.001 : 1;
  CHECK(rms_error(plain, own) < 1e-14);
}

TEST_CASE("multipoles come from one run, and a list restricts the strain") {
  WaveformSettings settings = source({10, 0.3}, 1e-3, 3000, 5000);
  settings.threads = 2;
  const MultipoleWaves all = multipoles(small(), settings);
  CHECK(all.indices.size() == 32);
  CHECK(all.t.back() == 3000);
  CHECK_THROWS_AS((all[{6, 0}]), std::out_of_range);

  settings.multipoles = {{3, -3}, {2, 2}, {4, 0}, {3, 3}};
  const MultipoleWaves some = multipoles(small(), settings);
  CHECK(some.indices == settings.multipoles);
  Waves sum(all.t.size());
  for (const MultipoleIndex index : settings.multipoles) {
    CHECK(std::ranges::equal(some[index], all[index]));
    CHECK(std::ranges::equal(some[index], waves_of({settings.inspiral, 0, 0, {}, {}, index})));
    const Complex weight =
        spin_weighted_harmonic(index.l, index.m, 2) * std::polar(1.0, index.m * 0.5 - 2 * 0.3);
    for (std::size_t k = 0; k < sum.size(); ++k) sum[k] += weight * some[index][k];
  }
  settings.inclination = 2;
  settings.azimuth = 0.5;
  settings.polarization = 0.3;
  CHECK(rms_error(waves_of(settings), sum) < 2e-6);
}

TEST_CASE("padding gives zeros from an early end to the duration") {
  WaveformSettings settings = source({9.2, 0.3}, 1e-3, 1e5, 6001);
  settings.threads = 2;
  const int layout = GENERATE(0, 1, 2);
  if (layout == 1) settings.inspiral.step = 1e5 / 6000;
  if (layout == 2) {
    settings.inspiral.duration.reset();
    for (int k = 6000; k >= 0; --k) settings.inspiral.times.push_back(k / 6000.0 * 1e5);
  }
  settings.pad = true;
  const Waveform padded = waveform(small(), settings);
  REQUIRE(padded.points.size() == 6001);
  REQUIRE(padded.end == InspiralEnd::gap_min);
  CHECK_THAT(padded.points[layout == 2 ? 0 : 6000].t, WithinRel(1e5, 1e-15));

  WaveformSettings listed = source({9.2, 0.3}, 1e-3, 0, 2);
  listed.inspiral.duration.reset();
  Waves reached;
  std::size_t zeros = 0;
  for (const auto [t, plus, cross] : padded.points) {
    listed.inspiral.times.push_back(t);
    if (t <= padded.last.t) reached.emplace_back(plus, -cross);
    if (t > padded.last.t && plus == 0 && cross == 0) ++zeros;
  }
  CHECK(zeros > 100);
  CHECK(zeros + reached.size() == 6001);
  CHECK((reached == waves_of(listed)));

  settings.inspiral.start.p = 20;  // This run lasts.
  const Waves whole = waves_of(settings);
  settings.pad = false;
  CHECK((whole == waves_of(settings)));
}

TEST_CASE("with mean elements it starts and stops where the inspiral does") {
  WaveformSettings settings{.inspiral = binary_settings(1e6, 10, TimeUnit::years)};
  settings.inspiral.model = GENERATE(InspiralModel::averaged, InspiralModel::post_adiabatic);
  settings.inspiral.elements = InspiralElements::mean;
  settings.inspiral.chi = GENERATE(0, 1, 2);
  settings.inspiral.start = {6.62, 0.3};
  settings.inspiral.duration = -0.001;
  const Waveform backwards = waveform(shipped(), settings);
  CHECK(backwards.points.size() == 101);
  CHECK(backwards.last.t == -0.001);
  CHECK(std::abs(complex_form(backwards.points)[0]) > 0.05);

  settings.inspiral.start.p = 6.7;
  settings.inspiral.duration.reset();
  CHECK(waveform(shipped(), settings).last.t == evolve(shipped(), settings.inspiral).last.t);
}

TEST_CASE("the adiabatic waveform keeps the geodesic's clock") {
  WaveformSettings settings = source({10, 0}, 1e-5, 10, 2);
  settings.inspiral.model = InspiralModel::adiabatic;
  settings.multipole = {2, 2};
  const Waves h = waves_of(settings);
  // The factor alpha would show as 1e-6.
  CHECK_THAT(std::arg(h[0] / h[1]), WithinRel(2 * 10 * std::pow(10, -1.5), 2e-7));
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

TEST_CASE("evenly spaced times are checked for aliasing, and the advice is in seconds") {
  WaveformSettings settings{.inspiral = binary_settings(2e5, 1, TimeUnit::seconds)};
  settings.inspiral.model = InspiralModel::averaged;
  settings.inspiral.start = {8, 0.6};
  for (int k = 0; k < 50; ++k) settings.inspiral.times.push_back(1000 + 20 * k);
  CHECK(warns(waveform(shipped(), settings), Kind::aliasing));
  settings.inspiral.times[7] += 5;
  CHECK(waveform(shipped(), settings).warnings.empty());

  settings.inspiral.times = {};
  settings.inspiral.time_unit = TimeUnit::years;
  settings.inspiral.duration = 2000 / year_seconds;
  const std::string message = waveform(shipped(), settings).warnings.at(0).message;
  CHECK_THAT(message, Contains("the step of 20 s "));
  const double advised = std::stod(message.substr(message.find("below ") + 6));
  for (const double factor : {0.95, 1.05}) {
    settings.inspiral.step = factor * advised / year_seconds;
    CHECK(warns(waveform(shipped(), settings), Kind::aliasing) == (factor > 1));
  }
}

TEST_CASE("the advised step is that of the database's own lines") {
  const Orbit orbit = GENERATE(Orbit{10, 0.3}, Orbit{7.3, 0.6}, Orbit{30, 0.85});
  const MultipoleIndex index = GENERATE(MultipoleIndex{2, 2}, MultipoleIndex{5, 5});
  const OrbitConstants constants = orbit_constants(orbit);
  std::vector<ModeAmplitude> lines = shipped().amplitudes(orbit, index.l).modes;
  std::erase_if(lines, [&](const ModeAmplitude& a) { return a.l != index.l || a.m != index.m; });
  double total = 0, above = 0;
  for (const ModeAmplitude& line : lines) total += std::norm(line.value);
  while ((above += std::norm(lines.back().value)) < 1e-4 * total) lines.pop_back();
  const double step = pi / (index.m * constants.omega_phi + lines.back().n * constants.omega_r);
  for (const double factor : {0.99, 1.01}) {
    WaveformSettings settings = source(orbit, 1e-10, factor * step, 2);
    settings.multipole = index;
    CHECK(warns(waveform(shipped(), settings), Kind::aliasing) == (factor > 1));
  }
}

TEST_CASE("degrees and metres get warnings") {
  WaveformSettings settings{binary_settings(1e6, 10, TimeUnit::seconds), -1e-6, 100, {}, 230};
  settings.inspiral.start = {10, 0.2};
  settings.inspiral.duration = 100;
  CHECK(waveform(small(), settings).warnings.empty());
  settings.inclination = 60;
  settings.distance = 3e25;
  CHECK(warns(waveform(small(), settings), Kind::angle));
  CHECK(warns(waveform(small(), settings), Kind::distance));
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
  refuses({.inspiral = good, .inclination = std::nan("")}, "inclination nan");
  refuses({.inspiral = good, .azimuth = std::nan("")}, "azimuth nan");
  refuses({.inspiral = good, .l_max = 6}, "l = 6 is outside [2, 5]");
  refuses({.inspiral = good, .distance = 1}, "masses");
  refuses({.inspiral = good, .multipole = {{2, -3}}}, "m = -3");
  refuses({.inspiral = good, .inclination = 1, .multipole = {{2, 2}}}, "no inclination");
  refuses({.inspiral = good, .threads = 0}, "threads = 0");
  refuses({.inspiral = good, .multipoles = {{2, 2}, {6, 1}}}, "l = 6");
  refuses({.inspiral = good, .l_max = 3, .multipoles = {{2, 2}}}, "only one of");
  refuses({.inspiral = source({10, 0.2}, 1e-5, INFINITY, 2).inspiral, .pad = true}, "duration");
  CHECK_THROWS_WITH(multipoles(small(), {.inspiral = good, .azimuth = 1}), Contains("azimuth"));
  const std::array<InspiralPoint, 2> track{{{0, 10, 0.2, 0, 0}, {1, 7, 0.2, 0, 0}}};
  CHECK_THROWS_WITH(waveform_along(small(), track), Contains("point 1") && Contains("p = 7"));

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
  settings = {settings.inspiral, 1, 0, {}, 2, {}, 1, false, {{2, 2}, {3, -1}}, 0.5};
  const std::string listed = "--inclination 1 --polarization 0.5 --multipoles 2,2 3,-1";
  CHECK(gsfdb_rows(command + listed).at(5).at("h_plus") == waves_of(settings)[5].real());
  CHECK(run_gsfdb(command + "--multipoles 2").status == 2);
}

TEST_CASE("the command warns, streams and refuses") {
  const std::string orbit = " --p 10 --e 0.3 --mass-ratio 1e-4 ";
  const std::string command = "waveform --db " + shell_word(small_database) + orbit;
  const Outcome coarse = run_gsfdb(command + "--duration 1e9");
  CHECK(coarse.status == 0);
  CHECK_THAT(coarse.err, Contains("aliases") && Contains("inner edge"));

  const Row padded = csv_rows(run_gsfdb(command + "--duration 1e9 --pad --format csv").out).at(100);
  CHECK(padded == Row{{"t", 1e9}, {"h_plus", 0}, {"h_cross", 0}});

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

TEST_CASE("the command goes on when the system refuses it threads") {
  const std::string command = "\"$GSFDB\" waveform --db " + shell_word(small_database) +
                              " --p 10 --e 0.3 --mass-ratio 1e-5 --duration 1e4 --samples 20000 "
                              "--model adiabatic --format npy --threads ";
  // A new thread's stack would be larger than all the memory that is allowed.
  const Outcome limited = run_shell("ulimit -v 2000000; ulimit -s 3000000; " + command + "512");
  CHECK(limited.status == 0);
  CHECK((limited.out == run_shell(command + "1").out));
}

TEST_CASE("the command prints the error of a post-adiabatic phase") {
  const Outcome table =
      run_gsfdb("waveform --p 10 --e 0.4 --mass-ratio 1e-5 --duration 100 --model post-adiabatic");
  CHECK_THAT(table.out, Contains("estimated error"));
}
#endif

}  // namespace gsfdb::testing
