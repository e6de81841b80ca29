// The C interface's layouts, settings and failures. tests/package calls all of it from Fortran.
#include <gsfdb/gsfdb.h>

#include <cmath>
#include <cstddef>
#include <string>

#include <gsfdb/inspiral.hpp>

#include "tests/support/catch.hpp"

namespace gsfdb::testing {
namespace {

// Programs that were linked against an earlier release rely on these.
static_assert(sizeof(gsfdb_settings) == 104 && offsetof(gsfdb_settings, samples) == 96);
static_assert(sizeof(gsfdb_observer) == 40 && offsetof(gsfdb_observer, threads) == 36);
static_assert(sizeof(gsfdb_summary) == 56 && sizeof(gsfdb_warning) == 528);

// The constants are cast to and from their twins.
static_assert(GSFDB_POST_ADIABATIC == static_cast<int>(InspiralModel::post_adiabatic));
static_assert(GSFDB_WARNING_EXPANSION == static_cast<int>(InspiralWarning::Kind::expansion));
static_assert(GSFDB_WARNING_ANGLE == static_cast<int>(InspiralWarning::Kind::angle));

/// The shipped model, and options for a short run.
struct Handles {
  gsfdb_model* model = nullptr;
  gsfdb_options* options = nullptr;
  gsfdb_error error{};
  gsfdb_summary summary{};

  Handles() {
    REQUIRE(gsfdb_open(nullptr, &model, nullptr) == GSFDB_OK);
    REQUIRE(gsfdb_new_options(&options, nullptr) == GSFDB_OK);
    set("p", 10);
    set("e", 0.3);
    set("mass_ratio", 1e-4);
    set("duration", 1e3);
  }

  ~Handles() {
    gsfdb_free_options(options);
    gsfdb_close(model);
  }

  void set(const char* name, double value) const {
    REQUIRE(gsfdb_set_number(options, name, value, nullptr) == GSFDB_OK);
  }

  int run() {
    gsfdb_inspiral* inspiral = nullptr;
    const int status = gsfdb_evolve_with(model, options, &inspiral, &error);
    CHECK((inspiral != nullptr) == (status == GSFDB_OK));
    gsfdb_get_summary(inspiral, &summary, nullptr);
    gsfdb_free_inspiral(inspiral);
    return status;
  }
};

TEST_CASE_METHOD(Handles, "Options give the run that the same settings give in C++") {
  set("chi", 1);
  set("phi", 2);
  set("step", 300);
  set("distant_time", 1);
  set("tolerance", 1e-7);
  REQUIRE(gsfdb_set_choice(options, "parts", "conservative", nullptr) == GSFDB_OK);
  REQUIRE(run() == GSFDB_OK);
  const Inspiral same = evolve(Model(), {.start = {10, 0.3},
                                         .mass_ratio = 1e-4,
                                         .chi = 1,
                                         .duration = 1e3,
                                         .distant_time = true,
                                         .tolerance = 1e-7,
                                         .phi = 2,
                                         .step = 300,
                                         .parts = ForceParts::conservative});
  CHECK(summary.last.phi == same.last.phi);
  CHECK(summary.points == 4);
  set("step", 0);
  REQUIRE(run() == GSFDB_OK);
  CHECK(summary.points == 101);
}

TEST_CASE_METHOD(Handles, "A refused setting is named, and changes nothing") {
  REQUIRE(run() == GSFDB_OK);
  const double phi = summary.last.phi;

  CHECK(gsfdb_set_choice(options, "model", "kerr", &error) == GSFDB_BAD_ARGUMENT);
  CHECK_THAT(error.message, Contains("'kerr'") && Contains("post-adiabatic"));
  CHECK(gsfdb_set_number(options, "model", 1, &error) == GSFDB_BAD_ARGUMENT);
  for (const double samples : {2.5, 1e300, std::nan("")}) {
    CHECK(gsfdb_set_number(options, "samples", samples, &error) == GSFDB_OUTSIDE_DOMAIN);
    CHECK_THAT(error.message, StartsWith("samples = "));
  }
  CHECK(gsfdb_set_number(options, "pad", 2, &error) == GSFDB_OUTSIDE_DOMAIN);
  CHECK(gsfdb_set_masses(options, 10, 1e6, GSFDB_UNIT_M, &error) == GSFDB_OUTSIDE_DOMAIN);
  CHECK(gsfdb_set_number(options, nullptr, 1, &error) == GSFDB_BAD_ARGUMENT);
  CHECK(gsfdb_set_number(nullptr, "p", 1, &error) == GSFDB_BAD_ARGUMENT);
  CHECK(gsfdb_set_times(options, nullptr, 1, &error) == GSFDB_BAD_ARGUMENT);
  CHECK(gsfdb_set_times(options, &phi, -1, &error) == GSFDB_BAD_ARGUMENT);
  gsfdb_settings settings{};
  settings.model = GSFDB_ADIABATIC;
  settings.time_unit = 3;
  CHECK(gsfdb_set_settings(options, &settings, &error) == GSFDB_BAD_ARGUMENT);

  REQUIRE(run() == GSFDB_OK);
  CHECK(summary.last.phi == phi);
}

TEST_CASE_METHOD(Handles, "A user's force can fail, and can be removed") {
  int status = 5;
  const auto force = [](double, double, double, void* data, gsfdb_added_force* added) {
    added->r = std::nan("");
    return *static_cast<int*>(data);
  };
  REQUIRE(gsfdb_set_extra_force(options, force, &status, nullptr) == GSFDB_OK);
  CHECK(run() == GSFDB_CALLBACK_FAILED);
  CHECK_THAT(error.message, StartsWith("extra_force returned 5 at p = "));
  status = 0;
  CHECK(run() == GSFDB_OUTSIDE_DOMAIN);
  CHECK_THAT(error.message, Contains("extra_force") && Contains("p = "));
  REQUIRE(gsfdb_set_extra_force(options, nullptr, nullptr, nullptr) == GSFDB_OK);
  CHECK(run() == GSFDB_OK);
}

}  // namespace
}  // namespace gsfdb::testing
