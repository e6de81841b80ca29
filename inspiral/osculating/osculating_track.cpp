// The osculating model: it runs to its end, and is then sampled from checkpoints.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "inspiral/edges.hpp"
#include "inspiral/osculating/integrator.hpp"
#include "inspiral/osculating/stage_force.hpp"
#include "inspiral/rates/user/user_functions.hpp"
#include "inspiral/track.hpp"
#include "numerics/angle.hpp"
#include "orbit/osculating_basis.hpp"

namespace gsfdb::detail {
namespace {

constexpr double turn = 2 * std::numbers::pi;

/// Pound and Poisson (2008), arXiv:0708.3033. The phase psi = psi(0) + s advances as on the tangent
/// geodesic, and the phase from periapsis is chi = psi - chi0. The elements e cos(chi0) and
/// e sin(chi0) are regular at e = 0. The clock is the time t.
class OsculatingEquations final : public Equations {
 public:
  OsculatingEquations(const Model& model, const InspiralSettings& settings)
      : model_(model),
        settings_(settings),
        domain_(model.domain()),
        first_psi_(std::atan2(std::sin(settings.chi), std::cos(settings.chi))),
        force_(model, settings) {}

  StepControl control() const {
    // `settle` can follow chi0 only while it turns by less than pi in a step.
    return {
        .tolerance = settings_.tolerance, .first_step = 0.4, .longest_step = 1.5, .patience = 64};
  }

  State initial_state() const { return {0, settings_.start.p, settings_.start.e}; }

  InspiralPoint point(const Cursor& cursor) const {
    // The start is returned as it was given, free of round-off.
    if (cursor.clock() == 0) {
      return {0, settings_.start.p, std::abs(settings_.start.e), settings_.chi, settings_.phi};
    }
    const State& x = cursor.state;
    const double chi0 = x[axis] + angle_of(x[e_sin], x[e_cos]);
    return {x[t], x[p], orbit(x).e, settings_.chi + (cursor.s - chi0), settings_.phi + x[phi]};
  }

  void recall(const Memo& memo) override { force_.recall(memo); }

  void update(const State& from, const State& to, Memo& memo) override {
    force_.update(orbit(from), orbit(to), memo);
  }

  bool rates(double s, const State& x, State& rates) override {
    const Tangent now = tangent(s, x);
    set_rates(now, force_at(now, now.orbit), rates);
    if (force_.has_alpha()) rates[t] *= 1 + settings_.mass_ratio * force_.alpha(now.orbit);
    return now.inside;
  }

  /// With no expansion, finding the force's harmonics is half of the cost. The rate of t feeds back
  /// on nothing.
  bool rough_rates(const State& origin, double s, const State& x, State& rates) override {
    const Tangent now = tangent(s, x);
    // The orbit's change in a step goes as mu/M over the gap squared. Below this, what the origin's
    // force costs the phase is less than the steps' own error.
    const bool from_origin =
        !now.expanded && settings_.mass_ratio <= 1e-4 * gap(now.orbit) * gap(now.orbit);
    set_rates(now, force_at(now, from_origin ? within_domain(orbit(origin)) : now.orbit), rates);
    return now.inside;
  }

  /// Errors in the elements grow into errors of the phase. They are measured against the slow
  /// drift that radiation causes, dp/dpsi = -(64/5) (mu/M) p^(-3/2) in the weak field, and not
  /// against the far larger oscillation. Both quicken towards the separatrix.
  State error_scales(const State& x, const State& rates) const override {
    const double drift = 12.8 * settings_.mass_ratio / ((x[p] - 6) * std::sqrt(x[p] - 6));
    return {rates[t], drift, drift / x[p], drift / x[p], 1, 1};
  }

  /// Turns the axis to the periapsis, once that has strayed from it.
  void settle(double step, State& x, State& rates) const override {
    if (is_near_axis(x[e_sin], x[e_cos], 5e-3)) return;
    // Where e nearly vanishes, chi0 advances at half the pace of psi, but for a jump by pi one way
    // or the other. That tells how many whole turns it has made.
    const double before = x[axis];
    x[axis] += step / 2 + std::remainder(std::atan2(x[e_sin], x[e_cos]) - step / 2, turn);
    const auto [cosine, sine] = cos_sin(x[axis] - before);
    x[e_cos] = orbit(x).e;
    x[e_sin] = 0;
    const double along = rates[e_cos] * cosine + rates[e_sin] * sine;
    rates[e_sin] = rates[e_sin] * cosine - rates[e_cos] * sine;
    rates[e_cos] = along;
  }

  bool on_edge(const State& x) const override { return std::abs(nearest_edge(x).first) < 1e-12; }
  Clearance nearest_edge(const State& x) const { return clearance(domain_, orbit(x)); }

 private:
  /// e_cos and e_sin measure chi0 from `axis`, which keeps its whole turns.
  enum : int { t, p, e_cos, e_sin, phi, axis };

  static Orbit orbit(const State& x) {
    return {x[p], std::sqrt(x[e_cos] * x[e_cos] + x[e_sin] * x[e_sin])};
  }

  struct Tangent {
    Orbit orbit;  ///< Moved back to the edge, unless it was `inside`.
    bool inside;
    bool expanded;  ///< Whether the force's expansion covers it.
    double psi;     ///< From the axis, as is chi0.
    CosSin chi0, chi;

    double chi_angle() const { return psi - angle_of(chi0.sin, chi0.cos); }
  };

