// Two builds of the library side by side, such as two commits or two compilers: how far their
// numbers differ, and how their times compare along the inspiral from (12, 0.5). Then the
// first build's force against the second's tracker, along three whole inspirals.
// Usage: beside FIRST/libgsfdb.so SECOND/libgsfdb.so [ROUNDS [DATABASE]]
// The first build opens DATABASE, whose domain must lie within the default database's.
#include <dlfcn.h>
#include <fmt/format.h>
#include <gsfdb/gsfdb.h>

#include <array>
#include <cmath>
#include <cstdlib>
#include <numbers>
#include <random>
#include <stdexcept>
#include <string>

#include <gsfdb/inspiral.hpp>

#include "bench/rounds.hpp"
#include "numerics/worst.hpp"

namespace gsfdb::bench {
namespace {

struct Query {
  double p, e, chi;
  int kind = GSFDB_HYBRID;
};

/// A shared library with a database open. It stays loaded until the program ends.
class Library {
 public:
  Library(const char* path, const std::filesystem::path& database) : handle_(load(path)) {
    gsfdb_error error{};
    if (symbol<decltype(gsfdb_open)>("gsfdb_open")(database.c_str(), &model_, &error) != GSFDB_OK) {
      throw std::runtime_error(error.message);
    }
  }

  /// The function gsfdb_get_NAME, as one from a query to its result.
  template <class Result, bool takes_phase>
  auto getter(const std::string& name) const {
    using OfOrbit = int(const gsfdb_model*, double, double, Result*, gsfdb_error*);
    using OfPhase = int(const gsfdb_model*, double, double, double, int, Result*, gsfdb_error*);
    const auto get = symbol<std::conditional_t<takes_phase, OfPhase, OfOrbit>>("gsfdb_get_" + name);
    return [get, model = model_](const Query& q) {
      Result result;
      int status = 0;
      if constexpr (takes_phase) {
        status = get(model, q.p, q.e, q.chi, q.kind, &result, nullptr);
      } else {
        status = get(model, q.p, q.e, &result, nullptr);
      }
      if (status != GSFDB_OK) throw std::runtime_error("a query failed");
      return result;
    };
  }

  /// The force from a new tracker, which is never freed.
  auto tracker() const {
    gsfdb_tracker* made = nullptr;
    if (symbol<decltype(gsfdb_new_tracker)>("gsfdb_new_tracker")(model_, GSFDB_HYBRID, &made,
                                                                 nullptr) != GSFDB_OK) {
      throw std::runtime_error("no tracker could be made");
    }
    return [get = symbol<decltype(gsfdb_track_force)>("gsfdb_track_force"), made](const Query& q) {
      gsfdb_force force;
      if (get(made, q.p, q.e, q.chi, &force, nullptr) != GSFDB_OK)
        throw std::runtime_error("a query failed");
      return force;
    };
  }

 private:
  static void* load(const char* path) {
#if defined(__GLIBC__)
    // In one namespace, the two builds would share their inline variables.
    void* const handle = dlmopen(LM_ID_NEWLM, path, RTLD_NOW);
#else
    void* const handle = dlopen(path, RTLD_NOW | RTLD_LOCAL);
#endif
    if (handle == nullptr) throw std::runtime_error(dlerror());
    return handle;
  }

  template <class Function>
  Function* symbol(const std::string& name) const {
    void* const address = dlsym(handle_, name.c_str());
    if (address == nullptr) throw std::runtime_error("the library has no " + name);
    return reinterpret_cast<Function*>(address);
  }

  void* handle_;
  gsfdb_model* model_ = nullptr;
};

constexpr int query_count = 10'000;

/// Uniform in e and in the logarithm of the gap, over the whole domain. Every tenth is circular.
std::vector<Query> seeded_queries(const Model& model) {
  std::mt19937 random(3);
  std::uniform_real_distribution<double> unit;
  const auto [gap_min, p_max, e_max] = model.domain();
  std::vector<Query> queries;
  for (int k = 0; k < query_count; ++k) {
    const double e = k % 10 == 0 ? 0 : e_max * unit(random);
    const double gap = gap_min * std::pow((p_max - 6 - 2 * e) / gap_min, unit(random));
    queries.push_back(
        {6 + 2 * e + gap, e, 6.28 * unit(random), k % 3 == 0 ? GSFDB_LORENZ : GSFDB_HYBRID});
  }
  return queries;
}

InspiralSettings inspiral_from(Orbit start) {
  return {.start = start, .mass_ratio = 1e-5, .model = InspiralModel::averaged};
}

/// The osculating elements at even steps in time, up to the domain's edge.
std::vector<Query> inspiral_queries(const Model& model, Orbit start, int count) {
  InspiralSettings settings = inspiral_from(start);
  settings.samples = count;
  const Inspiral track = evolve(model, settings);
  std::vector<Query> queries;
  queries.reserve(track.points.size());
  for (const InspiralPoint& point : track.points) queries.push_back({point.p, point.e, point.chi});
  return queries;
}

class Comparison {
 public:
  Comparison(const char* first, const char* second, int rounds,
             const std::filesystem::path& database)
      : libraries_{Library(first, database), Library(second, default_database())},
        rounds_(rounds),
        model_(database) {}

