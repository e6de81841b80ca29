#include "tools/orbit_options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include <gsfdb/averaging.hpp>

namespace gsfdb::tools {

void Phases::add_options(CommandLine& line) {
  line.option("chi", "X...", &chi_, "phases in radians from periapsis; r = p / (1 + e cos chi)");
  line.option("samples", "N", &samples_, "in place of --chi: chi = 2 pi k / N");
}

void Phases::check(const CommandLine& line, bool used) const {
  if (line.given("chi") && line.given("samples")) {
    throw std::invalid_argument("give --chi or --samples, not both");
  }
  if (samples_ < 1 || samples_ > samples_max) {
    throw std::domain_error(fmt::format("--samples {} is outside [1, {}]", samples_, samples_max));
  }
  for (const double chi : chi_) {
    if (!std::isfinite(chi)) {
      throw std::domain_error(fmt::format("chi = {} is not a finite number of radians", chi));
    }
  }
  if (!used && given(line)) print_warning("this output does not depend on --chi or --samples");
}

void OrbitChoice::add_options(CommandLine& line) {
  line.option("p", "P", &p, p_help);
  line.option("e", "E", &e, e_help);
  line.option("energy", "E", &energy_, "in place of --p and --e: the energy per unit mass");
  line.option("angular-momentum", "L", &angular_momentum_,
              "with --energy: the angular momentum per unit mass, in units of M");
  line.option("omega-r", "W", &omega_r_,
              "in place of --p and --e: the radial frequency, in units of 1/M");
  line.option("omega-phi", "W", &omega_phi_,
              "with --omega-r: the azimuthal frequency; two orbits can share both");
}

int OrbitChoice::given() const {
  return static_cast<int>(
      std::ranges::count_if(std::array{p, e, energy_, angular_momentum_, omega_r_, omega_phi_},
                            [](const std::optional<double>& value) { return value.has_value(); }));
}

bool OrbitChoice::is_complete() const {
  return given() == 2 && ((p && e) || (energy_ && angular_momentum_) || (omega_r_ && omega_phi_));
}

std::vector<Orbit> OrbitChoice::orbits(const Model& model, const InspiralSettings& settings) const {
  if (p && e) return {{*p, *e}};
  if (energy_ && angular_momentum_) {
    return {orbit_with_constants(model, settings, *energy_, *angular_momentum_)};
  }
  if (!omega_r_ || !omega_phi_) return {};
  std::vector<Orbit> orbits = orbits_with_frequencies(model, settings, *omega_r_, *omega_phi_);
  if (orbits.size() == 2 && model.contains(orbits[0]) != model.contains(orbits[1])) {
    const auto outside = orbits.begin() + (model.contains(orbits[0]) ? 1 : 0);
    print_warning(
        fmt::format("the orbit p = {}, e = {} has these frequencies too, but lies outside the "
                    "database's domain",
                    outside->p, outside->e));
    orbits.erase(outside);
  }
  return orbits;
}

void add_force_option(CommandLine& line, ForceKind* kind) {
  line.choice("force", kind, {{"hybrid", ForceKind::hybrid}, {"lorenz", ForceKind::lorenz}},
              "hybrid takes the orbit averages from the fluxes; lorenz is uncorrected");
}

std::string force_name(ForceKind kind) {
  return kind == ForceKind::hybrid ? "hybrid self-force" : "uncorrected self-force";
}

RowWriter orbit_writer(const Output& output, const std::vector<Column>& rest,
                       const std::string& title) {
  std::vector<Column> columns = {{"p", "M"}, {"e"}};
  columns.insert(columns.end(), rest.begin(), rest.end());
  return {output, columns, title + " G = c = M = 1."};
}

RowWriter force_writer(const Output& output, ForceKind kind) {
  return orbit_writer(output,
                      {{"chi", "rad"},
                       {"Ft", force_unit, 7},
                       {"Fr", force_unit, 7},
                       {"Fphi", azimuthal_force_unit, 7},
                       {"Ft_cons", force_unit, 7},
                       {"Ft_diss", force_unit, 7},
                       {"Fr_cons", force_unit, 7},
                       {"Fr_diss", force_unit, 7},
                       {"Fphi_cons", azimuthal_force_unit, 7},
                       {"Fphi_diss", azimuthal_force_unit, 7},
                       {"error", "relative", 2}},
                      "The " + force_name(kind) + ": contravariant, in Lorenz gauge.");
}

void write_force(RowWriter& out, Orbit orbit, double chi, const Force& force) {
  const ForceVector& cons = force.conservative;
  const ForceVector& diss = force.dissipative;
  out.row({orbit.p, orbit.e, chi, force.t, force.r, force.phi, cons.t, diss.t, cons.r, diss.r,
           cons.phi, diss.phi, force.error});
}

std::vector<Column> flux_columns() {
  return {{"Edot", force_unit, 11},     {"Ldot", torque_unit, 11},
          {"Edot_inf", force_unit, 11}, {"Ldot_inf", torque_unit, 11},
          {"Edot_hor", force_unit, 11}, {"Ldot_hor", torque_unit, 11}};
}

namespace {

RowWriter titled_flux_writer(const Output& output, const std::string& title) {
  std::vector<Column> columns = flux_columns();
  columns.push_back({"error", "relative", 2});
  return orbit_writer(output, columns, title);
}

}  // namespace

RowWriter flux_writer(const Output& output) {
  return titled_flux_writer(output, "Mean fluxes: in all, at infinity and through the horizon.");
}

RowWriter spin_flux_writer(const Output& output) {
  return titled_flux_writer(
      output, "The fluxes' slopes in the spin s = chi_2 mu/M, at a fixed virtual geodesic.");
}

void write_fluxes(RowWriter& out, Orbit orbit, const Fluxes& fluxes) {
  out.row({orbit.p, orbit.e, fluxes.energy, fluxes.angular_momentum, fluxes.energy_infinity,
           fluxes.angular_momentum_infinity, fluxes.energy_horizon, fluxes.angular_momentum_horizon,
           fluxes.error});
}

RowWriter constants_writer(const Output& output) {
  return orbit_writer(
      output, {{"E", "mu"}, {"L", "mu M"}, {"Omega_r", "1/M"}, {"Omega_phi", "1/M"}, {"alpha"}},
      "The geodesic. A distant observer's time is (1 + alpha mu/M) t.");
}

void write_constants(RowWriter& out, Orbit orbit, const OrbitConstants& constants, double alpha) {
  out.row({orbit.p, orbit.e, constants.energy, constants.angular_momentum, constants.omega_r,
           constants.omega_phi, alpha});
}

RowWriter redshift_writer(const Output& output) {
  return orbit_writer(
      output, {{"U0", "", 10}, {"U1", "", 9}, {"z1", "", 9}, {"error", "relative", 2}},
      "The redshift U = U0 + (mu/M) U1 at fixed frequencies; 1/U = 1/U0 + (mu/M) z1.");
}

void write_redshift(RowWriter& out, Orbit orbit, const Redshift& redshift) {
  out.row({orbit.p, orbit.e, redshift.u0, redshift.u1, redshift.z1, redshift.error});
}

RowWriter amplitude_writer(const Output& output, const std::string& remark) {
  return orbit_writer(
      output, {{"l"}, {"m"}, {"n"}, {"re", "", 10}, {"im", "", 10}},
      "A_lmn in h+ - i hx = (mu/D) sum A_lmn -2Y_lm exp(-i (m Omega_phi + n Omega_r) t).\n"
      "A_(l,-m,-n) = (-1)^l conj(A_lmn). " +
          remark);
}

void write_amplitudes(RowWriter& out, Orbit orbit, const std::vector<ModeAmplitude>& modes) {
  for (const auto& [l, m, n, value] : modes) {
    out.row({orbit.p, orbit.e, std::int64_t{l}, std::int64_t{m}, std::int64_t{n}, value.real(),
             value.imag()});
  }
}

}  // namespace gsfdb::tools
