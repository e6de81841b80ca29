// gsfdb waveform: the gravitational waves of an inspiral.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include <gsfdb/waveform.hpp>

#include "tools/command.hpp"
#include "tools/inspiral_options.hpp"
#include "tools/model_options.hpp"
#include "tools/pair.hpp"

namespace gsfdb::tools {
namespace {

Help help() {
  return {
      .usage =
          "waveform --p P --e E (--mass-ratio Q | --primary-mass M --secondary-mass MU) "
          "[OPTIONS]",
      .description =
          "Gives h_plus and h_cross along an inspiral, in units of mu/D, or as the strain at a "
          "distance.\nTime is always a distant observer's. The database must hold amplitudes.\n\n"
          "The amplitudes are those of the geodesic with the current elements. There is no "
          "plunge.\n\n" +
          models_help(),
      .example =
          "gsfdb waveform --p 10 --e 0.4 --mass-ratio 1e-5 --duration 1000 --samples 201 "
          "--inclination 1\n"
          "gsfdb waveform --p 10 --e 0.4 --primary-mass 1e6 --secondary-mass 10 --years 1 --step "
          "10 "
          "\\\n    --model post-adiabatic --inclination 1 --distance 1 --output strain.npy"};
}

std::string title(const Model& model, const WaveformSettings& settings, Format format) {
  std::string text = title_of_run(model, settings.inspiral, format) + '\n';
  if (settings.multipole) {
    text += fmt::format("The multipole ({}, {}), as h_plus - i h_cross", settings.multipole->l,
                        settings.multipole->m);
  } else {
    text += fmt::format("Waves at the inclination {} and the azimuth {}", settings.inclination,
                        settings.azimuth);
    for (const char* before = ", from the multipoles"; const auto [l, m] : settings.multipoles)
      text += fmt::format("{} ({}, {})", std::exchange(before, ""), l, m);
  }
  return settings.distance ? text + fmt::format(", at {} Gpc", *settings.distance) : text;
}

void write_rows(const Model& model, WaveformStream& stream, const WaveformSettings& settings,
                const Output& output) {
  const char* unit = settings.distance ? "strain" : "mu/D";
  std::vector<Column> columns{{"t", "M"}, {"h_plus", unit, 7}, {"h_cross", unit, 7}};
  if (settings.inspiral.primary_mass) columns.push_back({"t_seconds", "s"});
  RowWriter writer(output, columns, title(model, settings, output.format), stream.size());

  const std::size_t batch = stream.batch();
  std::vector<WaveformPoint> points;
  std::vector<double> numbers;
  for (std::size_t first = 0; first < stream.size(); first += batch) {
    points.resize(std::min(batch, stream.size() - first));
    stream.read(first, points);
    numbers.resize(points.size() * columns.size());
    double* next = numbers.data();
    for (const WaveformPoint& point : points) {
      const auto [t, seconds] = both_times(settings.inspiral, point.t);
      const std::array row{t, point.plus, point.cross, seconds};
      next = std::copy_n(row.begin(), columns.size(), next);
    }
    writer.rows(numbers);
  }
  writer.finish();
}

}  // namespace

void run_waveform(const Arguments& arguments) {
  InspiralOptions options(InspiralModel::averaged);
  WaveformSettings settings;
  std::optional<int> l, m;
  std::vector<std::string> multipoles;
  std::optional<std::string> database;
  Output output;
  CommandLine line(help());
  options.add_to(line, "what the start holds; the osculating model has no mean ones");
  line.option("inclination", "THETA", &settings.inclination,
              "the observer's angle from the orbital angular momentum, in radians");
  line.option("azimuth", "PHI", &settings.azimuth, "the observer's azimuth, in radians");
  line.option("polarization", "PSI", &settings.polarization,
              "turn the observer's axes: h_plus - i h_cross gains exp(-2 i PSI)");
  line.option("lmax", "L", &settings.l_max, "the highest l (default: all that the database holds)");
  line.option("multipoles", "L,M...", &multipoles,
              "in place of --lmax: sum only these, such as 2,2 2,-2 3,3 3,-3");
  line.option("distance", "D", &settings.distance, "with masses: in Gpc, for the strain itself");
  line.option("l", "L", &l, "with --m, in place of an observer: h_lm alone, as h_plus - i h_cross");
  line.option("m", "M", &m, "from -l to l");
  line.flag("pad", &settings.pad, "give zeros from an early end to the duration asked");
  line.threads(&settings.threads);
  line.database(&database);
  line.output(&output);
  if (!line.parse(arguments)) return;
  if (l.has_value() != m.has_value())
    throw std::invalid_argument("--l and --m go together; see --help");
  if (l && m) settings.multipole = {*l, *m};
  for (const std::string& text : multipoles) {
    const auto [listed_l, listed_m] = parse_pair<int>("multipoles", text, ',', "2,-2");
    settings.multipoles.push_back({listed_l, listed_m});
  }

  InspiralSettings& source = settings.inspiral = options.settings(line);
  const Model model(database_path(database));
  source.distant_time = true;
  source.progress = occasional_progress();
  source.start = options.start(model, source);
  WaveformStream stream(model, settings);
  write_and_report(stream, source, model.domain(),
                   [&] { write_rows(model, stream, settings, output); });
}

}  // namespace gsfdb::tools
