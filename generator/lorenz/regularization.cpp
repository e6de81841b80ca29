#include "generator/lorenz/regularization.hpp"

#include <gsl/gsl_sf_ellint.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "generator/numerics/gsl_errors.hpp"

namespace gsfdb::generator {
namespace {

enum Component { temporal, radial, potential };
enum Elliptic { first_kind, second_kind };

/// (1/r)^y_power (u^r)^(2 v_power) times a polynomial in z = L^2/r^2, times an elliptic integral.
/// The terms of the potential have the specific energy in place of u^r.
struct Term {
  Component component;
  int order;
  Elliptic elliptic;
  int y_power, v_power;
  double denominator;
  std::array<double, 10> numerators;
};

// Results of Barack and Ori (2003) and of Heffernan, Ottewill and Wardell (2012, arXiv:1204.0794),
// as published by the Black Hole Perturbation Toolkit (RegularizationParameters, MIT licence),
// expanded in these variables.
constexpr std::array<Term, 77> terms{{
    {radial, 0, second_kind, 0, 0, 1, {1, 1}},
    {radial, 0, second_kind, 0, 1, 1, {0, -2}},
    {radial, 0, second_kind, 1, 0, 1, {-2, -2}},
    {radial, 0, first_kind, 0, 0, 1, {-2, -2}},
    {radial, 0, first_kind, 0, 1, 1, {-1}},
    {radial, 0, first_kind, 1, 0, 1, {4, 4}},
    {radial, 2, second_kind, 0, 0, 8, {-1, 11, 41, 45, 16}},
    {radial, 2, second_kind, 0, 1, 4, {-23, -57, -37, -3}},
    {radial, 2, second_kind, 0, 2, 4, {-15, -34, -11}},
    {radial, 2, second_kind, 1, 0, 4, {-91, -438, -816, -726, -301, -44}},
    {radial, 2, second_kind, 1, 1, 2, {-31, -174, -332, -258, -69}},
    {radial, 2, second_kind, 2, 0, 2, {92, 427, 775, 681, 285, 44}},
    {radial, 2, first_kind, 0, 0, 8, {1, 4, 5, 2}},
    {radial, 2, first_kind, 0, 1, 8, {31, 82, 63, 12}},
    {radial, 2, first_kind, 0, 2, 8, {15, 35, 12}},
    {radial, 2, first_kind, 1, 0, 2, {38, 136, 181, 106, 23}},
    {radial, 2, first_kind, 1, 1, 4, {62, 197, 216, 81}},
    {radial, 2, first_kind, 2, 0, 2, {-77, -276, -367, -214, -46}},
    {radial, 4, second_kind, 0, 0, 128, {18, 387, -576, -7614, -17514, -18045, -8928, -1728}},
    {radial, 4, second_kind, 0, 1, 64, {-126, 2853, 10404, 12186, 5778, 2169, 1728, 576}},
    {radial, 4, second_kind, 0, 2, 128, {261, 14067, 44595, 52065, 31068, 12096, 2304}},
    {radial, 4, second_kind, 0, 3, 64, {108, 3933, 10998, 8901, 3456, 576}},
    {radial,
     4,
     second_kind,
     1,
     0,
     320,
     {-39984, -253377, -681222, -1041078, -1039320, -729249, -334122, -54432, 28032, 11520}},
    {radial,
     4,
     second_kind,
     1,
     1,
     80,
     {-9111, -14721, 155349, 619050, 928995, 638739, 145239, -42756, -20160}},
    {radial,
     4,
     second_kind,
     1,
     2,
     320,
     {10275, 188589, 1209321, 3380883, 4866528, 3840156, 1599984, 276480}},
    {radial,
     4,
     second_kind,
     2,
     0,
     160,
     {61125, 383010, 1081752, 1903872, 2398017, 2188830, 1306410, 401352, 13632, -16128}},
    {radial,
     4,
     second_kind,
     2,
     1,
     40,
     {7839, 17514, 2484, 191970, 999405, 1987524, 2033064, 1130904, 319680, 34560}},
    {radial,
     4,
     second_kind,
     3,
     0,
     80,
     {-21231, -131568, -397650, -824724, -1271127, -1369356, -927648, -338280, -41664, 4608}},
    {radial, 4, first_kind, 0, 0, 64, {-9, -189, -108, 1872, 5085, 5589, 2880, 576}},
    {radial, 4, first_kind, 0, 1, 128, {252, -1899, -6777, -4041, 5121, 6264, 1728}},
    {radial, 4, first_kind, 0, 2, 32, {171, -630, -2817, -2628, -612}},
    {radial, 4, first_kind, 0, 3, 128, {729, -198, -4455, -2952, -576}},
    {radial,
     4,
     first_kind,
     1,
     0,
     80,
     {9996, 61485, 161136, 232635, 197715, 94896, 19005, -2604, -1440}},
    {radial,
     4,
     first_kind,
     1,
     1,
     160,
     {22407, 74196, 37215, -102705, -84870, 88137, 122316, 37440}},
    {radial, 4, first_kind, 1, 2, 160, {-3315, -72252, -349452, -729084, -755685, -384876, -77760}},
    {radial,
     4,
     first_kind,
     2,
     0,
     40,
     {-18555, -112260, -296658, -447609, -417750, -237915, -71385, -4548, 2016}},
    {radial,
     4,
     first_kind,
     2,
     1,
     160,
     {-52821, -215163, -492075, -1193265, -2374380, -2831976, -1843848, -591840, -69120}},
    {radial,
     4,
     first_kind,
     3,
     0,
     40,
     {17163, 102495, 271584, 420588, 414645, 258093, 90360, 11424, -1152}},
    {temporal, 0, second_kind, 0, 0, 1, {0, -2}},
    {temporal, 0, first_kind, 0, 0, 1, {-1}},
    {temporal, 2, second_kind, 0, 0, 8, {-1, -32, -53, -22}},
    {temporal, 2, second_kind, 0, 1, 4, {-15, -34, -11}},
    {temporal, 2, second_kind, 1, 0, 4, {-107, -430, -685, -500, -138}},
    {temporal, 2, first_kind, 0, 0, 8, {1, 18, 29, 12}},
    {temporal, 2, first_kind, 0, 1, 8, {15, 35, 12}},
    {temporal, 2, first_kind, 1, 0, 4, {92, 261, 250, 81}},
    {temporal, 4, second_kind, 0, 0, 64, {9, -63, 1854, 7542, 11529, 8793, 3456, 576}},
    {temporal, 4, second_kind, 0, 1, 64, {-135, 1809, 12501, 22491, 17694, 6912, 1152}},
    {temporal, 4, second_kind, 0, 2, 64, {108, 3933, 10998, 8901, 3456, 576}},
    {temporal,
     4,
     second_kind,
     1,
     0,
     160,
     {-23787, -130113, -288972, -304146, -117099, 32427, 24498, -9288, -5760}},
    {temporal,
     4,
     second_kind,
     1,
     1,
     160,
     {6465, 120417, 653643, 1708149, 2422464, 1915758, 799992, 138240}},
    {temporal,
     4,
     second_kind,
     2,
     0,
     80,
     {20568, 150279, 647388, 1949406, 3945144, 5186979, 4323468, 2185584, 604800, 69120}},
    {temporal, 4, first_kind, 0, 0, 128, {-18, 135, -927, -4131, -5427, -2952, -576}},
    {temporal, 4, first_kind, 0, 1, 64, {135, 81, -2619, -4941, -2952, -576}},
    {temporal, 4, first_kind, 0, 2, 128, {729, -198, -4455, -2952, -576}},
    {temporal,
     4,
     first_kind,
     1,
     0,
     160,
     {23787, 124812, 295497, 423333, 409572, 269955, 109404, 20160}},
    {temporal,
     4,
     first_kind,
     1,
     1,
     160,
     {-2280, -78957, -364527, -730659, -747045, -381996, -77760}},
    {temporal,
     4,
     first_kind,
     2,
     0,
     160,
     {-54231, -326565, -1037889, -2244891, -3310524, -3149532, -1806504, -557280, -69120}},
    {potential, 0, first_kind, 0, 0, 1, {2}},
    {potential, 2, second_kind, 0, 0, 4, {-9, -17, -8}},
    {potential, 2, second_kind, 0, 1, 2, {1}},
    {potential, 2, second_kind, 1, 0, 2, {19, 37, 18}},
    {potential, 2, first_kind, 0, 0, 1, {6, 8, 2}},
    {potential, 2, first_kind, 0, 1, 4, {-17, -16}},
    {potential, 2, first_kind, 1, 0, 2, {-33, -49, -16}},
    {potential, 4, second_kind, 0, 0, 32, {-54, -99, 36, 153, 72}},
    {potential, 4, second_kind, 0, 1, 32, {297, 738, 513, 72}},
    {potential, 4, second_kind, 0, 2, 8, {-63, -153, -72}},
    {potential, 4, second_kind, 1, 0, 16, {255, -1095, -7185, -12897, -10374, -3792, -480}},
    {potential, 4, second_kind, 1, 1, 80, {51, 9324, 32547, 42342, 24444, 5376}},
    {potential, 4, second_kind, 2, 0, 40, {255, 14712, 63825, 114972, 106458, 52422, 12720, 1152}},
    {potential, 4, first_kind, 0, 0, 64, {423, 1278, 1287, 432}},
    {potential, 4, first_kind, 0, 1, 8, {-153, -441, -414, -126}},
    {potential, 4, first_kind, 0, 2, 64, {819, 2331, 2016, 576}},
    {potential, 4, first_kind, 1, 0, 16, {-129, 1398, 6081, 8556, 5106, 1104}},
    {potential, 4, first_kind, 1, 1, 80, {-681, -6576, -15417, -13650, -4128}},
    {potential, 4, first_kind, 2, 0, 80, {-510, -17829, -61248, -82977, -52128, -14232, -1152}},
}};

double elliptic_integral(Elliptic kind, double modulus) {
  gsl_sf_result result;
  call_gsl("an elliptic integral",
           kind == first_kind ? gsl_sf_ellint_Kcomp_e : gsl_sf_ellint_Ecomp_e, modulus,
           GSL_PREC_DOUBLE, &result);
  return result.val;
}

}  // namespace

// F^a[order] = c_a / (pi r^2 U^(order + 3/2)) times the sum of the terms, with U = 1 + z, c_r = 1,
// c_t = u^t u^r, and elliptic integrals of parameter z/U.
// H[order] = 1 / (pi r U^(power / 2)) times the sum, with the powers 1, 3 and 7.
SingularForce::SingularForce(const GeodesicPoint<double>& x) {
  const double z = x.r * x.r * x.u_phi * x.u_phi;
  const double modulus = std::sqrt(z / (1 + z));
  const std::array elliptic{elliptic_integral(first_kind, modulus),
                            elliptic_integral(second_kind, modulus)};
  for (const Term& term : terms) {
    double polynomial = 0;
    for (auto n = term.numerators.rbegin(); n != term.numerators.rend(); ++n) {
      polynomial = polynomial * z + *n;
    }
    const double value = polynomial / term.denominator * elliptic[term.elliptic] /
                         (std::numbers::pi * std::pow(x.r, 1 + term.y_power));
    ParticleTerms& parameter = parameters_[term.order / 2];
    if (term.component == potential) {
      parameter.potential += value * std::pow(x.f * x.u_t, 2 * term.v_power) /
                             std::pow(1 + z, std::max(0.5, term.order - 0.5));
      continue;
    }
    const double force =
        value * std::pow(x.u_r, 2 * term.v_power) / (x.r * std::pow(1 + z, term.order + 1.5));
    if (term.component == radial) {
      parameter.force.r += force;
    } else {
      parameter.force.t += x.u_t * x.u_r * force;
    }
  }
}

ParticleTerms SingularForce::mode(int scalar_l) const {
  ParticleTerms sum;
  for (int k = 0; k < static_cast<int>(parameters_.size()); ++k) {
    const double shape = singular_shape(k, scalar_l);
    sum.force.t += parameters_[k].force.t * shape;
    sum.force.r += parameters_[k].force.r * shape;
    sum.potential += parameters_[k].potential * shape;
  }
  return sum;
}

double singular_shape(int k, int scalar_l) {
  const double h = scalar_l + 0.5;
  double product = 1;
  for (int i = 1; i <= k; ++i) product *= h * h - i * i;
  return 1 / product;
}

}  // namespace gsfdb::generator
