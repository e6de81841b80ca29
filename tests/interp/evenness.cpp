// What is even in e is served so, on the shipped database.
#include <gsfdb/model.hpp>

#include <cmath>
#include <map>
#include <string>

#include "tests/support/catch.hpp"

namespace gsfdb::testing {
namespace {

const Model& shipped() {
  static const Model model(GSFDB_SOURCE_DIR "/data/gsfdb.sqlite");
  return model;
}

std::map<std::string, double> even_quantities(Orbit orbit) {
  const Fluxes fluxes = shipped().fluxes(orbit);
  const Harmonic mean = shipped().harmonics(orbit, ForceKind::lorenz)[0];
  return {{"Edot", fluxes.energy},
          {"Ldot", fluxes.angular_momentum},
          {"Edot_hor", fluxes.energy_horizon},
          {"Ldot_hor", fluxes.angular_momentum_horizon},
          {"excess", fluxes.eccentric_excess},
          {"dp_dt", shipped().averages(orbit).dp_dt},
          {"dlne_dt", shipped().averages(orbit).dlne_dt},
          {"alpha", shipped().alpha(orbit)},
          {"z1", shipped().redshift(orbit).z1},
          {"radial mean", mean.radial_cons},
          {"torque mean", mean.torque_diss},
          {"hybrid torque mean", shipped().harmonics(orbit)[0].torque_diss}};
}

/// The relative shift of the frequencies of a circular orbit at fixed periapsis advance, per unit
/// mass ratio, from the first law of binary mechanics. Le Tiec (2015), arXiv:1506.05648.
double frequency_shift(double p) {
  const RedshiftDerivatives z = shipped().redshift_derivatives({p, 0});
  const auto [energy, momentum, omega_r, omega_phi] = shipped().constants({p, 0});
  const double dl_dp = momentum * (1 / p - 0.5 / (p - 3));
  const double dl_de2 = momentum * 0.5 / (p - 3);
  const double denergy_de2 = energy * (0.5 / (p - 3) - 2 / ((p - 2) * (p - 2)));
  const double h_phi = 1 + z.d_dp.z1 / (2 * dl_dp * omega_phi);
  const double h_r =
      1 + (z.d_de2.z1 - dl_de2 / dl_dp * z.d_dp.z1) / (2 * (denergy_de2 - omega_phi * dl_de2));
  const double c_phi = -1.5 / p;
  const double c_r = 0.5 / (p - 6) - 2 / p;
  return h_r - c_r * (h_phi - h_r) / (c_phi - c_r);
}

}  // namespace

TEST_CASE("no even quantity has a term in e") {
  const double p = GENERATE(6.021, 6.3, 8.0, 10.0, 40.0, 200.0);
  // The step in e^2 is then 1e-10 of the distance to the nearest singular point. Twice the step in
  // e gives four times the change, but a term in e would give only twice.
  const double e = 1e-5 * (p - 6) / (p - 4);
  const auto near = even_quantities({p, e});
  const auto far = even_quantities({p, 2 * e});
  for (const auto& [name, circular] : even_quantities({p, 0})) {
    CAPTURE(name, p);
    CHECK_THAT(far.at(name) - circular,
               WithinAbs(4 * (near.at(name) - circular), 3e-14 * std::abs(circular)));
  }
}

TEST_CASE("the redshift's slope in e^2 has its limit at e = 0") {
  const double p = GENERATE(6.021, 10.0, 200.0);
  const RedshiftDerivatives circular = shipped().redshift_derivatives({p, 0});
  CHECK(circular.d_de.z1 == 0);
  for (const double e : {1e-6, 1e-7, 1e-12, 1e-200}) {
    const RedshiftDerivatives near = shipped().redshift_derivatives({p, e});
    CHECK_THAT(near.d_de.z1 / (2 * e), WithinRel(circular.d_de2.z1, 1e-7));
    CHECK_THAT(near.d_de2.u0, WithinRel(circular.d_de2.u0, 1e-7));
    CHECK_THAT(near.d_de2.u1, WithinRel(circular.d_de2.u1, 1e-7));
  }
}

TEST_CASE("the redshift's slopes at e = 0 meet the first law down to the inner edge") {
  // The shift is p rho / 4, with the periapsis advance rho from the force, which takes no part in
  // the redshift. These are from gsfdb query --show precession.
  for (const auto& [p, rho] : {std::pair{6.03, 0.823410},
                               {6.2, 0.766949},
                               {7.0, 0.565111},
                               {8.0, 0.406666},
                               {10.0, 0.237580},
                               {20.0, 0.0479866},
                               {50.0, 0.00649374}}) {
    CHECK_THAT(frequency_shift(p), WithinRel(p * rho / 4, 5e-5));
  }
  // At p = 6 it is the shift of the innermost stable circular orbit, which circular redshifts give.
  const double at_6 = 3 * frequency_shift(6.02) - 3 * frequency_shift(6.04) + frequency_shift(6.06);
  CHECK_THAT(at_6, WithinRel(1.2510154, 1e-4));
}

TEST_CASE("slopes are those of the values where the even spline fades into the other") {
  const double p = GENERATE(6.1, 9.0, 100.0);
  const double unit = (p - 6) / (p - 4);
  for (int k = 1; k < 50; ++k) {
    const double e = 0.01 * k * unit;
    const double h = 1e-5 * unit;
    CAPTURE(p, e);
    const RedshiftDerivatives z = shipped().redshift_derivatives({p, e});
    const ForceDerivatives force = shipped().derivatives({p, e}, 1);
    const auto slope = [&](Orbit step, const auto& of) {
      return (of({p + step.p, e + step.e}) - of({p - step.p, e - step.e})) / (2 * h);
    };
    const auto z1 = [](Orbit orbit) { return shipped().redshift(orbit).z1; };
    const auto radial = [](Orbit orbit) { return shipped().force(orbit, 1).r; };
    const double round_off = 1e-14 / h;
    CHECK_THAT(z.d_dp.z1, WithinAbs(slope({h, 0}, z1), round_off * z.value.z1));
    CHECK_THAT(z.d_de.z1, WithinAbs(slope({0, h}, z1), round_off * z.value.z1));
    CHECK_THAT(force.d_dp.r, WithinAbs(slope({h, 0}, radial), round_off * force.value.r));
    CHECK_THAT(force.d_de.r, WithinAbs(slope({0, h}, radial), round_off * force.value.r));
  }
}

}  // namespace gsfdb::testing
