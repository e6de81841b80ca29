#include "tools/query_results.hpp"

#include <fmt/format.h>

#include <array>

#include <gsfdb/averaging.hpp>
#include <gsfdb/inspiral_models.hpp>
#include <gsfdb/post_adiabatic.hpp>

#include "tools/model_options.hpp"
#include "tools/orbit_options.hpp"

namespace gsfdb::tools {
namespace {

constexpr Result force{
    "force", "the self-force at points around the orbit",
    [](const Output& output, const Query& query) { return force_writer(output, query.kind); },
    [](RowWriter& out, Query& query, Orbit orbit, double chi) {
      write_force(out, orbit, chi, query.model.force(orbit, chi, query.kind));
    },
    true};

constexpr Result fluxes{"fluxes", "the mean fluxes of energy and angular momentum",
                        [](const Output& output, const Query&) { return flux_writer(output); },
                        [](RowWriter& out, Query& query, Orbit orbit, double) {
                          write_fluxes(out, orbit, query.model.fluxes(orbit));
                        }};

constexpr Result constants{
    "orbit", "the geodesic's energy, angular momentum and frequencies",
    [](const Output& output, const Query&) { return constants_writer(output); },
    [](RowWriter& out, Query& query, Orbit orbit, double) {
      const double alpha = query.model.alpha(orbit);
      write_constants(out, orbit, query.model.constants(orbit), alpha);
    }};

constexpr Result rates{
    "rates", "the rates of the osculating elements, per unit mu/M",
    [](const Output& output, const Query& query) {
      return orbit_writer(
          output,
          {{"chi", "rad"},
           {"dp_dt", "mu/M", 7},
           {"de_dt", "mu/M^2", 7},
           {"e_dchi0_dt", "mu/M^2", 7}},
          "Rates of the osculating elements under the " + force_name(query.kind) + ".");
    },
    [](RowWriter& out, Query& query, Orbit orbit, double chi) {
      const OsculatingRates found = query.model.rates(orbit, chi, query.kind);
      out.row({orbit.p, orbit.e, chi, found.dp_dt, found.de_dt, found.e_dchi0_dt});
    },
    true};

constexpr Result averages{"averages", "the adiabatic rates of p and ln e, per unit mu/M",
                          [](const Output& output, const Query&) {
                            return orbit_writer(output,
                                                {{"dp_dt", "mu/M", 10}, {"dlne_dt", "mu/M^2", 10}},
                                                "The adiabatic rates; dlne_dt is (de/dt)/e.");
                          },
                          [](RowWriter& out, Query& query, Orbit orbit, double) {
                            const AveragedRates found = query.model.averages(orbit);
                            out.row({orbit.p, orbit.e, found.dp_dt, found.dlne_dt});
                          }};

constexpr Result harmonics{
    "harmonics", "the force's Fourier series in chi",
    [](const Output& output, const Query& query) {
      return orbit_writer(
          output,
          {{"n"},
           {"radial_cons", "mu^2", 7},
           {"radial_diss", "mu^2", 7},
           {"torque_cons", "mu^2", 7},
           {"torque_diss", "mu^2", 7}},
          "r^2 F^r         = sum of radial_cons cos(n chi) + radial_diss sin(n chi)\n"
          "F_phi dtau/dchi = sum of torque_cons sin(n chi) + torque_diss cos(n chi)\n"
          "Harmonics of the " +
              force_name(query.kind) + ".");
    },
    [](RowWriter& out, Query& query, Orbit orbit, double) {
      std::int64_t n = 0;
      for (const Harmonic& h : query.model.harmonics(orbit, query.kind)) {
        out.row(
            {orbit.p, orbit.e, n++, h.radial_cons, h.radial_diss, h.torque_cons, h.torque_diss});
      }
    }};

constexpr Result precession{
    "precession", "the self-force's share in the periapsis advance, at e = 0",
    [](const Output& output, const Query&) {
      return orbit_writer(
          output, {{"rho", "", 7}},
          "(Omega_r/Omega_phi)^2 = 1 - 6x + (mu/M) rho, at x = ((M + mu) "
          "Omega_phi)^(2/3) = 1/p.\nThe periapsis advance of a nearly circular orbit.");
    },
    [](RowWriter& out, Query& query, Orbit orbit, double) {
      if (orbit.e != 0) {
        throw std::domain_error(fmt::format(
            "the precession is that of nearly circular orbits, so e must be 0, not {}", orbit.e));
      }
      out.row({orbit.p, orbit.e, periapsis_advance(query.model, orbit.p)});
    }};

constexpr Result model_rates{
    "mean-rates", "the equations of an inspiral model, at a given mass ratio",
    [](const Output& output, const Query& query) {
      return orbit_writer(
          output,
          {{"dp_dt", "", 10},
           {"dlne_dt", "1/M", 10},
           {"dchi_dt", "1/M", 10},
           {"dphi_dt", "1/M", 10}},
          fmt::format("Mean rates of the {} model at {}.", model_info(query.inspiral.model).name,
                      describe_source(query.inspiral)));
    },
    [](RowWriter& out, Query& query, Orbit orbit, double) {
      const MeanRates found = mean_rates(query.model, orbit, query.inspiral);
      out.row({orbit.p, orbit.e, found.dp_dt, found.dlne_dt, found.dchi_dt, found.dphi_dt});
      if (query.has_warned) return;
      if (const auto warning = validity_warning(query.model, orbit, query.inspiral)) {
        print_warning(warning->message);
        query.has_warned = true;
      }
    }};

constexpr Result redshift{
    "redshift", "the redshift invariant",
    [](const Output& output, const Query&) { return redshift_writer(output); },
    [](RowWriter& out, Query& query, Orbit orbit, double) {
      write_redshift(out, orbit, query.model.redshift(orbit));
    }};

constexpr Result amplitudes{
    "amplitudes", "the amplitudes A_lmn of the waves",
    [](const Output& output, const Query& query) {
      // They have no column for their error, so it stands in the title where there is one orbit.
      return amplitude_writer(output,
                              query.orbits.size() == 1
                                  ? fmt::format("The estimated amplitude error is {:.1e}.",
                                                query.model.amplitude_error(query.orbits[0]))
                                  : "A query of one orbit gives its estimated error.");
    },
    [](RowWriter& out, Query& query, Orbit orbit, double) {
      const int l_max = query.l_max.value_or(query.model.amplitude_l_max());
      write_amplitudes(out, orbit, query.model.amplitudes(orbit, l_max).modes);
    }};

constexpr Result binding_shifts{
    "binding", "the conservative shifts of the energy, angular momentum and frequencies",
    [](const Output& output, const Query&) {
      return orbit_writer(output,
                          {{"delta_E", "", 7}, {"delta_L", "M", 7}, {"delta_ln_Omega", "", 7}},
                          "Shifts per unit nu = m1 m2 / M^2, at the geodesic's radial action and "
                          "periapsis advance.\n"
                          "Here M is m1 + m2, and E and L are per unit reduced mass.");
    },
    [](RowWriter& out, Query& query, Orbit orbit, double) {
      const Binding found = binding(query.model, orbit);
      out.row({orbit.p, orbit.e, found.delta_energy, found.delta_angular_momentum,
               found.delta_ln_omega});
    }};

constexpr Result spin_fluxes{
    "spin-fluxes", "the slopes of the fluxes in the small body's spin",
    [](const Output& output, const Query&) { return spin_flux_writer(output); },
    [](RowWriter& out, Query& query, Orbit orbit, double) {
      write_fluxes(out, orbit, query.model.spin_fluxes(orbit));
    }};

constexpr std::array results{force,    fluxes,     constants,      rates,
                             averages, harmonics,  precession,     model_rates,
                             redshift, amplitudes, binding_shifts, spin_fluxes};

}  // namespace

std::span<const Result> query_results() { return results; }

}  // namespace gsfdb::tools
