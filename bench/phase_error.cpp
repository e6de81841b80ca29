// The phase error that interpolating the fluxes causes over a whole inspiral: the adiabatic track
// from one database against that from another, whose flux grid shares no node with it.
// Usage: phase_error INDEPENDENT_DATABASE [DATABASE]
#include <fmt/format.h>

#include <cmath>
#include <stdexcept>

#include <gsfdb/inspiral.hpp>

#include "bench/stopwatch.hpp"
#include "numerics/worst.hpp"

namespace gsfdb::bench {
namespace {

void run(const Model& independent, const Model& model) {
  InspiralSettings settings{.start = {12, 0.7},
                            .mass_ratio = 1e-6,
                            .model = InspiralModel::adiabatic,
                            .samples = 1001,
                            .tolerance = 1e-7};
  const double lifetime = evolve(model, settings).last.t;
  const Inspiral other = evolve(independent, settings);
  if (other.last.t < (1 - 1e-6) * lifetime) {
    throw std::runtime_error(fmt::format("the independent database ends too early, at its edge {}",
                                         to_string(other.end)));
  }
  // One of the two meets its edge a moment before the other.
  settings.duration = std::min(lifetime, other.last.t);
  const Inspiral track = evolve(model, settings);
  const Inspiral check = evolve(independent, settings);
  double phi_error = 0;
  double chi_error = 0;
  for (std::size_t k = 0; k < track.points.size(); ++k) {
    const InspiralPoint& a = track.points[k];
    const InspiralPoint& b = check.points[k];
    phi_error = worst_of(phi_error, std::abs(a.phi - b.phi));
    chi_error = worst_of(chi_error, std::abs(a.chi - b.chi));
  }
  const InspiralPoint& last = track.last;
  fmt::print(
      "From (12, 0.7) at mu/M = 1e-6 to ({:.4f}, {:.4f}), phi advances by {:.4g} rad.\n"
      "At equal times the two tracks differ by at most {:.1e} rad in phi and {:.1e} rad in chi.\n",
      last.p, last.e, last.phi, phi_error, chi_error);
}

}  // namespace
}  // namespace gsfdb::bench

int main(int argc, char** argv) {
  return gsfdb::bench::exit_status([&] {
    if (argc < 2) throw std::invalid_argument("Usage: phase_error INDEPENDENT_DATABASE [DATABASE]");
    gsfdb::bench::run(gsfdb::Model(argv[1]), argc > 2 ? gsfdb::Model(argv[2]) : gsfdb::Model());
  });
}
