// The self-force for any orbit in a database's domain. G = c = M = 1; p is in units of M.
#pragma once

#include <array>
#include <cstddef>
#include <filesystem>
#include <functional>
#include <memory>
#include <utility>
#include <vector>

#include <gsfdb/invariants.hpp>
#include <gsfdb/orbit.hpp>
#include <gsfdb/osculating.hpp>

namespace gsfdb {

namespace detail {
struct Tables;
}  // namespace detail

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
  /// Throws std::domain_error if chi is not finite.
  Force operator()(double chi) const;

 private:
  friend class Model;
  OrbitForce(const detail::Tables& tables, Orbit orbit, ForceKind kind);

  alignas(64) std::array<std::byte, 8384> storage_;
};

/// The database that `Model()` opens: the one that GSFDB_DATABASE names, else the shipped one.
std::filesystem::path default_database();

/// Immutable, cheap to copy, and safe to share between threads and to use after a fork.
/// Opening reads and checks the file. The first force, flux, redshift or amplitude then builds the
/// table that it needs, in some hundredths of a second.
/// What is even in e is served as a smooth function of p and e^2, but for the amplitudes.
/// An orbit outside the domain, or a chi that is not finite, throws std::domain_error.
class Model {
 public:
  Model();
  /// Throws std::runtime_error, with the path and the cause, if the file cannot be served.
  explicit Model(const std::filesystem::path& database);
  /// For gsfdb's own tests and tools, which build tables in memory.
  explicit Model(std::shared_ptr<const detail::Tables> tables) noexcept;
  /// For gsfdb's own parts. The type is not installed.
  const detail::Tables& tables() const noexcept { return *tables_; }

  const std::filesystem::path& database() const noexcept;
  Domain domain() const noexcept;
  /// The least and greatest p at this eccentricity. Both are accepted.
  std::pair<double, double> p_range(double e) const;
  /// Whether the other members accept this orbit.
  bool contains(Orbit orbit) const noexcept;

  /// The force at the phase chi from periapsis, in radians.
  Force force(Orbit orbit, double chi, ForceKind kind = ForceKind::hybrid) const;
  /// Does the work that depends on the orbit once. Its results equal those of `force`.
  OrbitForce along(Orbit orbit, ForceKind kind = ForceKind::hybrid) const;
  ForceDerivatives derivatives(Orbit orbit, double chi, ForceKind kind = ForceKind::hybrid) const;
  /// From n = 0 up to the last harmonic that is served on this orbit.
  std::vector<Harmonic> harmonics(Orbit orbit, ForceKind kind = ForceKind::hybrid) const;
  /// The `error` of every force on this orbit, of either kind.
  double force_error(Orbit orbit) const;

  /// The averages of the hybrid force equal these, to round-off.
  Fluxes fluxes(Orbit orbit) const;
  /// A distant observer's time is (1 + alpha mu/M) t.
  double alpha(Orbit orbit) const;
  OrbitConstants constants(Orbit orbit) const;

  OsculatingRates rates(Orbit orbit, double chi, ForceKind kind = ForceKind::hybrid) const;
  AveragedRates averages(Orbit orbit) const;

  // A database may lack the redshift, the spin fluxes or the amplitudes. Asking for them then
  // throws std::runtime_error, which says how to get them.

  bool has_redshift() const noexcept;
  Redshift redshift(Orbit orbit) const;
  RedshiftDerivatives redshift_derivatives(Orbit orbit) const;

  bool has_spin_fluxes() const noexcept;
  void require_spin_fluxes() const;
  /// The slopes of `fluxes` in the small body's spin s = chi_2 mu/M along the orbital angular
  /// momentum, at a fixed virtual geodesic: the one that has the same periapsis advance.
  /// `eccentric_excess` is omega_r / e^2 times the slope of the flux of radial action. The slopes
  /// of the two totals are positive, and `error` is relative to them.
  Fluxes spin_fluxes(Orbit orbit) const;

  /// The highest l of the amplitudes, or 0 if there are none.
  int amplitude_l_max() const noexcept;
  void require_amplitudes() const;
  /// The `error` of the multipoles on this orbit. The first call of this or those below reads the
  /// amplitudes from the file. They throw std::domain_error unless 2 <= l_max <= the highest l.
  double amplitude_error(Orbit orbit) const;
  /// Each series has the same range of k on every orbit, and is analytic in p and e.
  Multipoles multipoles(Orbit orbit, int l_max) const;
  Amplitudes amplitudes(Orbit orbit, int l_max) const;
  Multipoles multipoles(Orbit orbit) const { return multipoles(orbit, amplitude_l_max()); }
  Amplitudes amplitudes(Orbit orbit) const { return amplitudes(orbit, amplitude_l_max()); }

  /// The one `Derived` of this opened database, which `make()` returns on first use. Threads and
  /// copies of the model share it, and it lives as long as they do, so it must not hold a Model.
  /// A child that is forked while another thread makes it makes its own.
  template <class Derived, class Make>
  const Derived& cached(const Make& make) const {
    return *static_cast<const Derived*>(
        find_or_make(&key_of<Derived>, [&] { return std::make_shared<const Derived>(make()); }));
  }

 private:
  /// Its address stands for the type.
  template <class Derived>
  static constexpr char key_of = 0;

  const void* find_or_make(const void* key,
                           const std::function<std::shared_ptr<const void>()>& make) const;

  std::shared_ptr<const detail::Tables> tables_;
};

}  // namespace gsfdb
