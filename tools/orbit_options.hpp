// The options and the rows that `query`, `solve` and `inspiral` have in common.
#pragma once

#include <numbers>
#include <optional>
#include <string>
#include <vector>

#include <gsfdb/inspiral.hpp>
#include <gsfdb/invariants.hpp>
#include <gsfdb/model.hpp>

#include "tools/command.hpp"

namespace gsfdb::tools {

/// The points along an orbit: `--chi X...` or `--samples N`.
class Phases {
 public:
  static constexpr int samples_max = 10'000'000;

  void add_options(CommandLine& line);
  /// Call it after parsing. `used` says whether the chosen output depends on chi.
  void check(const CommandLine& line, bool used) const;
  static bool given(const CommandLine& line) { return line.given("chi") || line.given("samples"); }

  int size() const { return chi_.empty() ? samples_ : static_cast<int>(chi_.size()); }
  double operator[](int k) const {
    return chi_.empty() ? 2 * std::numbers::pi * k / samples_ : chi_[k];
  }

 private:
  std::vector<double> chi_;
  int samples_ = 8;
};

inline constexpr char p_help[] = "the semi-latus rectum, in units of M";
inline constexpr char e_help[] = "the eccentricity";

/// One of three ways to name an orbit: by p and e, by E and L, or by its two frequencies.
class OrbitChoice {
 public:
  void add_options(CommandLine& line);
  /// How many of the six options were given.
  int given() const;
  /// Whether they make one pair.
  bool is_complete() const;
  /// The orbits of the settings' model; none if no option was given. Two can share their
  /// frequencies. If only one of them lies in the domain, the other is left out with a warning.
  std::vector<Orbit> orbits(const Model& model, const InspiralSettings& settings) const;

  std::optional<double> p, e;

 private:
  std::optional<double> energy_, angular_momentum_, omega_r_, omega_phi_;
};

inline constexpr char other_orbit_options[] =
    "--energy and --angular-momentum, or --omega-r and --omega-phi, may stand for --p and --e";

void add_force_option(CommandLine& line, ForceKind* kind);
std::string force_name(ForceKind kind);

inline constexpr char force_unit[] = "(mu/M)^2";
inline constexpr char torque_unit[] = "mu^2/M";
/// F^phi is contravariant, so it has one more power of 1/M than F^t and F^r.
inline constexpr char azimuthal_force_unit[] = "(mu/M)^2/M";

/// A writer whose first columns are p and e.
RowWriter orbit_writer(const Output& output, const std::vector<Column>& rest,
                       const std::string& title);

RowWriter force_writer(const Output& output, ForceKind kind);
void write_force(RowWriter& out, Orbit orbit, double chi, const Force& force);

/// Edot and Ldot: in all, at infinity and through the horizon.
std::vector<Column> flux_columns();
RowWriter flux_writer(const Output& output);
RowWriter spin_flux_writer(const Output& output);
void write_fluxes(RowWriter& out, Orbit orbit, const Fluxes& fluxes);

RowWriter constants_writer(const Output& output);
void write_constants(RowWriter& out, Orbit orbit, const OrbitConstants& constants, double alpha);

RowWriter redshift_writer(const Output& output);
void write_redshift(RowWriter& out, Orbit orbit, const Redshift& redshift);

/// `remark` ends the title.
RowWriter amplitude_writer(const Output& output, const std::string& remark);
void write_amplitudes(RowWriter& out, Orbit orbit, const std::vector<ModeAmplitude>& modes);

}  // namespace gsfdb::tools
