#include "inspiral/averaged/corrections.hpp"

#include <algorithm>
#include <cmath>

#include "inspiral/averaged/cycle.hpp"
#include "inspiral/edges.hpp"

namespace gsfdb::detail {
namespace {

/// Stands for e = 0, where dchi0/dpsi goes as 1/e. It balances round-off against the terms in e.
constexpr double nearly_circular = 1e-7;

/// The derivatives of the rates along (dp, de), from one side, with an error of second order.
std::vector<Parts> differences(const Model& model, const CycleGrid& grid, Orbit orbit,
                               const std::vector<Parts>& rates, double dp, double de) {
  const auto moved = [&](int steps) {
    return grid.rates(&model,
                      confined(model.domain(), {orbit.p + steps * dp, orbit.e + steps * de}));
  };
  std::vector<Parts> change = moved(1);
  const std::vector<Parts> far = moved(2);
  for (int k = 0; k < grid.size(); ++k) {
    for (int i = 0; i < part::count; ++i) {
      change[k][i] = 2 * (change[k][i] - rates[k][i]) - 0.5 * (far[k][i] - rates[k][i]);
    }
  }
  return change;
}

/// Near the separatrix the corrections grow without bound, and would stall or reverse the inspiral.
/// This holds them below a half. While they are small, it changes them only at fourth order.
double tempered(double mass_ratio, const Corrections& b) {
  const double size2 =
      4 * mass_ratio * mass_ratio * (b.p * b.p + 4 * b.e * b.e + b.t * b.t + b.phi * b.phi);
  return mass_ratio / std::sqrt(std::sqrt(1 + size2 * size2));
}

}  // namespace

Corrections compute_corrections(const Model& model, Orbit orbit) {
  const Domain domain = model.domain();
  const bool circular = orbit.e == 0;
  if (circular) orbit = confined(domain, {orbit.p, nearly_circular});
  const CycleGrid grid = CycleGrid::fine(orbit);
  const std::vector<Parts> rates = grid.rates(&model, orbit);
  const Primitives primitives = grid.primitives(rates);

  // Both differences lead into the domain. On the inner edge, that in e must follow the edge.
  const auto [p_least, p_greatest] = model.p_range(orbit.e);
  const double h = std::min({1e-5 * gap(orbit), (p_greatest - p_least) / 16, domain.e_max / 4});
  const bool inner_half = orbit.p - p_least < p_greatest - orbit.p;
  const double dp = inner_half ? h : -h;
  const double de = std::copysign(std::min(h, 1e-5), domain.e_max / 2 - orbit.e);
  const double slant = inner_half && de > 0 ? 2 * de : 0;
  const std::vector<Parts> along_p = differences(model, grid, orbit, rates, dp, 0);
  const std::vector<Parts> along_e = differences(model, grid, orbit, rates, slant, de);

  // Only products of like parity have a mean.
  Parts b{};
  for (int k = 0; k < grid.size(); ++k) {
    const Parts y = grid.oscillation(primitives, k);
    for (int i = 0; i < part::count; ++i) {
      const bool even = i < part::first_odd;
      const double d_dp = along_p[k][i] / dp;
      const double d_de = (along_e[k][i] - slant * d_dp) / de;
      const double turn = rates[k][even ? part::turn_cons : part::turn_diss] / orbit.e;
      b[i] += grid.weight(k) * (rates[k][i] * turn + d_dp * y[even ? part::p_cons : part::p_diss] +
                                d_de * y[even ? part::e_cons : part::e_diss]);
    }
  }
  const Parts& mean = primitives.mean;
  return {.p = (b[part::p_diss] + b[part::p_cons]) / mean[part::p_diss],
          .e = circular ? 0 : (b[part::e_diss] + b[part::e_cons]) / mean[part::p_diss],
          .t = b[part::t] / mean[part::t],
          .phi = b[part::phi] / mean[part::phi]};
}

const CorrectionTable& CorrectionTable::of(const Model& model) {
  return model.cached<CorrectionTable>([&] { return CorrectionTable(model); });
}

/// It moves the branch points at e = -gap/4 and e = 1 well away, at every gap.
double CorrectionTable::stretched_e(double e) const {
  return std::log1p(e * (1 + 4 / domain_.gap_min) / (1 - e));
}

double CorrectionTable::log_gap_span(double e) const {
  return std::log((domain_.p_max - 6 - 2 * e) / domain_.gap_min);
}

CorrectionTable::CorrectionTable(const Model& model)
    : domain_(model.domain()), e_span_(stretched_e(domain_.e_max)) {
  const auto place = [](int node, int patches) {
    const int patch = node / degree;
    return (patch + Lobatto<degree + 1>::rule().node(node % degree)) / patches;
  };
  for (int i = 0; i <= patches_along_gap * degree; ++i) {
    for (int j = 0; j < nodes_along_e; ++j) {
      const double growth = std::expm1(place(j, patches_along_e) * e_span_);
      const double e = growth / (1 + growth + 4 / domain_.gap_min);
      const double gap = domain_.gap_min * std::exp(place(i, patches_along_gap) * log_gap_span(e));
      nodes_.push_back(compute_corrections(model, confined(domain_, {6 + 2 * e + gap, e})));
    }
  }
}

Corrections CorrectionTable::at(Orbit orbit) const {
  const auto locate = [](double place, int patches) {
    const int patch = std::clamp(static_cast<int>(place * patches), 0, patches - 1);
    return std::pair(patch * degree, Lobatto<degree + 1>::rule().weights(place * patches - patch));
  };
  const auto [first_i, along_gap] =
      locate(std::log(gap(orbit) / domain_.gap_min) / log_gap_span(orbit.e), patches_along_gap);
  const auto [first_j, along_e] = locate(stretched_e(orbit.e) / e_span_, patches_along_e);
  const auto add = [](Corrections& sum, double weight, const Corrections& term) {
    sum = {sum.p + weight * term.p, sum.e + weight * term.e, sum.t + weight * term.t,
           sum.phi + weight * term.phi};
  };
  Corrections sum;
  for (int i = 0; i <= degree; ++i) {
    const Corrections* line = &nodes_[(first_i + i) * nodes_along_e + first_j];
    Corrections line_sum;
    for (int j = 0; j <= degree; ++j) add(line_sum, along_e[j], line[j]);
    add(sum, along_gap[i], line_sum);
  }
  return sum;
}

MeanEquations::MeanEquations(const Model& model, double mass_ratio, bool self_forced,
                             bool distant_time)
    : model_(&model),
      table_(self_forced ? &CorrectionTable::of(model) : nullptr),
      mass_ratio_(mass_ratio),
      distant_time_(distant_time) {}

MeanRates MeanEquations::rates(Orbit mean) const {
  const AveragedRates adiabatic = model_->averages(mean);
  const OrbitConstants geodesic = orbit_constants(mean);
  // So small an e gives the limit of b_e / e.
  const double e = std::max(mean.e, 1e-100);
  const Corrections b = table_ != nullptr ? table_->at({mean.p, e}) : Corrections{};
  const double q = tempered(mass_ratio_, b);
  const double clock = distant_time_ ? 1 + mass_ratio_ * model_->alpha(mean) : 1;
  const double pace = 1 / ((1 + q * b.t) * clock);
  return {.dp_dt = pace * mass_ratio_ * adiabatic.dp_dt * (1 + q * b.p),
          .dlne_dt = pace * mass_ratio_ * (adiabatic.dlne_dt + q * adiabatic.dp_dt * (b.e / e)),
          .dchi_dt = pace * geodesic.omega_r,
          .dphi_dt = pace * geodesic.omega_phi * (1 + q * b.phi)};
}

double MeanEquations::strength(Orbit mean) const {
  return table_ != nullptr ? tempered(mass_ratio_, table_->at(mean)) : 0;
}

}  // namespace gsfdb::detail
