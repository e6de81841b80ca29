// Waveforms, for C and Fortran.
#include "bindings/c/inspiral.hpp"

#include <gsfdb/waveform.hpp>

struct gsfdb_waveform : gsfdb::WaveformStream {
  gsfdb_waveform(const gsfdb::Model& model, const gsfdb::WaveformSettings& settings)
      : WaveformStream(model, settings), batch(gsfdb::waveform_batch * settings.threads) {}

  int64_t batch;
};

namespace {

using namespace gsfdb;
using namespace gsfdb::c_interface;

template <class... Times>
int observe(const gsfdb_model* model, const gsfdb_settings* source, const gsfdb_observer* observer,
            gsfdb_waveform** waveform, gsfdb_error* error, Times... times) {
  return guarded(error, [&] {
    required(waveform, "the place for the waveform") = nullptr;
    const gsfdb_observer& c = required(observer, "the observer");
    WaveformSettings settings{.inspiral = from_c(source, times...),
                              .inclination = c.inclination,
                              .azimuth = c.azimuth,
                              .l_max = unless(0, c.l_max),
                              .distance = unless(0, c.distance),
                              .threads = c.threads == 0 ? 1 : c.threads};
    if (c.l != 0 || c.m != 0) settings.multipole = {c.l, c.m};
    *waveform = new gsfdb_waveform(required(model, "the model"), settings);
  });
}

}  // namespace

int gsfdb_observe(const gsfdb_model* model, const gsfdb_settings* settings,
                  const gsfdb_observer* observer, gsfdb_waveform** waveform, gsfdb_error* error) {
  return observe(model, settings, observer, waveform, error);
}

int gsfdb_observe_at_times(const gsfdb_model* model, const gsfdb_settings* settings,
                           const gsfdb_observer* observer, const double* times, int64_t count,
                           gsfdb_waveform** waveform, gsfdb_error* error) {
  return observe(model, settings, observer, waveform, error, times, count);
}

void gsfdb_free_waveform(gsfdb_waveform* waveform) { delete waveform; }

int gsfdb_get_waveform_summary(const gsfdb_waveform* waveform, gsfdb_summary* summary,
                               gsfdb_error* error) {
  return guarded(error, [&] {
    required(summary, "the result") = summary_of(required(waveform, "the waveform"));
  });
}

int gsfdb_get_waves(gsfdb_waveform* waveform, int64_t first, int64_t count, gsfdb_wave* waves,
                    gsfdb_error* error) {
  return guarded(error, [&] {
    gsfdb_waveform& stream = required(waveform, "the waveform");
    copy_points<WaveformPoint>(stream, "waveform", first, count, waves, stream.batch);
  });
}

int gsfdb_get_waveform_warning(const gsfdb_waveform* waveform, int number, gsfdb_warning* warning,
                               gsfdb_error* error) {
  return guarded(
      error, [&] { copy_warning(required(waveform, "the waveform").warnings(), number, warning); });
}