  Orbit within_domain(Orbit given) const {
    return model_.contains(given) ? given : confined(domain_, given);
  }

  Tangent tangent(double s, const State& x) const {
    const Orbit given = orbit(x);
    const bool expanded = force_.expansion().covers(given);
    const bool inside = expanded || model_.contains(given);
    const double inverse_e = 1 / given.e;
    const CosSin chi0 =
        given.e == 0 ? CosSin{1, 0} : CosSin{x[e_cos] * inverse_e, x[e_sin] * inverse_e};
    // This cosine need not wait for the stage before, as that of chi would.
    const double psi = first_psi_ + (s - x[axis]);
    const auto [cosine, sine] = cos_sin(psi);
    return {inside ? given : confined(domain_, given),
            inside,
            expanded,
            psi,
            chi0,
            {cosine * chi0.cos + sine * chi0.sin, sine * chi0.cos - cosine * chi0.sin}};
  }

  /// Outside the expansion, it takes the harmonics of `forced`.
  Force force_at(const Tangent& now, Orbit forced) {
    return now.expanded ? force_.expansion().force(now.orbit, now.chi)
                        : force_.along(forced)(now.chi_angle());
  }

  AddedForce total_force(const Tangent& now, const Force& own) const {
    AddedForce total{own.r, own.phi};
    if (settings_.parts != ForceParts::all) {
      const ForceVector& part =
          settings_.parts == ForceParts::dissipative ? own.dissipative : own.conservative;
      total = {part.r, part.phi};
    }
    if (!settings_.extra_force) return total;
    const AddedForce extra = checked_extra_force(settings_.extra_force, now.orbit, now.chi_angle());
    return {total.r + extra.r, total.phi + extra.phi};
  }

  void set_rates(const Tangent& now, const Force& own, State& rates) const {
    const OsculatingBasis basis(now.orbit, now.chi);
    const AddedForce force = total_force(now, own);
    const double weight = settings_.mass_ratio * basis.dt_dchi;
    const OsculatingRates forced = basis.rates(force.r, force.phi);
    rates[t] = basis.dt_dchi;
    rates[p] = weight * forced.dp_dt;
    rates[e_cos] = weight * (forced.de_dt * now.chi0.cos - forced.e_dchi0_dt * now.chi0.sin);
    rates[e_sin] = weight * (forced.de_dt * now.chi0.sin + forced.e_dchi0_dt * now.chi0.cos);
    rates[phi] = basis.dphi_dchi;
    rates[axis] = 0;
  }

  const Model& model_;
  const InspiralSettings& settings_;
  Domain domain_;
  double first_psi_;
  StageForce force_;
};

/// Cursors from every so many steps. When they fill up, every other one is forgotten.
class Checkpoints {
 public:
  void offer(const Cursor& cursor) {
    if (offered_++ % spacing_ != 0) return;
    if (kept_.size() == capacity) {
      for (std::size_t k = 0; k < capacity / 2; ++k) kept_[k] = kept_[2 * k];
      kept_.resize(capacity / 2);
      spacing_ *= 2;
    }
    kept_.push_back(cursor);
  }

  /// The last one that is not beyond `time`.
  const Cursor& before(double time) const {
    return *(std::ranges::partition_point(
                 kept_,
                 [&](const Cursor& cursor) { return std::abs(cursor.clock()) <= std::abs(time); }) -
             1);
  }

 private:
  static constexpr std::size_t capacity = 16384;

  std::vector<Cursor> kept_;
  std::size_t offered_ = 0;
  std::size_t spacing_ = 1;
};

class OsculatingTrack final : public Track {
 public:
  OsculatingTrack(const Model& model, const InspiralSettings& settings, double duration,
                  std::function<void(double)> on_step)
      : equations_(model, settings),
        integrator_(equations_, equations_.control()),
        on_step_(std::move(on_step)) {
    from_ = to_ = integrator_.start(0, equations_.initial_state(), duration < 0 ? -1 : 1);
    checkpoints_.offer(to_);
    while (std::abs(to_.clock()) < std::abs(duration)) {
      if (!step()) {
        end = equations_.nearest_edge(to_.state).second;
        break;
      }
      checkpoints_.offer(to_);
    }
    last = equations_.point(end == InspiralEnd::duration ? integrator_.locate(from_, to_, duration)
                                                         : to_);
  }

  void fill(std::span<InspiralPoint> points) override {
    for (InspiralPoint& point : points) point = at(point.t);
  }

 private:
  InspiralPoint at(double time) {
    if (time == last.t) return last;
    const Cursor& checkpoint = checkpoints_.before(time);
    if (std::abs(checkpoint.clock()) > std::abs(to_.clock()) ||
        std::abs(time) < std::abs(from_.clock())) {
      from_ = to_ = checkpoint;
    }
    while (std::abs(to_.clock()) < std::abs(time) && step()) {
    }
    return equations_.point(integrator_.locate(from_, to_, time));
  }

  bool step() {
    from_ = to_;
    on_step_(to_.clock());
    return integrator_.advance(to_);
  }

  OsculatingEquations equations_;
  Integrator integrator_;
  std::function<void(double)> on_step_;
  Checkpoints checkpoints_;
  Cursor from_, to_;  ///< The ends of the latest step.
};

}  // namespace

std::unique_ptr<Track> osculating_track(const Model& model, const InspiralSettings& settings,
                                        double duration, std::function<void(double)> on_step) {
  return std::make_unique<OsculatingTrack>(model, settings, duration, std::move(on_step));
}

}  // namespace gsfdb::detail
