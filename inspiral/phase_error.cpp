// The error of the post-adiabatic phase, from two runs that differ in the one uncertain term.
#include <gsfdb/post_adiabatic.hpp>

#include <cmath>

#include "inspiral/models.hpp"
#include "inspiral/settings.hpp"
#include "numerics/worst.hpp"

namespace gsfdb {

double phase_error(const Model& model, const InspiralSettings& settings) {
  detail::require_model_with(&InspiralModelInfo::second_order, settings.model,
                             "has an estimate of the phase's error");
  InspiralSettings run = settings;
  run.times = {};
  run.step.reset();
  run.samples = 2;
  run.row_elements = InspiralElements::mean;
  double error = 0;
  for (const double duration : detail::run_durations(settings)) {
    run.duration = duration;
    run.second_order_shift = settings.second_order_shift;
    Trajectory given(model, run);
    // The phase is linear in the shift, so at its limit a step down serves as well.
    run.second_order_shift +=
        run.second_order_shift + 1 <= inspiral_limits::second_order_shift_max ? 1 : -1;
    Trajectory shifted(model, run);
    // One of them may meet an edge first.
    InspiralPoint a =
        std::abs(given.last().t) < std::abs(shifted.last().t) ? given.last() : shifted.last();
    InspiralPoint b = a;
    given.fill({&a, 1});
    shifted.fill({&b, 1});
    error = worst_of(error, std::abs(a.phi - b.phi));
  }
  return error;
}

}  // namespace gsfdb
