// The settings by name, for C and Fortran. A new setting is one more row of a table here.
#include "bindings/c/options.hpp"

#include <array>
#include <bit>
#include <cmath>
#include <limits>
#include <optional>
#include <stdexcept>
#include <string>

#include <gsfdb/inspiral_models.hpp>

#include "bindings/c/boundary.hpp"
#include "numerics/number_text.hpp"

namespace {

using namespace gsfdb;
using namespace gsfdb::c_interface;

constexpr double to_the_edge = std::numeric_limits<double>::infinity();

/// A number on its way into a setting, whose name the errors give.
struct Number {
  std::string_view name;
  double value;

  void into(double& setting) const { setting = value; }

  void into(int& setting) const {
    require(std::abs(value) <= std::numeric_limits<int>::max() && value == std::trunc(value),
            "a whole number that an int holds");
    setting = static_cast<int>(value);
  }

  void into(bool& setting) const {
    require(value == 0 || value == 1, "0 or 1");
    setting = value == 1;
  }

  template <class Value>
  void into(std::optional<Value>& setting, double absent = 0) const {
    Value given{};
    into(given);
    setting = value == absent ? std::nullopt : std::optional(given);
  }

  void require(bool holds, const char* what) const {
    if (holds) return;
    throw std::domain_error(std::string(name) + " = " + number_text(value) + " is not " + what);
  }
};

template <class Value>
struct Setter {
  std::string_view name;
  void (*set)(gsfdb_options&, Value);
};

/// The entry of a table that has this name. The error lists the names.
template <class Table>
const auto& named(const Table& table, std::string_view name, const char* what) {
  for (const auto& entry : table) {
    if (entry.name == name) return entry;
  }
  std::string names;
  for (const auto& entry : table) names.append(names.empty() ? "" : ", ").append(entry.name);
  throw std::invalid_argument("'" + std::string(name) + "' is none of the " + what + ": " + names);
}

template <class Choice>
struct Word {
  std::string_view name;
  Choice choice;
};

constexpr auto element_kinds = std::to_array<Word<InspiralElements>>(
    {{"osculating", InspiralElements::osculating}, {"mean", InspiralElements::mean}});
constexpr auto force_parts =
    std::to_array<Word<ForceParts>>({{"all", ForceParts::all},
                                     {"dissipative", ForceParts::dissipative},
                                     {"conservative", ForceParts::conservative}});
constexpr auto time_units = std::to_array<Word<TimeUnit>>(
    {{"M", TimeUnit::M}, {"seconds", TimeUnit::seconds}, {"years", TimeUnit::years}});

constexpr auto numbers = std::to_array<Setter<Number>>({
    {"p", [](auto& o, auto x) { x.into(o.inspiral.start.p); }},
    {"e", [](auto& o, auto x) { x.into(o.inspiral.start.e); }},
    {"chi", [](auto& o, auto x) { x.into(o.inspiral.chi); }},
    {"phi", [](auto& o, auto x) { x.into(o.inspiral.phi); }},
    {"mass_ratio", [](auto& o, auto x) { x.into(o.inspiral.mass_ratio); }},
    {"primary_mass", [](auto& o, auto x) { x.into(o.inspiral.primary_mass); }},
    {"secondary_spin", [](auto& o, auto x) { x.into(o.inspiral.secondary_spin); }},
    {"second_order_shift", [](auto& o, auto x) { x.into(o.inspiral.second_order_shift); }},
    {"duration", [](auto& o, auto x) { x.into(o.inspiral.duration, to_the_edge); }},
    {"samples", [](auto& o, auto x) { x.into(o.inspiral.samples); }},
    {"step", [](auto& o, auto x) { x.into(o.inspiral.step); }},
    {"distant_time", [](auto& o, auto x) { x.into(o.inspiral.distant_time); }},
    {"tolerance", [](auto& o, auto x) { x.into(o.inspiral.tolerance); }},
    {"max_cycles", [](auto& o, auto x) { x.into(o.inspiral.max_cycles); }},
    {"inclination", [](auto& o, auto x) { x.into(o.inclination); }},
    {"azimuth", [](auto& o, auto x) { x.into(o.azimuth); }},
    {"polarization", [](auto& o, auto x) { x.into(o.polarization); }},
    {"distance", [](auto& o, auto x) { x.into(o.distance); }},
    {"l_max", [](auto& o, auto x) { x.into(o.l_max); }},
    {"threads", [](auto& o, auto x) { x.into(o.threads); }},
    {"pad", [](auto& o, auto x) { x.into(o.pad); }},
});

constexpr auto choices = std::to_array<Setter<std::string_view>>({
    {"model",
     [](auto& o, auto word) { o.inspiral.model = named(inspiral_models(), word, "models").model; }},
    {"elements",
     [](auto& o, auto word) {
       o.inspiral.elements = named(element_kinds, word, "elements").choice;
     }},
    {"parts",
     [](auto& o, auto word) { o.inspiral.parts = named(force_parts, word, "parts").choice; }},
    {"time_unit",
     [](auto& o, auto word) { o.inspiral.time_unit = named(time_units, word, "units").choice; }},
});

/// Each C constant has the value of its C++ twin, and so its place in the table.
template <class Table>
const auto& numbered(const Table& table, const char* name, int value) {
  if (0 <= value && value < std::ssize(table)) return table[value];
  throw std::invalid_argument(name + (" = " + std::to_string(value)) +
                              " is none of the constants in gsfdb.h");
}

InspiralSettings binary(double primary_mass, double secondary_mass, int time_unit) {
  return binary_settings(primary_mass, secondary_mass,
                         numbered(time_units, "time_unit", time_unit).choice);
}

gsfdb_settings to_c(const InspiralSettings& s) {
  return {.p = s.start.p,
          .e = s.start.e,
          .mass_ratio = s.mass_ratio,
          .chi = s.chi,
          .phi = s.phi,
          .duration = s.duration.value_or(to_the_edge),
          .step = s.step.value_or(0),
          .primary_mass = s.primary_mass.value_or(0),
          .tolerance = s.tolerance,
          .max_cycles = s.max_cycles,
          .model = static_cast<int>(s.model),
          .elements = static_cast<int>(s.elements),
          .time_unit = static_cast<int>(s.time_unit),
          .distant_time = s.distant_time ? 1 : 0,
          .samples = s.samples};
}

void require_success(int status, const char* function, Orbit orbit) {
  if (status == 0) return;
  throw CallbackFailure(function + (" returned " + std::to_string(status)) +
                        " at p = " + number_text(orbit.p) + ", e = " + number_text(orbit.e));
}

template <class Change>
int change(gsfdb_options* options, gsfdb_error* error, const Change& apply) {
  return guarded(error, [&] { apply(required(options, "the options")); });
}

}  // namespace

