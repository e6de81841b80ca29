// gsfdb waveform: the gravitational waves of an inspiral.
#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <bit>
#include <cstring>

#include <gsfdb/waveform.hpp>

#include "tools/command.hpp"
#include "tools/inspiral_options.hpp"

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
          "The amplitudes are those of the geodesic with the current elements. Without "
          "second-order\nfluxes the phase is not complete at first post-adiabatic order. There is "
          "no plunge.",
      .example =
          "gsfdb waveform --p 10 --e 0.4 --mass-ratio 1e-5 --duration 1000 --samples 201 "
          "--inclination 1\n"
          "gsfdb waveform --p 10 --e 0.4 --primary-mass 1e6 --secondary-mass 10 --years 1 --step "
          "10 "
          "\\\n    --inclination 1 --distance 1 --format npy > strain.npy"};
}

/// The formats of the other commands, and one more.
enum class Layout { table, csv, json, npy };
constexpr std::array text_formats{Format::table, Format::csv, Format::json};

/// Version 1.0 of NumPy's format, for an array of records of doubles.
std::string npy_header(const std::vector<Column>& columns, std::size_t rows) {
  const char order = std::endian::native == std::endian::little ? '<' : '>';
  std::string text = "{'descr': [";
  for (const Column& column : columns) text += fmt::format("('{}', '{}f8'), ", column.name, order);
  text += fmt::format("], 'fortran_order': False, 'shape': ({},), }}", rows);
  // With the ten bytes before it and its newline, it fills a multiple of 64.
  text.append(63 - (10 + text.size()) % 64, ' ') += '\n';
  return std::string("\x93NUMPY\x01\0", 8) + static_cast<char>(text.size() % 256) +
         static_cast<char>(text.size() / 256) + text;
}

std::string title(const WaveformSettings& settings) {
  const InspiralSettings& source = settings.inspiral;
  std::string text =
      fmt::format("{} inspiral at mu/M = {}, in {}\n", model_titles[static_cast<int>(source.model)],
                  source.mass_ratio, clock_name(true));
  if (settings.multipole) {
    text += fmt::format("The multipole ({}, {}), as h_plus - i h_cross", settings.multipole->l,
                        settings.multipole->m);
  } else {
    text += fmt::format("Waves at the inclination {} and the azimuth {}", settings.inclination,
                        settings.azimuth);
  }
  return settings.distance ? text + fmt::format(", at {} Gpc", *settings.distance) : text;
}

void write_rows(WaveformStream& stream, const WaveformSettings& settings, Layout layout) {
  const char* unit = settings.distance ? "strain" : "mu/D";
  std::vector<Column> columns{{"t", "M"}, {"h_plus", unit, 7}, {"h_cross", unit, 7}};
  if (settings.inspiral.primary_mass) columns.push_back({"t_seconds", "s"});
  std::optional<RowWriter> writer;
  std::string bytes;
  if (layout == Layout::npy) {
    write_output(npy_header(columns, stream.size()));
  } else {
    writer.emplace(text_formats[static_cast<int>(layout)], columns, title(settings));
  }

  const std::size_t batch = waveform_batch * settings.threads;
  const std::size_t row_bytes = columns.size() * sizeof(double);
  std::vector<WaveformPoint> points;
  for (std::size_t first = 0; first < stream.size(); first += batch) {
    points.resize(std::min(batch, stream.size() - first));
    stream.read(first, points);
    if (!writer) bytes.resize(points.size() * row_bytes);
    char* next = bytes.data();
    for (const WaveformPoint& point : points) {
      const auto [t, seconds] = both_times(settings.inspiral, point.t);
      if (writer) {
        const std::array<Cell, 4> cells{t, point.plus, point.cross, seconds};
        writer->row(std::span(cells).first(columns.size()));
      } else {
        const std::array numbers{t, point.plus, point.cross, seconds};
        std::memcpy(next, numbers.data(), row_bytes);
        next += row_bytes;
      }
    }
    if (!writer) write_output(bytes);
  }
  if (writer) writer->finish();
}

}  // namespace

void run_waveform(const Arguments& arguments) {
  InspiralOptions options(InspiralModel::averaged);
  WaveformSettings settings;
  std::optional<int> l, m;
  std::optional<std::string> database;
  Layout layout = Layout::table;
  CommandLine line(help());
  options.add_to(line, "what the start of the averaged model holds");
  line.option("inclination", "THETA", &settings.inclination,
              "the observer's angle from the orbital angular momentum, in radians");
  line.option("azimuth", "PHI", &settings.azimuth, "the observer's azimuth, in radians");
  line.option("lmax", "L", &settings.l_max, "the highest l (default: all that the database holds)");
  line.option("distance", "D", &settings.distance, "with masses: in Gpc, for the strain itself");
  line.option("l", "L", &l, "with --m, in place of an observer: h_lm alone, as h_plus - i h_cross");
  line.option("m", "M", &m, "from -l to l");
  line.threads(&settings.threads);
  line.database(&database);
  line.choice("format", &layout,
              {{"table", Layout::table},
               {"csv", Layout::csv},
               {"json", Layout::json},
               {"npy", Layout::npy}},
              "all but the table keep every digit; npy is NumPy's, and by far the fastest");
  if (!line.parse(arguments)) return;
  if (l.has_value() != m.has_value())
    throw std::invalid_argument("--l and --m go together; see --help");
  if (l && m) settings.multipole = {*l, *m};
  if (layout == Layout::npy && isatty(STDOUT_FILENO) != 0) {
    throw std::invalid_argument("--format npy is binary; send it to a file, as with > h.npy");
  }

  InspiralSettings& source = settings.inspiral = options.settings(line);
  const Model model(database_path(database));
  source.distant_time = true;
  source.progress = occasional_progress();
  source.start = options.start(model, source);
  WaveformStream stream(model, settings);
  write_and_report(stream, source, model.domain(), [&] { write_rows(stream, settings, layout); });
}

}  // namespace gsfdb::tools
