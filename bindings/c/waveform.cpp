// Waveforms, for C and Fortran.
#include <algorithm>
#include <complex>
#include <variant>
#include <vector>

#include <gsfdb/waveform.hpp>

#include "bindings/c/options.hpp"
#include "bindings/c/runs.hpp"

namespace gsfdb::c_interface {

/// Waves that are all computed, with the members of a `WaveformStream`.
struct HeldWaves {
  Waveform waves;

  InspiralPoint last() const { return waves.last; }
  InspiralEnd end() const { return waves.end; }
  const std::vector<InspiralWarning>& warnings() const { return waves.warnings; }
  std::size_t size() const { return waves.points.size(); }
  static std::size_t batch() { return waveform_batch; }
  void read(std::size_t first, std::span<WaveformPoint> points) const {
    std::ranges::copy(std::span(waves.points).subspan(first, points.size()), points.begin());
  }
};

}  // namespace gsfdb::c_interface

struct gsfdb_waveform {
  std::variant<gsfdb::WaveformStream, gsfdb::c_interface::HeldWaves> run;
};

struct gsfdb_multipoles : gsfdb::MultipoleStream {
  using MultipoleStream::MultipoleStream;
};

namespace {

using namespace gsfdb;
using namespace gsfdb::c_interface;

template <class Handle, class Work>
int with_run(Handle* waveform, gsfdb_error* error, const Work& work) {
  return guarded(error, [&] { std::visit(work, required(waveform, "the waveform").run); });
}

template <class... Times>
int observe(const gsfdb_model* model, const gsfdb_settings* source, const gsfdb_observer* observer,
            gsfdb_waveform** waveform, gsfdb_error* error, Times... times) {
  return create(waveform, "the place for the waveform", error, [&] {
    gsfdb_options options(source, times...);
    options.set(required(observer, "the observer"));
    return new gsfdb_waveform{WaveformStream(required(model, "the model"), options)};
  });
}

}  // namespace

int gsfdb_observe_with(const gsfdb_model* model, const gsfdb_options* options,
                       gsfdb_waveform** waveform, gsfdb_error* error) {
  return create(waveform, "the place for the waveform", error, [&] {
    return new gsfdb_waveform{
        WaveformStream(required(model, "the model"), required(options, "the options"))};
  });
}

int gsfdb_observe(const gsfdb_model* model, const gsfdb_settings* settings,
                  const gsfdb_observer* observer, gsfdb_waveform** waveform, gsfdb_error* error) {
  return observe(model, settings, observer, waveform, error);
}

int gsfdb_observe_at_times(const gsfdb_model* model, const gsfdb_settings* settings,
                           const gsfdb_observer* observer, const double* times, int64_t count,
                           gsfdb_waveform** waveform, gsfdb_error* error) {
  return observe(model, settings, observer, waveform, error, times, count);
}

int gsfdb_observe_along(const gsfdb_model* model, const gsfdb_options* options,
                        const gsfdb_point* track, int64_t count, gsfdb_waveform** waveform,
                        gsfdb_error* error) {
  return create(waveform, "the place for the waveform", error, [&] {
    std::vector<InspiralPoint> points;
    for (const gsfdb_point& point : array_of(track, count, "points")) {
      points.push_back(std::bit_cast<InspiralPoint>(point));
    }
    return new gsfdb_waveform{HeldWaves{
        waveform_along(required(model, "the model"), points, required(options, "the options"))}};
  });
}

void gsfdb_free_waveform(gsfdb_waveform* waveform) { delete waveform; }

int gsfdb_get_waveform_summary(const gsfdb_waveform* waveform, gsfdb_summary* summary,
                               gsfdb_error* error) {
  return with_run(waveform, error,
                  [&](const auto& run) { required(summary, "the result") = summary_of(run); });
}

int gsfdb_get_waves(gsfdb_waveform* waveform, int64_t first, int64_t count, gsfdb_wave* waves,
                    gsfdb_error* error) {
  return with_run(waveform, error, [&](auto& run) {
    copy_points<WaveformPoint>(run, "waveform", first, count, waves, run.batch());
  });
}

int gsfdb_get_waveform_warning(const gsfdb_waveform* waveform, int number, gsfdb_warning* warning,
                               gsfdb_error* error) {
  return with_run(waveform, error,
                  [&](const auto& run) { copy_warning(run.warnings(), number, warning); });
}

int gsfdb_observe_multipoles(const gsfdb_model* model, const gsfdb_options* options,
                             gsfdb_multipoles** multipoles, gsfdb_error* error) {
  return create(multipoles, "the place for the multipoles", error, [&] {
    return new gsfdb_multipoles(required(model, "the model"), required(options, "the options"));
  });
}

void gsfdb_free_multipoles(gsfdb_multipoles* multipoles) { delete multipoles; }

int gsfdb_get_multipole_list(const gsfdb_multipoles* multipoles, gsfdb_multipole* list, int* count,
                             gsfdb_error* error) {
  return guarded(error, [&] {
    const std::vector<MultipoleIndex>& indices = required(multipoles, "the multipoles").indices();
    const int size = static_cast<int>(indices.size());
    if (required(count, "the count") != 0) {
      require_room(*count, size, "multipoles");
      std::ranges::transform(indices, &required(list, "the array"), [](MultipoleIndex index) {
        return gsfdb_multipole{index.l, index.m};
      });
    }
    *count = size;
  });
}

int gsfdb_get_multipole_values(gsfdb_multipoles* multipoles, int64_t first, int64_t count,
                               double* t, double* values, gsfdb_error* error) {
  return guarded(error, [&] {
    MultipoleStream& run = required(multipoles, "the multipoles");
    require_points(run, "run", first, count);
    auto* const pairs = reinterpret_cast<std::complex<double>*>(values);
    run.read(first, array_of(t, count, "times"),
             array_of(pairs, count * std::ssize(run.indices()), "values"));
  });
}

int gsfdb_get_multipoles_summary(const gsfdb_multipoles* multipoles, gsfdb_summary* summary,
                                 gsfdb_error* error) {
  return guarded(error, [&] {
    required(summary, "the result") = summary_of(required(multipoles, "the multipoles"));
  });
}

int gsfdb_get_multipoles_warning(const gsfdb_multipoles* multipoles, int number,
                                 gsfdb_warning* warning, gsfdb_error* error) {
  return guarded(error, [&] {
    copy_warning(required(multipoles, "the multipoles").warnings(), number, warning);
  });
}