const InspiralSettings& gsfdb::c_interface::inspiral_of(const gsfdb_options* options) {
  return required(options, "the options").inspiral;
}

gsfdb_options::gsfdb_options(const gsfdb_settings* settings) {
  set(required(settings, "the settings"));
}

gsfdb_options::gsfdb_options(const gsfdb_settings* settings, const double* times, int64_t count)
    : gsfdb_options(settings) {
  if (count < 1) {
    throw std::invalid_argument("count = " + std::to_string(count) + " times is less than one");
  }
  set_times(times, count);
}

void gsfdb_options::set(std::string_view name, double value) {
  named(numbers, name, "settings that take a number").set(*this, {name, value});
}

void gsfdb_options::set(std::string_view name, std::string_view word) {
  named(choices, name, "settings that take a word").set(*this, word);
}

void gsfdb_options::set(const gsfdb_settings& settings) {
  set("model", numbered(inspiral_models(), "model", settings.model).name);
  set("elements", numbered(element_kinds, "elements", settings.elements).name);
  set("time_unit", numbered(time_units, "time_unit", settings.time_unit).name);
  set("p", settings.p);
  set("e", settings.e);
  set("mass_ratio", settings.mass_ratio);
  set("chi", settings.chi);
  set("phi", settings.phi);
  set("duration", settings.duration);
  set("step", settings.step);
  set("primary_mass", settings.primary_mass);
  set("tolerance", settings.tolerance);
  set("max_cycles", settings.max_cycles);
  set("samples", settings.samples);
  set("distant_time", settings.distant_time != 0 ? 1 : 0);
}

