#include "generator/lorenz/equations.hpp"

namespace gsfdb::generator {
namespace {

constexpr Polynomial y = Polynomial::variable();  // 1/r
constexpr Polynomial y2 = y * y;
constexpr Polynomial y3 = y * y2;
constexpr Polynomial f = 1 - 2 * y;

}  // namespace

// The paper's matrices A and B.
// Eq. (3.5).
template <>
WaveEquation<even_fields> lorenz_equation(int l) {
  WaveEquation<even_fields> equation;
  equation.friction = {{{-4 * y2, 0, 0, 0},
                        {0, 2 * y * (1 - 4 * y), 0, 0},
                        {2 * y * f, 0, 2 * y * (1 - 4 * y), -4 * y * f * f},
                        {-y, 0, -y, 2 * y * f}}};
  equation.mixing = {{{0, 4 * y2, 0, 0},
                      {y * (1 - 4 * y), 0, y * (1 - 4 * y), 2 * y * f * f},
                      {0, -4 * y * (1 - 3 * y), 0, 0},
                      {0, 2 * y, 0, 0}}};
  const Polynomial barrier = l * (l + 1) * f * y2;
  equation.potential = {
      {{2 * y3 * (1 - y) - barrier, 0, -2 * y3 * (2 - 3 * y), 4 * y3 * f * f},
       {0, -2 * f * y3 - barrier, 0, 0},
       {-2 * y2 * (1 - y) * (1 - y), 0, 2 * y2 * (1 - 3 * y + 3 * y2) - barrier, -4 * y3 * f * f},
       {y2, 0, -y2, 2 * f * y3 - barrier}}};
  equation.l = l;
  // The Cartesian components hold scalar multipoles down to l - 2.
  equation.separation = l < 2 ? 0 : l - 1.5;
  return equation;
}

// The paper's matrices C and D.
// Eq. (3.6).
template <>
WaveEquation<odd_fields> lorenz_equation(int l) {
  WaveEquation<odd_fields> equation;
  const Polynomial barrier = (2 * f + (l + 2) * (l - 1)) * f * y2;
  equation.friction = {{{-2 * y2, 0}, {0, 2 * y * (1 - 3 * y)}}};
  equation.mixing = {{{0, 2 * y2}, {2 * y * (1 - 3 * y), 0}}};
  equation.potential = {{{-barrier, 0}, {0, -barrier}}};
  equation.l = l;
  equation.separation = l < 2 ? 0 : l - 0.5;
  return equation;
}

}  // namespace gsfdb::generator
