// gsfdb inspiral: evolves an orbit under the database's force.
#include <array>

#include <gsfdb/inspiral.hpp>

#include "tools/command.hpp"
#include "tools/inspiral_options.hpp"

namespace gsfdb::tools {
namespace {

Help help() {
  return {
      .usage =
          "inspiral --p P --e E (--mass-ratio Q | --primary-mass M --secondary-mass MU) "
          "[OPTIONS]",
      .description =
          "Evolves an orbit until the duration is over or it meets an edge of the database's "
          "domain.\n"
          "The particle is at r = p / (1 + e cos(chi)) and the azimuth phi. The osculating model "
          "follows every\ncycle, and the others take about a millisecond at any mass ratio.\n\n" +
          models_help(),
      .example =
          "gsfdb inspiral --p 10 --e 0.4 --mass-ratio 1e-5 --model post-adiabatic --secondary-spin "
          "0.7\n"
          "gsfdb inspiral --p 11 --e 0.18 --mass-ratio 1e-4 --parts dissipative --output "
          "track.csv\n"
          "gsfdb inspiral --end-at-edge --e 0.4 --primary-mass 1e6 --secondary-mass 10 --years 1 "
          "\\\n    --step 86400 --model post-adiabatic"};
}

void write_rows(const Model& model, Trajectory& trajectory, const InspiralSettings& settings,
                const Output& output) {
  std::vector<Column> columns{{"t", "M"}, {"p", "M"}, {"e"}, {"chi", "rad"}, {"phi", "rad"}};
  if (settings.primary_mass) columns.push_back({"t_seconds", "s"});
  RowWriter writer(output, columns, title_of_run(model, settings, output.format),
                   trajectory.size());
  std::array<InspiralPoint, 1024> buffer;
  for (std::size_t first = 0; first < trajectory.size(); first += buffer.size()) {
    const auto points = std::span(buffer).first(std::min(buffer.size(), trajectory.size() - first));
    trajectory.read(first, points);
    for (const InspiralPoint& point : points) {
      const auto [t, seconds] = both_times(settings, point.t);
      const std::array<Cell, 6> cells{t, point.p, point.e, point.chi, point.phi, seconds};
      writer.row(std::span(cells).first(columns.size()));
    }
  }
  writer.finish();
}

}  // namespace

void run_inspiral(const Arguments& arguments) {
  InspiralOptions options(InspiralModel::osculating);
  std::optional<std::string> database;
  Output output;
  CommandLine line(help());
  options.add_to(line, "what the start and the rows hold; the osculating model has no mean ones");
  line.database(&database);
  line.output(&output);
  if (!line.parse(arguments)) return;

  InspiralSettings settings = options.settings(line);
  const Model model(database_path(database));
  settings.progress = occasional_progress();
  settings.start = options.start(model, settings);
  Trajectory trajectory(model, settings);
  write_and_report(trajectory, settings, model.domain(),
                   [&] { write_rows(model, trajectory, settings, output); });
}

}  // namespace gsfdb::tools
