// The cost of opening a database and of a force, beside bicubic GSL splines of the same harmonics.
// Usage: query [DATABASE [ROUNDS]]
#include <fmt/format.h>
#include <gsl/gsl_spline2d.h>
#include <sys/resource.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <memory>
#include <optional>
#include <random>

#include <gsfdb/inspiral.hpp>
#include <gsfdb/tracker.hpp>

#include "bench/rounds.hpp"
#include "interp/opening/build_tables.hpp"
#include "orbit/force_series.hpp"

namespace gsfdb::bench {
namespace {

constexpr std::array series{&Harmonic::radial_cons, &Harmonic::radial_diss, &Harmonic::torque_cons,
                            &Harmonic::torque_diss};

struct Query {
  Orbit orbit;
  double chi;
  std::size_t harmonics;  ///< As many as the model serves there.
};

/// One gsl_spline2d for each coefficient of the hybrid force, on a uniform grid in the chart, with
/// shared look-up accelerators. It sums as many harmonics as the model does.
class Baseline {
 public:
  explicit Baseline(const Model& model)
      : chart_{model.domain().gap_min, model.domain().p_max, model.domain().e_max} {
    constexpr int side = 48;
    std::vector<double> axis(side);
    for (int k = 0; k < side; ++k) axis[k] = k / (side - 1.0);
    std::vector<std::vector<double>> values;
    for (int k = 0; k < side * side; ++k) {
      Orbit orbit = chart_.orbit(axis[k % side], axis[k / side]);
      orbit = {std::min(orbit.p, chart_.p_max), std::min(orbit.e, chart_.e_max)};
      const std::vector<Harmonic> harmonics = model.harmonics(orbit);
      values.resize(std::max(values.size(), 4 * harmonics.size()),
                    std::vector<double>(side * side));
      for (std::size_t n = 0; n < 4 * harmonics.size(); ++n) {
        values[n][k] = harmonics[n / 4].*series[n % 4];
      }
    }
    for (const std::vector<double>& grid : values) {
      splines_.emplace_back(gsl_spline2d_alloc(gsl_interp2d_bicubic, side, side),
                            gsl_spline2d_free);
      gsl_spline2d_init(splines_.back().get(), axis.data(), axis.data(), grid.data(), side, side);
    }
  }

  Force force(const Query& query) {
    const double x = std::clamp(chart_.x(gap(query.orbit)), 0.0, 1.0);
    const double y = std::clamp(chart_.y(gap(query.orbit), query.orbit.e), 0.0, 1.0);
    harmonics_.resize(std::min(query.harmonics, splines_.size() / 4));
    for (std::size_t n = 0; n < 4 * harmonics_.size(); ++n) {
      harmonics_[n / 4].*series[n % 4] =
          gsl_spline2d_eval(splines_[n].get(), x, y, &along_x_, &along_y_);
    }
    return force_from_harmonics(query.orbit, harmonics_, query.chi);
  }

