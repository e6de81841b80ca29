// The queries of a model and of a tracker, for C and Fortran.
#include <gsfdb/gsfdb.h>

#include <algorithm>
#include <bit>
#include <stdexcept>
#include <string>

#include <gsfdb/averaging.hpp>
#include <gsfdb/model.hpp>
#include <gsfdb/post_adiabatic.hpp>
#include <gsfdb/tracker.hpp>

#include "bindings/c/boundary.hpp"
#include "store/contents.hpp"

struct gsfdb_tracker : gsfdb::Tracker {
  using Tracker::Tracker;
};

namespace {

using namespace gsfdb::c_interface;

static_assert(GSFDB_MAX_HARMONICS >= gsfdb::store::max_harmonics);

gsfdb::ForceKind force_kind(int kind) {
  if (kind == GSFDB_HYBRID) return gsfdb::ForceKind::hybrid;
  if (kind == GSFDB_LORENZ) return gsfdb::ForceKind::lorenz;
  throw std::invalid_argument("kind = " + std::to_string(kind) +
                              " is neither GSFDB_HYBRID nor GSFDB_LORENZ");
}

}  // namespace

int gsfdb_open(const char* path, gsfdb_model** model, gsfdb_error* error) {
  return create(model, "the place for the model", error, [&] {
    return path == nullptr || *path == '\0' ? new gsfdb_model() : new gsfdb_model(path);
  });
}

void gsfdb_close(gsfdb_model* model) { delete model; }

int gsfdb_contains(const gsfdb_model* model, double p, double e) {
  return model != nullptr && model->contains({p, e}) ? 1 : 0;
}

int gsfdb_get_domain(const gsfdb_model* model, gsfdb_domain* domain, gsfdb_error* error) {
  return answer(model, domain, error, [&] { return model->domain(); });
}

int gsfdb_get_p_range(const gsfdb_model* model, double e, double range[2], gsfdb_error* error) {
  return guarded(error, [&] {
    const auto [least, greatest] = required(model, "the model").p_range(e);
    required(range, "the range") = least;
    range[1] = greatest;
  });
}

int gsfdb_get_force(const gsfdb_model* model, double p, double e, double chi, int kind,
                    gsfdb_force* force, gsfdb_error* error) {
  return answer(model, force, error, [&] { return model->force({p, e}, chi, force_kind(kind)); });
}

int gsfdb_get_derivatives(const gsfdb_model* model, double p, double e, double chi, int kind,
                          gsfdb_derivatives* derivatives, gsfdb_error* error) {
  return answer(model, derivatives, error, [&] {
    return model->derivatives({p, e}, chi, force_kind(kind));
  });
}

int gsfdb_get_rates(const gsfdb_model* model, double p, double e, double chi, int kind,
                    gsfdb_rates* rates, gsfdb_error* error) {
  return answer(model, rates, error, [&] { return model->rates({p, e}, chi, force_kind(kind)); });
}

int gsfdb_get_harmonics(const gsfdb_model* model, double p, double e, int kind,
                        gsfdb_harmonic* harmonics, int* count, gsfdb_error* error) {
  return guarded(error, [&] {
    const auto series = required(model, "the model").harmonics({p, e}, force_kind(kind));
    const int size = static_cast<int>(series.size());
    require_room(required(count, "the count"), size, "harmonics");
    std::ranges::transform(series, &required(harmonics, "the array"),
                           [](gsfdb::Harmonic h) { return std::bit_cast<gsfdb_harmonic>(h); });
    *count = size;
  });
}

int gsfdb_get_fluxes(const gsfdb_model* model, double p, double e, gsfdb_fluxes* fluxes,
                     gsfdb_error* error) {
  return answer(model, fluxes, error, [&] { return model->fluxes({p, e}); });
}

int gsfdb_get_averages(const gsfdb_model* model, double p, double e, gsfdb_averages* averages,
                       gsfdb_error* error) {
  return answer(model, averages, error, [&] { return model->averages({p, e}); });
}

int gsfdb_get_constants(const gsfdb_model* model, double p, double e, gsfdb_constants* constants,
                        gsfdb_error* error) {
  return answer(model, constants, error, [&] { return model->constants({p, e}); });
}

