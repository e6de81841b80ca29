// The gsfdb command: picks the subcommand, and turns failures into exit statuses.
#include <fmt/format.h>

#include <csignal>
#include <cstdio>
#include <vector>

#include "tools/command.hpp"

namespace gsfdb::tools {
namespace {

struct Subcommand {
  std::string_view name;
  void (*run)(const Arguments&);
  std::string_view summary;
};

std::vector<Subcommand> subcommands() {
  return {
      {"query", run_query, "interpolate the force, fluxes or rates from a database"},
      {"solve", run_solve, "compute one orbit from the field equations"},
      {"build", run_build, "solve a grid of orbits into a database"},
      {"merge", run_merge, "join the shards of a build"},
      {"info", run_info, "what a database holds, and how accurate it is"},
      {"verify", run_verify, "check a database against fresh solves"},
      {"inspiral", run_inspiral, "evolve an orbit under the self-force"},
      {"waveform", run_waveform, "the gravitational waves of an inspiral"},
  };
}

std::string overview() {
  std::string text =
      "Usage: gsfdb COMMAND [OPTIONS]\n\n"
      "The first-order gravitational self-force on eccentric orbits of a Schwarzschild black "
      "hole.\nG = c = M = 1.\n\nCommands:\n";
  for (const Subcommand& command : subcommands()) {
    text += fmt::format("  {:<10}{}\n", command.name, command.summary);
  }
  return text +
         "\n'gsfdb COMMAND --help' lists a command's options, and 'gsfdb --version' gives the "
         "version.\n\nExample:\n  gsfdb query --p 10 --e 0.5\n";
}

void dispatch(Arguments arguments) {
  if (arguments.empty()) throw std::invalid_argument("a command is required\n\n" + overview());
  if (arguments.front() == "help" && arguments.size() > 1) arguments = {arguments[1], "--help"};
  const std::string& name = arguments.front();
  if (name == "--help" || name == "-h" || name == "help") return write_output(overview());
  if (name == "--version") return write_output("gsfdb " GSFDB_VERSION "\n");
  for (const Subcommand& command : subcommands()) {
    if (command.name == name) return command.run({arguments.begin() + 1, arguments.end()});
  }
  throw std::invalid_argument(fmt::format("'{}' is not a command; see gsfdb --help", name));
}

int fail(const std::exception& error, int status) {
  release_messages();
  std::fprintf(stderr, "gsfdb: %s\n", error.what());
  return status;
}

}  // namespace
}  // namespace gsfdb::tools

int main(int argc, char** argv) {
  using namespace gsfdb::tools;
  // A closed pipe or a file-size limit then fails the write, which we can handle.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    dispatch({argv + 1, argv + argc});
    if (release_messages()) {
      throw std::runtime_error(
          "standard error leads into the results, so these warnings now follow them there; use "
          "--output FILE to keep the two apart");
    }
    return 0;
  } catch (const ClosedPipe&) {
    return 0;
  } catch (const std::domain_error& error) {
    return fail(error, 2);
  } catch (const std::invalid_argument& error) {
    return fail(error, 2);
  } catch (const std::exception& error) {
    return fail(error, 1);
  }
}
