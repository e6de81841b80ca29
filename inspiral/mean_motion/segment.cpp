#include "inspiral/mean_motion/segment.hpp"

#include <utility>

namespace gsfdb::detail {
namespace {

/// The derivative in u of a series, from T_k' = k U_(k-1).
double slope(const Segment::Series& series, double u) {
  double before = 0;
  double second_kind = 1;
  double sum = 0;
  for (int k = 1; k < Segment::size; ++k) {
    sum += 2 * k * series[k] * second_kind;
    before = std::exchange(second_kind, (4 * u - 2) * second_kind - before);
  }
  return sum;
}

}  // namespace

InspiralPoint Segment::at(double u) const {
  const auto basis = chebyshev_basis<size>(u);
  return {first.t + u * chebyshev_sum(t, basis), chebyshev_sum(p, basis), chebyshev_sum(e, basis),
          first.chi + u * chebyshev_sum(chi, basis), first.phi + u * chebyshev_sum(phi, basis)};
}

MeanRates Segment::rates_at(double u) const {
  const auto basis = chebyshev_basis<size>(u);
  const double du_dt = 1 / chebyshev_sum(dt_du, basis);
  const double now_e = chebyshev_sum(e, basis);
  return {du_dt * slope(p, u), now_e > 0 ? du_dt * slope(e, u) / now_e : 0,
          du_dt * (chebyshev_sum(chi, basis) + u * slope(chi, u)),
          du_dt * (chebyshev_sum(phi, basis) + u * slope(phi, u))};
}

Segment make_segment(const InspiralPoint& first, const Segment::Series& p, const Segment::Series& e,
                     const Segment::Series& dt_du, const Segment::Series& dchi_du,
                     const Segment::Series& dphi_du) {
  const auto& rule = Lobatto<Segment::size>::rule();
  const Segment::Series t = rule.running_means(dt_du);
  const Segment::Series chi = rule.running_means(dchi_du);
  const Segment::Series phi = rule.running_means(dphi_du);
  return {.first = first,
          .last = {first.t + t.back(), p.back(), e.back(), first.chi + chi.back(),
                   first.phi + phi.back()},
          .duration = t.back(),
          .p = rule.series(p),
          .e = rule.series(e),
          .t = rule.series(t),
          .chi = rule.series(chi),
          .phi = rule.series(phi),
          .dt_du = rule.series(dt_du)};
}

}  // namespace gsfdb::detail
