// The self-force for any orbit in a database's domain. G = c = M = 1; p is in units of M.
#pragma once

#include <filesystem>
#include <memory>
#include <utility>
#include <vector>

#include <gsfdb/orbit.hpp>
#include <gsfdb/osculating.hpp>

namespace gsfdb {

namespace detail {
struct Tables;
}

/// The orbits 0 <= e <= e_max, 6 + 2e + gap_min <= p <= p_max, edges included.
struct Domain {
  double gap_min = 0;
  double p_max = 0;
  double e_max = 0;
};

/// The force with its partial derivatives, each at fixed values of the other two arguments.
struct ForceDerivatives {
  Force value;
  ForceVector d_dp, d_de, d_dchi;
};

/// The force along one orbit, for many chi. It owns its data and allocates nothing.
class OrbitForce {
 public:
  Force operator()(double chi) const;
};

/// The database that `Model()` opens: the one that GSFDB_DATABASE names, else the shipped one.
std::filesystem::path default_database();

/// Immutable, cheap to copy, and safe to share between threads.
/// An orbit outside the domain, or a chi that is not finite, throws std::domain_error.
class Model {
 public:
  Model();
  /// Throws std::runtime_error, with the path and the cause, if the file cannot be served.
  explicit Model(const std::filesystem::path& database);

  const std::filesystem::path& database() const noexcept;
  Domain domain() const noexcept;
  /// The least and greatest p at this eccentricity. Both are accepted.
  std::pair<double, double> p_range(double e) const;
  bool contains(Orbit orbit) const noexcept;

  Force force(Orbit orbit, double chi, ForceKind kind = ForceKind::hybrid) const;
  OrbitForce along(Orbit orbit, ForceKind kind = ForceKind::hybrid) const;
  ForceDerivatives derivatives(Orbit orbit, double chi, ForceKind kind = ForceKind::hybrid) const;
  std::vector<Harmonic> harmonics(Orbit orbit, ForceKind kind = ForceKind::hybrid) const;
  double force_error(Orbit orbit) const;

  Fluxes fluxes(Orbit orbit) const;
  /// A distant observer's time is (1 + alpha mu/M) t.
  double alpha(Orbit orbit) const;
  OrbitConstants constants(Orbit orbit) const;

  OsculatingRates rates(Orbit orbit, double chi, ForceKind kind = ForceKind::hybrid) const;
  AveragedRates averages(Orbit orbit) const;

 private:
  std::shared_ptr<const detail::Tables> tables_;
};

}  // namespace gsfdb