  /// `numbers` picks those of a result that are compared, relative to the largest of them.
  template <class Result, bool takes_phase, class Numbers>
  void report(const std::string& name, Numbers numbers) const {
    const auto first = libraries_[0].getter<Result, takes_phase>(name);
    const auto second = libraries_[1].getter<Result, takes_phase>(name);
    double worst = 0;
    for (const Query& query : seeded_) {
      const auto a = numbers(first(query));
      const auto b = numbers(second(query));
      double size = 0;
      for (const double number : a) size = worst_of(size, std::abs(number));
      for (std::size_t k = 0; k < a.size(); ++k)
        worst = worst_of(worst, std::abs(b[k] - a[k]) / size);
    }
    const auto timed = [&](const auto& get) {
      return Rounds(query_count, [&](int k) { return numbers(get(track_[k]))[0]; });
    };
    std::array times{timed(first), timed(second)};
    for (int round = 0; round < 2 * rounds_; ++round) times[round % 2].run();
    fmt::print("{:<13}{:>11.1e}{:>10.0f}{:>11.0f}{:>8.2f}\n", name, worst, times[0].median(),
               times[1].median(), times[0].median() / times[1].median());
  }

  /// At 40 points a radial cycle. That makes millions of them, so it takes a tenth of the rounds.
  void report_tracker(Orbit start) const {
    const double cycles = evolve(model_, inspiral_from(start)).last.chi / (2 * std::numbers::pi);
    const int count = static_cast<int>(40 * cycles) / Rounds::batch * Rounds::batch;
    const std::vector<Query> track = inspiral_queries(model_, start, count);
    const auto timed = [&](const auto& get) {
      return Rounds(count, [&track, get](int k) { return get(track[k]).t; });
    };
    std::array times{timed(libraries_[0].getter<gsfdb_force, true>("force")),
                     timed(libraries_[1].tracker())};
    for (int round = 0; round < 2 * (1 + rounds_ / 10); ++round) times[round % 2].run();
    fmt::print("{:<24}{:>10.0f}{:>11.0f}{:>8.2f}\n",
               fmt::format("tracker from ({}, {})", start.p, start.e), times[0].median(),
               times[1].median(), times[0].median() / times[1].median());
  }

 private:
  std::array<Library, 2> libraries_;
  int rounds_;
  Model model_;
  std::vector<Query> seeded_ = seeded_queries(model_);
  std::vector<Query> track_ = inspiral_queries(model_, {12, 0.5}, query_count);
};

void run(int argc, char** argv) {
  const int rounds = argc > 3 ? std::stoi(argv[3]) : 30;
  if (argc < 3 || rounds < 1)
    throw std::invalid_argument("Usage: beside FIRST SECOND [ROUNDS [DATABASE]]");
  const Comparison both(argv[1], argv[2], rounds, argc > 4 ? argv[4] : default_database());
  fmt::print("The difference is the largest on {} seeded orbits. Times are medians.\n\n",
             query_count);
  fmt::print("{:<13}{:>11}{:>10}{:>11}{:>8}\n", "", "difference", "first ns", "second ns", "ratio");
  both.report<gsfdb_force, true>("force", [](auto f) { return std::array{f.t, f.r, f.phi}; });
  both.report<gsfdb_derivatives, true>("derivatives", [](auto d) {
    return std::array{d.d_dp.t,   d.d_dp.r,   d.d_dp.phi, d.d_de.t,    d.d_de.r,
                      d.d_de.phi, d.d_dchi.t, d.d_dchi.r, d.d_dchi.phi};
  });
  both.report<gsfdb_rates, true>("rates", [](auto r) {
    return std::array{r.dp_dt, r.de_dt, r.e_dchi0_dt};
  });
  both.report<gsfdb_fluxes, false>("fluxes", [](auto f) {
    return std::array{f.energy, f.angular_momentum};
  });
  both.report<gsfdb_averages, false>("averages", [](auto a) {
    return std::array{a.dp_dt, a.dlne_dt};
  });
  both.report<gsfdb_constants, false>("constants", [](auto c) {
    return std::array{c.omega_r, c.omega_phi};
  });
  both.report<double, false>("alpha", [](double alpha) { return std::array{alpha}; });
  for (const Orbit start : {Orbit{11, 0.18}, {12, 0.5}, {12, 0.7}}) both.report_tracker(start);
}

}  // namespace
}  // namespace gsfdb::bench

int main(int argc, char** argv) {
  return gsfdb::bench::exit_status([&] { gsfdb::bench::run(argc, argv); });
}
