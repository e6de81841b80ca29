#include "generator/lorenz/static_multipoles.hpp"

#include <boost/math/special_functions/log1p.hpp>

#include <numbers>

#include "generator/numerics/linear_algebra.hpp"
#include "numerics/jet.hpp"

namespace gsfdb::generator {
namespace {

/// The inner solution and the three outer ones, as states of the even system. The paper labels
/// them as its vector E, but prints the bare (h_tt, h_tr, h_rr, K).
/// Eq. (4.22).
Columns<Extended, 8, 4> monopole_solutions(double radius) {
  using std::log;
  // The last closed form cancels by a factor r^2, so doubles will not do.
  using Function = Jet<Extended, 1>;
  const Function r = Function::variable(radius);
  const Function r2 = r * r;
  const Function r3 = r * r2;
  const Function f = 1 - 2 / r;
  const Function log_f = Function::chain(boost::math::log1p(-2 / r.value()), 1 / f.value(), f);
  const Function log_r = Function::chain(log(r.value()), 1 / r.value(), r);
  const Function quadratic = r2 + 2 * r + 4;
  const Function cubic = r3 - r2 - 2 * r + 12;
  const Function zero{};
  // Each row is r (h_tt, 0, f^2 h_rr, K).
  const Columns<Function, 4, 4> fields{
      {{-f * quadratic / r2, zero, f * cubic / r2, f * quadratic / r},
       {3 - r, zero, zero + 1, zero},
       {1 / r3, zero, (2 * r - 3) / r3, -1 / r2},
       {(r * (4 - 3 * r) * (1 + r) + (8 - r3) * log_f + 8 * log_r) / r3, zero,
        (f * r * cubic * log_f + 8 * (2 * r - 3) * log_r - r * (r2 - 5 * r + 12)) / r3,
        ((r3 - 8) * log_f - 8 * log_r - r * (r + 4)) / r2}}};
  Columns<Extended, 8, 4> states;
  for (int s = 0; s < 4; ++s) {
    for (int i = 0; i < 4; ++i) {
      states[s][i] = fields[s][i].value();
      states[s][4 + i] = fields[s][i].slope();
    }
  }
  return states;
}

}  // namespace

StaticField<even_fields> split_static_jump(std::span<const double> radii,
                                           std::span<const Vector<double, 2 * even_fields>> jumps) {
  const std::size_t middle = radii.size() / 2;
  // The derivatives get the same weight as the values.
  const auto add_weighted = [&](std::vector<Extended>& entries, const auto& state) {
    for (int i = 0; i < 8; ++i) entries.push_back(Extended(i < 4 ? 1 : radii[middle]) * state[i]);
  };
  std::vector<Extended> basis;
  std::vector<Extended> jump;
  for (const auto& solution : monopole_solutions(radii[middle])) add_weighted(basis, solution);
  add_weighted(jump, jumps[middle]);
  const std::vector<Extended> share = least_squares_solution(basis, jump);

  StaticField<even_fields> field;
  const double harmonic = 0.5 * std::numbers::inv_sqrtpi;
  field.alpha = static_cast<double>(share[1]) * harmonic / 2;
  for (std::size_t k = 0; k < radii.size(); ++k) {
    const Vector<Extended, 8> inner = monopole_solutions(radii[k])[0];
    auto& state = field.states.emplace_back();
    for (int i = 0; i < 8; ++i)
      state[i] = jumps[k][i] / 2 - static_cast<double>(share[0] * inner[i]);
  }
  return field;
}

StaticField<odd_fields> split_static_jump(std::span<const double> radii,
                                          std::span<const Vector<double, 2 * odd_fields>> jumps) {
  // h_t is a multiple of r^2 inside and of 1/r outside.
  StaticField<odd_fields> field;
  for (std::size_t k = 0; k < radii.size(); ++k) {
    const double r = radii[k];
    const double inner = -(jumps[k][0] + r * jumps[k][2]) / 3;
    field.states.push_back({jumps[k][0] / 2 + inner, 0, jumps[k][2] / 2 + 2 * inner / r, 0});
  }
  return field;
}

}  // namespace gsfdb::generator