int gsfdb_get_alpha(const gsfdb_model* model, double p, double e, double* alpha,
                    gsfdb_error* error) {
  return answer(model, alpha, error, [&] { return model->alpha({p, e}); });
}

int gsfdb_get_precession(const gsfdb_model* model, double p, double* rho, gsfdb_error* error) {
  return answer(model, rho, error, [&] { return gsfdb::periapsis_advance(*model, p); });
}

int gsfdb_has_redshift(const gsfdb_model* model) {
  return model != nullptr && model->has_redshift() ? 1 : 0;
}

int gsfdb_get_redshift(const gsfdb_model* model, double p, double e, gsfdb_redshift* redshift,
                       gsfdb_error* error) {
  return answer(model, redshift, error, [&] { return model->redshift({p, e}); });
}

int gsfdb_get_redshift_derivatives(const gsfdb_model* model, double p, double e,
                                   gsfdb_redshift_derivatives* derivatives, gsfdb_error* error) {
  return answer(model, derivatives, error, [&] {
    const gsfdb::RedshiftDerivatives all = model->redshift_derivatives({p, e});
    return gsfdb_redshift_derivatives{std::bit_cast<gsfdb_redshift>(all.value),
                                      std::bit_cast<gsfdb_redshift_slopes>(all.d_dp),
                                      std::bit_cast<gsfdb_redshift_slopes>(all.d_de)};
  });
}

int gsfdb_get_redshift_d_de2(const gsfdb_model* model, double p, double e,
                             gsfdb_redshift_slopes* slopes, gsfdb_error* error) {
  return answer(model, slopes, error, [&] { return model->redshift_derivatives({p, e}).d_de2; });
}

int gsfdb_get_binding(const gsfdb_model* model, double p, double e, gsfdb_binding* binding,
                      gsfdb_error* error) {
  return answer(model, binding, error, [&] { return gsfdb::binding(*model, {p, e}); });
}

int gsfdb_has_spin_fluxes(const gsfdb_model* model) {
  return model != nullptr && model->has_spin_fluxes() ? 1 : 0;
}

int gsfdb_get_spin_fluxes(const gsfdb_model* model, double p, double e, gsfdb_fluxes* slopes,
                          gsfdb_error* error) {
  return answer(model, slopes, error, [&] { return model->spin_fluxes({p, e}); });
}

int gsfdb_amplitude_l_max(const gsfdb_model* model) {
  return model == nullptr ? 0 : model->amplitude_l_max();
}

int gsfdb_get_amplitudes(const gsfdb_model* model, double p, double e, int l_max,
                         gsfdb_amplitude* modes, int* count, double* estimate, gsfdb_error* error) {
  return guarded(error, [&] {
    const gsfdb::Amplitudes amplitudes = required(model, "the model").amplitudes({p, e}, l_max);
    const int size = static_cast<int>(amplitudes.modes.size());
    if (required(count, "the count") != 0) {
      require_room(*count, size, "amplitudes");
      std::ranges::transform(amplitudes.modes, &required(modes, "the array"), [](const auto& mode) {
        return gsfdb_amplitude{mode.l, mode.m, mode.n, mode.value.real(), mode.value.imag()};
      });
    }
    *count = size;
    if (estimate != nullptr) *estimate = amplitudes.error;
  });
}

int gsfdb_new_tracker(const gsfdb_model* model, int kind, gsfdb_tracker** tracker,
                      gsfdb_error* error) {
  return create(tracker, "the place for the tracker", error,
                [&] { return new gsfdb_tracker(required(model, "the model"), force_kind(kind)); });
}

void gsfdb_free_tracker(gsfdb_tracker* tracker) { delete tracker; }

int gsfdb_track_force(gsfdb_tracker* tracker, double p, double e, double chi, gsfdb_force* force,
                      gsfdb_error* error) {
  return guarded(error, [&] {
    required(force, "the result") =
        std::bit_cast<gsfdb_force>(required(tracker, "the tracker").force({p, e}, chi));
  });
}

int gsfdb_track_rates(gsfdb_tracker* tracker, double p, double e, double chi, gsfdb_rates* rates,
                      gsfdb_error* error) {
  return guarded(error, [&] {
    required(rates, "the result") =
        std::bit_cast<gsfdb_rates>(required(tracker, "the tracker").rates({p, e}, chi));
  });
}
