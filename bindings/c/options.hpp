// The handle that holds the settings for C and Fortran. The fixed structures are read into one.
#pragma once

#include <gsfdb/gsfdb.h>

#include <string_view>

#include <gsfdb/inspiral.hpp>
#include <gsfdb/waveform.hpp>

struct gsfdb_options : gsfdb::WaveformSettings {
  gsfdb_options() { inspiral = {}; }
  explicit gsfdb_options(const gsfdb_settings* settings);
  gsfdb_options(const gsfdb_settings* settings, const double* times, int64_t count);

  void set(std::string_view name, double value);
  void set(std::string_view name, std::string_view word);
  void set(const gsfdb_settings& settings);
  void set(const gsfdb_observer& observer);
  void set_times(const double* times, int64_t count);
};

namespace gsfdb::c_interface {

const InspiralSettings& inspiral_of(const gsfdb_options* options);

}  // namespace gsfdb::c_interface