 private:
  store::Chart chart_;
  std::vector<std::unique_ptr<gsl_spline2d, void (*)(gsl_spline2d*)>> splines_;
  gsl_interp_accel along_x_{}, along_y_{};
  std::vector<Harmonic> harmonics_;
};

constexpr int query_count = 10'000;

/// Even in time along the adiabatic track from `start` to the domain's edge.
std::vector<Query> along_inspiral(const Model& model, Orbit start) {
  const Inspiral track = evolve(model, {.start = start,
                                        .mass_ratio = 1e-5,
                                        .model = InspiralModel::adiabatic,
                                        .samples = query_count});
  std::vector<Query> queries;
  for (const InspiralPoint& point : track.points) {
    const Orbit orbit{point.p, point.e};
    queries.push_back({orbit, point.chi, model.harmonics(orbit).size()});
  }
  return queries;
}

/// In random order, uniform in e and in p up to `p_max`.
std::vector<Query> scattered(const Model& model, double p_max) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> unit;
  std::vector<Query> queries;
  for (int k = 0; k < query_count; ++k) {
    const double e = model.domain().e_max * unit(random);
    const auto [least, greatest] = model.p_range(e);
    const Orbit orbit{std::lerp(least, std::clamp(p_max, least, greatest), unit(random)), e};
    queries.push_back({orbit, 6.28 * unit(random), model.harmonics(orbit).size()});
  }
  return queries;
}

template <class Evaluate>
Rounds over(const std::vector<Query>& queries, const Evaluate& evaluate) {
  return {query_count, [queries, evaluate](int k) { return evaluate(queries[k]); }};
}

Rounds forces(const Model& model, const std::vector<Query>& queries) {
  return over(queries, [model](const Query& q) { return model.force(q.orbit, q.chi).t; });
}

struct Case {
  std::string name;
  Rounds ours;
  std::optional<Rounds> baseline = {};
  double harmonics = 0;
};

Case comparison(std::string name, const Model& model, Baseline& baseline,
                const std::vector<Query>& queries) {
  double harmonics = 0;
  for (const Query& query : queries) harmonics += static_cast<double>(query.harmonics);
  return {std::move(name), forces(model, queries),
          over(queries, [&baseline](const Query& q) { return baseline.force(q).t; }),
          harmonics / query_count};
}

/// Too fast for an expansion to last, yet slow enough to tempt the tracker into making one.
std::vector<Query> hurried(const Model& model) {
  std::vector<Query> queries;
  for (int k = 0; k < query_count; ++k) {
    const double e = std::min(0.1, model.domain().e_max);
    const auto [least, greatest] = model.p_range(e);
    queries.push_back({{least + (greatest - least) * 0.2 * std::exp(-3e-4 * k), e}, 0.15 * k, 0});
  }
  return queries;
}

Rounds tracked(const Model& model, const std::vector<Query>& queries) {
  return over(queries, [tracker = std::make_shared<Tracker>(model)](const Query& q) {
    return tracker->force(q.orbit, q.chi).t;
  });
}

std::vector<Case> all_cases(const Model& model, Baseline& baseline) {
  std::vector<Case> cases;
  for (const Orbit start : {Orbit{11, 0.18}, {12, 0.5}, {12, 0.7}}) {
    if (!model.contains(start)) continue;
    cases.push_back(comparison(fmt::format("force, inspiral from ({}, {})", start.p, start.e),
                               model, baseline, along_inspiral(model, start)));
  }
  cases.push_back(
      comparison("force, scattered up to p = 12", model, baseline, scattered(model, 12)));
  cases.push_back(comparison("force, scattered everywhere", model, baseline,
                             scattered(model, model.domain().p_max)));
  cases.push_back({"tracker, scattered up to p = 12", tracked(model, scattered(model, 12))});
  cases.push_back({"force, hurried", forces(model, hurried(model))});
  cases.push_back({"tracker, hurried", tracked(model, hurried(model))});

  // The rest follow the middle inspiral.
  const double e = std::min(0.5, model.domain().e_max);
  const std::vector<Query> queries = along_inspiral(model, {12, e});
  const auto add = [&](std::string name, const auto& evaluate) {
    cases.push_back({std::move(name), over(queries, evaluate)});
  };
  add(fmt::format("another chi on (10, {})", e),
      [along = model.along({10, e})](const Query& q) { return along(q.chi).t; });
  add("derivatives", [model](const Query& q) { return model.derivatives(q.orbit, q.chi).d_dp.t; });
  add("rates", [model](const Query& q) { return model.rates(q.orbit, q.chi).dp_dt; });
  add("averages", [model](const Query& q) { return model.averages(q.orbit).dp_dt; });
  add("fluxes", [model](const Query& q) { return model.fluxes(q.orbit).energy; });
  const store::Contents contents = store::read_contents(model.database());
  for (const detail::Kernels& kernels : detail::supported_kernels()) {
    const Model variant(detail::build_tables(contents, "", kernels));
    cases.push_back({fmt::format("force, {} kernels", kernels.name), forces(variant, queries)});
  }
  return cases;
}

void report(const std::vector<Case>& cases) {
  fmt::print("{:<34}{:>9}{:>11}{:>11}{:>15}{:>7}\n", "", "best ns", "median ns", "harmonics",
             "GSL median ns", "ratio");
  for (const auto& [name, ours, baseline, harmonics] : cases) {
    fmt::print("{:<34}{:>9.0f}{:>11.0f}", name, ours.best(), ours.median());
    if (baseline) {
      fmt::print("{:>11.1f}{:>15.0f}{:>7.1f}", harmonics, baseline->median(),
                 baseline->median() / ours.median());
    }
    fmt::print("\n");
  }
}

double peak_megabytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<double>(usage.ru_maxrss) * 1024 / 1e6;
}

void run(const std::filesystem::path& database, int rounds) {
  if (rounds < 1) throw std::invalid_argument("ROUNDS must be a positive whole number");
  const double memory_before = peak_megabytes();
  std::optional<Model> opened;
  const double opening = seconds_for([&] { opened.emplace(database); });
  const Model& model = *opened;
  const Orbit orbit{model.domain().p_max, 0};
  const double fluxes = seconds_for([&] { model.fluxes(orbit); });
  const double force = seconds_for([&] { model.force(orbit, 0); });
  fmt::print(
      "Opening took {:.0f} ms, the first flux {:.0f} ms and the first force {:.0f} ms.\n"
      "That raised the peak memory from {:.0f} to {:.0f} MB.\n\n",
      1e3 * opening, 1e3 * fluxes, 1e3 * force, memory_before, peak_megabytes());

  Baseline baseline(model);
  std::vector<Case> cases = all_cases(model, baseline);
  for (int round = 0; round < rounds; ++round) {
    for (Case& timed : cases) {
      timed.ours.run();
      if (timed.baseline) timed.baseline->run();
    }
  }
  report(cases);
}

}  // namespace
}  // namespace gsfdb::bench

int main(int argc, char** argv) {
  return gsfdb::bench::exit_status([&] {
    gsfdb::bench::run(argc > 1 ? argv[1] : gsfdb::default_database(),
                      argc > 2 ? std::stoi(argv[2]) : 30);
  });
}