void gsfdb_options::set(const gsfdb_observer& observer) {
  set("inclination", observer.inclination);
  set("azimuth", observer.azimuth);
  set("distance", observer.distance);
  set("l_max", observer.l_max);
  set("threads", observer.threads == 0 ? 1 : observer.threads);
  if (observer.l != 0 || observer.m != 0) multipole = {observer.l, observer.m};
}

void gsfdb_options::set_times(const double* times, int64_t count) {
  const std::span given = array_of(times, count, "times");
  inspiral.times.assign(given.begin(), given.end());
}

int gsfdb_default_settings(gsfdb_settings* settings, gsfdb_error* error) {
  return guarded(error, [&] { required(settings, "the settings") = to_c({}); });
}

int gsfdb_binary_settings(double primary_mass, double secondary_mass, int time_unit,
                          gsfdb_settings* settings, gsfdb_error* error) {
  return guarded(error, [&] {
    required(settings, "the settings") = to_c(binary(primary_mass, secondary_mass, time_unit));
  });
}

int gsfdb_new_options(gsfdb_options** options, gsfdb_error* error) {
  return create(options, "the place for the options", error, [] { return new gsfdb_options(); });
}

void gsfdb_free_options(gsfdb_options* options) { delete options; }

int gsfdb_set_number(gsfdb_options* options, const char* name, double value, gsfdb_error* error) {
  return change(options, error,
                [&](gsfdb_options& o) { o.set(&required(name, "the name"), value); });
}

int gsfdb_set_choice(gsfdb_options* options, const char* name, const char* word,
                     gsfdb_error* error) {
  return change(options, error, [&](gsfdb_options& o) {
    o.set(&required(name, "the name"), &required(word, "the word"));
  });
}

int gsfdb_set_masses(gsfdb_options* options, double primary_mass, double secondary_mass,
                     int time_unit, gsfdb_error* error) {
  return change(options, error, [&](gsfdb_options& o) {
    const InspiralSettings masses = binary(primary_mass, secondary_mass, time_unit);
    o.inspiral.mass_ratio = masses.mass_ratio;
    o.inspiral.primary_mass = masses.primary_mass;
    o.inspiral.time_unit = masses.time_unit;
    o.inspiral.distant_time = masses.distant_time;
  });
}

int gsfdb_set_times(gsfdb_options* options, const double* times, int64_t count,
                    gsfdb_error* error) {
  return change(options, error, [&](gsfdb_options& o) { o.set_times(times, count); });
}

int gsfdb_set_multipoles(gsfdb_options* options, const gsfdb_multipole* list, int count,
                         gsfdb_error* error) {
  return change(options, error, [&](gsfdb_options& o) {
    std::vector<MultipoleIndex> indices;
    for (const auto [l, m] : array_of(list, count, "multipoles")) indices.push_back({l, m});
    o.multipoles = std::move(indices);
  });
}

int gsfdb_set_settings(gsfdb_options* options, const gsfdb_settings* settings, gsfdb_error* error) {
  return change(options, error, [&](gsfdb_options& o) {
    gsfdb_options changed = o;  // A refusal must not leave half of them set.
    changed.set(required(settings, "the settings"));
    o = std::move(changed);
  });
}

int gsfdb_set_extra_rates(gsfdb_options* options, gsfdb_extra_rates rates, void* data,
                          gsfdb_error* error) {
  const auto call = [rates, data](Orbit orbit) {
    gsfdb_mean_rates added{};
    require_success(rates(orbit.p, orbit.e, data, &added), "extra_rates", orbit);
    return std::bit_cast<MeanRates>(added);
  };
  return change(options, error, [&](gsfdb_options& o) {
    o.inspiral.extra_rates = rates == nullptr ? ExtraRates() : for_each_orbit(call);
  });
}

int gsfdb_set_extra_force(gsfdb_options* options, gsfdb_extra_force force, void* data,
                          gsfdb_error* error) {
  const auto call = [force, data](Orbit orbit, double chi) {
    gsfdb_added_force added{};
    require_success(force(orbit.p, orbit.e, chi, data, &added), "extra_force", orbit);
    return std::bit_cast<AddedForce>(added);
  };
  return change(options, error, [&](gsfdb_options& o) {
    o.inspiral.extra_force = force == nullptr ? ExtraForce() : call;
  });
}
