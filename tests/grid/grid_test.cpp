// The grid library, driven by solvers that are instant and can be made to fail.
#include <algorithm>
#include <numeric>
#include <set>

#include "generator/grid/build.hpp"
#include "generator/grid/merge.hpp"
#include "generator/grid/verify.hpp"
#include "orbit/force_series.hpp"
#include "store/columns.hpp"
#include "store/writer.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"

namespace gsfdb::grid {
namespace {

using gsfdb::testing::Contains;
using store::Grid;
using store::NodeId;

constexpr store::Settings small{{4, 14, 0.2}, {4, 3}, {5, 4}, 1e-6, 1e-10};
constexpr store::Settings full{{0.02, 100, 0.8}, {32, 16}, {42, 21}, 1e-6, 1e-10};

store::ForceNode fake_force(Orbit orbit, double tolerance) {
  const double e = orbit.e;
  return {{{2, 0, 0, -0.1}, {e, e / 10, e / 5, -e / 10}, {e * e, 0, 0, 0}, {}},
          1 / orbit.p,
          tolerance,
          -2 / orbit.p,
          tolerance / 2};
}

Fluxes fake_fluxes(Orbit orbit, double tolerance) {
  const double torque = 6.4 * std::pow(orbit.p, -3.5);
  const double excess = 6.4 * std::pow(orbit.p, -5);
  return {.energy = orbit_constants(orbit).omega_phi * torque + orbit.e * orbit.e * excess,
          .angular_momentum = torque,
          .eccentric_excess = excess,
          .error = tolerance};
}

Multipoles fake_amplitudes(Orbit orbit, double tolerance) {
  return {{{2, 0, 0, {}}, {2, 1, 0, {}}, {2, 2, -1, {orbit.e, 1 / orbit.p}}}, tolerance};
}

constexpr store::Settings with_everything(store::Settings settings) {
  settings.has_redshift = true;
  settings.amplitude_shape = {3, 2};
  settings.amplitude_tolerance = 1e-5;
  settings.amplitude_l_max = 2;
  return settings;
}

Solvers fake_solvers() {
  Solvers solvers;
  solvers[Grid::force] = solvers[Grid::dipole] = fake_force;
  solvers[Grid::flux] = solvers[Grid::spin_flux] = fake_fluxes;
  solvers[Grid::amplitude] = fake_amplitudes;
  return solvers;
}

std::vector<NodeId> all_nodes(const store::Settings& settings) {
  std::vector<NodeId> nodes;
  for (const Grid grid : {Grid::force, Grid::flux}) {
    for (int index = 0; index < settings.shape(grid).size(); ++index)
      nodes.push_back({grid, index});
  }
  return nodes;
}

struct Workshop {
  testing::TemporaryFolder folder;
  BuildRequest request{folder / "grid.sqlite", small};
  Solvers solvers = fake_solvers();
  std::vector<std::string> warnings;
  std::vector<Progress> steps;
  Observer observer{[this](const Progress& progress) { steps.push_back(progress); },
                    [this](const std::string& message) { warnings.push_back(message); }};

  BuildReport run() { return build(request, solvers, observer); }
};

TEST_CASE("the flux grid follows from the force grid") {
  CHECK(default_flux_shape({4, 3}).along_e == 5);
  CHECK(default_flux_shape({40, 20}).along_p == 52);
  CHECK(default_flux_shape({128, 128}).along_p <= store::max_flux_nodes_per_side);
  CHECK(default_flux_tolerance(1e-6) == 1e-10);
  CHECK(default_flux_tolerance(1e-9) == 1e-12);
  CHECK(default_flux_tolerance(0.1) == 1e-6);
}

TEST_CASE("shards cover the grid once, at about equal cost, with costly orbits first") {
  const int count = GENERATE(1, 3, 16, 32);
  const std::vector<NodeId> nodes = all_nodes(full);
  std::vector<NodeId> dealt;
  std::vector<double> costs;
  for (int index = 0; index < count; ++index) {
    const std::vector<NodeId> order = plan(full, nodes, {index, count});
    const auto cost = [](NodeId node) { return cost_of(full, node); };
    CHECK(std::ranges::is_sorted(order, std::greater(), cost));
    dealt.insert(dealt.end(), order.begin(), order.end());
    costs.push_back(0);
    for (const NodeId node : order) costs.back() += cost(node);
  }
  CHECK(std::ranges::is_permutation(dealt, nodes));
  CHECK(std::ranges::max(costs) < 1.6 * std::reduce(costs.begin(), costs.end()) / count);
}

TEST_CASE_METHOD(Workshop, "each orbit is in the file before the next one starts") {
  int started = 0;
  bool in_step = true;
  const auto watched = [&](auto solve) {
    return [&, solve](Orbit orbit, double tolerance) {
      const store::Census census = store::Reader(request.path).census();
      in_step = in_step && std::ssize(census.missing) == 32 - started++;
      return solve(orbit, tolerance);
    };
  };
  solvers[Grid::force] = watched(fake_force);
  solvers[Grid::flux] = watched(fake_fluxes);
  CHECK(run().solved == 32);
  CHECK(in_step);
  REQUIRE(steps.size() == 33);
  CHECK(std::ranges::is_sorted(steps, {}, &Progress::fraction));
  CHECK(steps.back().fraction == 1);
  CHECK(steps.back().seconds_left == 0.0);

  const std::string finished = testing::read_file(request.path);
  CHECK(run().solved == 0);
  CHECK(testing::read_file(request.path) == finished);
}

TEST_CASE_METHOD(Workshop, "a finished file is compacted") {
  request.settings.force_shape = {12, 8};
  solvers[Grid::force] = [](Orbit orbit, double tolerance) {
    store::ForceNode force = fake_force(orbit, tolerance);
    force.harmonics.resize(20);
    return force;
  };
  std::uintmax_t loose_size = 0;
  observer.progress = [&](const Progress&) {
    loose_size = std::filesystem::file_size(request.path);
  };
  run();
  CHECK(std::filesystem::file_size(request.path) < loose_size);
  CHECK(warnings.empty());
  CHECK(store::read_contents(request.path).forces.back().harmonics.size() == 20);
}

TEST_CASE_METHOD(Workshop, "a failed orbit is recorded, the rest go on, and a second run retries") {
  request.threads = 3;
  solvers[Grid::force] = [](Orbit orbit, double tolerance) {
    if (orbit.p == small.orbit({Grid::force, 2}).p) throw std::runtime_error("it diverged");
    store::ForceNode force = fake_force(orbit, tolerance);
    if (orbit.p == small.orbit({Grid::force, 7}).p) force.alpha = std::nan("");
    if (orbit.p == small.orbit({Grid::force, 9}).p) force.error = 0.25;
    return force;
  };
  const BuildReport report = run();
  CHECK(report.solved == 30);
  CHECK(report.failed == 2);
  CHECK(report.census.grids[Grid::force].above_tolerance == 1);
  CHECK(warnings.size() == 3);
  const std::vector<store::Failure> failures = store::Reader(request.path).failures();
  REQUIRE(failures.size() == 2);
  CHECK(failures[0].message == "it diverged");
  CHECK(failures[1].node == NodeId{Grid::force, 7});
  CHECK_THROWS_WITH(store::read_contents(request.path), Contains("incomplete"));

  solvers[Grid::force] = fake_force;
  CHECK(run().solved == 2);
  CHECK(store::Reader(request.path).failures().empty());
  CHECK(store::read_contents(request.path).forces[9].error == 0.25);
}

TEST_CASE_METHOD(Workshop, "whatever a solver throws or returns, it costs only its orbit") {
  solvers[Grid::force] = [calls = 0](Orbit orbit, double tolerance) mutable -> store::Node {
    if (++calls == 1) throw 7;
    if (calls == 2) throw std::bad_alloc();
    if (calls == 3) return Fluxes{};
    return fake_force(orbit, calls == 4 ? std::nan("") : tolerance);
  };
  CHECK(run().solved == 28);
  CHECK(store::Reader(request.path).failures().size() == 4);
}

/// Files of gsfdb 1.0.0: a build that was killed, and shards 0 and 1 of 3. Never write them again,
/// as they stand for those that users have.
struct ReleasedFiles : Workshop {
  ReleasedFiles() {
    std::filesystem::copy(GSFDB_SOURCE_DIR "/tests/grid/format1", folder / "");
    request.settings = {{4, 14, 0.2}, {3, 2}, {4, 3}, 1e-2, 1e-6, {3, 1}};
    // As the command that made them asks today.
    request.settings = with_everything(request.settings);
    request.asked_format = 1;
  }

  /// What format 1 holds of each solved node, with its name.
  std::set<std::string> nodes_in(const std::string& name) const {
    std::set<std::string> nodes;
    const store::Reader file(folder / name);
    for (const Grid grid : {Grid::force, Grid::flux, Grid::dipole}) {
      file.for_each_node(grid, [&](store::StoredNode&& node) {
        if (auto* force = std::get_if<store::ForceNode>(&node.values)) {
          force->redshift = force->redshift_error = 0;
        }
        nodes.insert(describe(file.settings(), node.id) + store::to_bytes(node.values));
      });
    }
    return nodes;
  }
};

TEST_CASE_METHOD(ReleasedFiles, "a half-built file of format 1 resumes, and keeps what it had") {
  request.path = folder / "half.sqlite";
  const std::string bytes = testing::read_file(request.path);
  const std::set<std::string> before = nodes_in("half.sqlite");
  CHECK(before.size() == 20);
  CHECK((testing::read_file(request.path) == bytes));

  CHECK(run().solved == 16);
  CHECK(std::ranges::includes(nodes_in("half.sqlite"), before));
  CHECK(store::read_contents(request.path).dipoles.size() == 18);
  CHECK(store::Reader(request.path).format_version() == 1);
}

TEST_CASE_METHOD(ReleasedFiles, "shards of format 1 merge with one that is built today") {
  request.path = folder / "shard-2.sqlite";
  request.shard = {2, 3};
  CHECK(run().solved == 14);
  const std::string bytes = testing::read_file(folder / "shard-0.sqlite");
  std::set<std::string> nodes;
  std::vector<std::filesystem::path> shards;
  for (const char* name : {"shard-0.sqlite", "shard-1.sqlite", "shard-2.sqlite"}) {
    nodes.merge(nodes_in(name));
    shards.push_back(folder / name);
  }
  CHECK(merge(folder / "all.sqlite", shards).missing.empty());
  CHECK((nodes_in("all.sqlite") == nodes));
  CHECK(store::Reader(folder / "all.sqlite").settings().oldest_format() == 1);
  CHECK((testing::read_file(folder / "shard-0.sqlite") == bytes));
  CHECK(merge(folder / "half.sqlite", shards).missing.empty());
}

TEST_CASE_METHOD(ReleasedFiles,
                 "a merge keeps faulty nodes marked, until sound ones replace them") {
  const auto merged = folder / "merged.sqlite";
  const std::size_t faulty =
      merge(merged, {folder / "shard-0.sqlite", folder / "shard-1.sqlite"}).faulty.size();
  REQUIRE(faulty == 8);
  SECTION("by resuming") {
    request.path = merged;
    CHECK(run().solved == 12 + 8);
  }
  SECTION("from another shard") {
    run();
    merge(merged, {request.path});
  }
  // The faulty ones do not come back.
  const store::Census census = merge(merged, {folder / "shard-0.sqlite"});
  CHECK(census.missing.empty());
  CHECK(census.faulty.empty());
  for (const Fluxes& fluxes : store::read_contents(merged).fluxes) CHECK(fluxes.error == 1e-6);
}

TEST_CASE_METHOD(Workshop,
                 "a file of format 2 resumes, and merges with a shard that has spin fluxes") {
  const auto old = folder / "old.sqlite";
  std::filesystem::copy(GSFDB_SOURCE_DIR "/tests/store/format2.sqlite", old);
  const store::Settings begun = store::Reader(old).settings();
  store::sqlite::Connection(old, store::sqlite::Access::write)
      .execute("DELETE FROM force_nodes WHERE node > 3");
  request.settings = begun;
  request.settings.spin_flux_shape = {3, 2};
  request.settings.spin_flux_tolerance = 1e-4;
  request.asked_format = 2;
  solvers[Grid::amplitude] = [](Orbit, double) -> Multipoles {
    throw std::runtime_error("not needed");
  };
  std::filesystem::path finished = old;
  SECTION("resuming") {
    request.path = old;
    CHECK(run().solved == 2);
    CHECK(store::Reader(old).format_version() == 2);
  }
  SECTION("merging") {
    run();
    finished = folder / "merged.sqlite";
    merge(finished, {request.path, old});
  }
  CHECK(differences(store::Reader(finished).settings(), begun).empty());
  CHECK(store::Reader(finished).census().missing.empty());
}

/// A finished database, and a request for another that reuses it.
struct SecondBuild : Workshop {
  ReuseReport report;

  SecondBuild() {
    request.settings = with_everything(small);
    request.settings.dipole_factor = {3, 1};
    static const testing::TemporaryFolder shared;
    request.path = shared / "grid.sqlite";
    run();
    request.reuse = request.path;
    request.path = folder / "new.sqlite";
    observer.reuse = [this](const ReuseReport& found) { report = found; };
  }

  /// The fake solvers make each value tell its orbit.
  void check_nodes_are_in_place() const {
    const store::Contents contents = store::read_contents(request.path);
    for (int index = 0; const store::ForceNode& force : contents.forces) {
      const Orbit orbit = request.settings.orbit({Grid::force, index++});
      CHECK_THAT(force.harmonics[1].radial_cons, testing::WithinRel(orbit.e, 1e-14));
      CHECK_THAT(force.redshift,
                 testing::WithinRel(contents.has_redshift ? -2 / orbit.p : 0, 1e-14));
    }
  }
};

TEST_CASE_METHOD(SecondBuild,
                 "a build reuses the nodes that lie on its grids and are good enough") {
  store::Settings& settings = request.settings;
  constexpr int all = 12 + 20 + 36 + 6;
  int expected = all;
  SECTION("the same settings") {}
  SECTION("finer grids, which hold the old ones") {
    settings.force_shape = {4, 9};
    settings.dipole_factor = {1, 1};
    expected -= 36;
    settings.flux_shape = {5, 12};
  }
  SECTION("grids that share a few nodes") {
    settings.force_shape = {4, 5};
    expected -= 8 + 24;
  }
  SECTION("another domain") {
    settings.chart.e_max *= 1 + 1e-9;
    settings.dipole_factor = {1, 1};
    expected = 0;
  }
  SECTION("a tighter tolerance") {
    settings.flux_tolerance /= 2;
    settings.amplitude_tolerance *= 2;
    expected -= 20;
  }
  SECTION("less") {
    settings = cut_to_format(settings, 1);
    expected -= 6;
  }
  CHECK(run().solved == settings.node_count() - expected);
  CHECK(report.reused == expected);
  CHECK(std::ssize(store::Reader(request.path).origins()) == expected);
  check_nodes_are_in_place();
}

TEST_CASE_METHOD(SecondBuild, "shards reuse their own nodes, and a merge keeps the origins") {
  request.settings.force_shape.along_p = 12;
  request.settings.dipole_factor = {1, 1};
  std::vector<std::filesystem::path> shards;
  for (const int index : {0, 1}) {
    request.shard = {index, 2};
    request.path = shards.emplace_back(folder / (std::to_string(index) + ".sqlite"));
    CHECK(std::ssize(run().census.missing) == request.settings.node_count() / 2);
  }
  request.path = folder / "all.sqlite";
  merge(request.path, shards);
  check_nodes_are_in_place();
  const std::vector<store::Origin> origins = store::Reader(request.path).origins();
  CHECK(origins.size() == 38);
  const auto origin = std::ranges::find(origins, NodeId{Grid::force, 14}, &store::Origin::node);
  REQUIRE(origin != origins.end());
  CHECK(origin->source == "grid.sqlite");
  CHECK(origin->source_node == 5);
}

TEST_CASE_METHOD(ReleasedFiles, "force nodes of format 1 are reused only without the redshift") {
  ReuseReport report;
  observer.reuse = [&](const ReuseReport& found) { report = found; };
  request.reuse = GSFDB_SOURCE_DIR "/tests/store/format1.sqlite";
  request.settings = with_everything(store::Reader(*request.reuse).settings());
  const bool has_redshift = GENERATE(true, false);
  request.settings.has_redshift = has_redshift;
  const int again = has_redshift ? request.settings.force_shape.size() : 0;
  const int fluxes = request.settings.flux_shape.size();
  CHECK(run().solved == 6 + again + fluxes);
  CHECK(report.with_known_fault == fluxes);
  CHECK(report.without_redshift == again);
  CHECK(store::Reader(request.path).provenance().size() > 2);
}

TEST_CASE_METHOD(Workshop, "a second build on a busy file is refused, and the first finishes") {
  std::string refusal;
  observer.progress = [&](const Progress& progress) {
    if (progress.finished != 5) return;
    try {
      build(request, solvers, {});
    } catch (const std::runtime_error& error) {
      refusal = error.what();
    }
  };
  CHECK(run().solved == 32);
  CHECK_THAT(refusal, Contains("another build is writing"));
}

TEST_CASE_METHOD(Workshop, "a merge carries failures, and drops those that another shard solved") {
  solvers[Grid::flux] = [](Orbit, double) -> Fluxes { throw std::runtime_error("no luck"); };
  run();
  const auto merged = folder / "merged.sqlite";
  CHECK(merge(merged, {request.path}).missing.size() == 20);
  CHECK(store::Reader(merged).failures().size() == 20);

  solvers[Grid::flux] = fake_fluxes;
  request.path = folder / "second.sqlite";
  run();
  CHECK(merge(merged, {merged, request.path, request.path}).missing.empty());
  CHECK(store::Reader(merged).failures().empty());
}

TEST_CASE("check orbits fill the domain, and depend only on the seed") {
  const std::vector<Orbit> orbits = check_orbits(full.chart, 400, 7);
  REQUIRE(orbits.size() == 400);
  CHECK(std::ranges::all_of(orbits, [](Orbit orbit) {
    return gap(orbit) > 0.02 - 1e-14 && orbit.p <= 100 && orbit.e >= 0 && orbit.e <= 0.8;
  }));
  // The middle of the range of ln(gap) is at 1.37.
  CHECK_THAT(std::ranges::count_if(orbits, [](Orbit o) { return gap(o) < 1.37 && o.e > 0.4; }),
             gsfdb::testing::WithinAbs(100, 30));
  CHECK(orbits[0].e == 0.8);
  CHECK(check_orbits(full.chart, 20, 7)[19].p == orbits[19].p);
  CHECK(check_orbits(full.chart, 20, 8)[19].p != orbits[19].p);
  CHECK_THROWS_AS(check_orbits(full.chart, -1, 7), std::domain_error);
}

TEST_CASE("a comparison finds errors that were planted") {
  const std::vector<Orbit> orbits = {{10, 0.1}, {12, 0.2}, {20, 0.3}, {6.9, 0.4}};
  const auto serve = [](Grid grid, Orbit orbit) -> store::Node {
    store::ForceNode force = fake_force(orbit, 1e-6);
    Fluxes fluxes = fake_fluxes(orbit, 1e-10);
    impose_fluxes(orbit, fluxes, force.harmonics);
    for (Harmonic& term : force.harmonics) {
      term.radial_cons *= 1 + orbit.e * 1e-3;
      term.torque_cons *= 1 + orbit.e * 1e-3;
    }
    fluxes.energy *= 1 + 1e-5;
    force.alpha *= 1.02;
    force.redshift *= 1.03;
    Multipoles waves = fake_amplitudes(orbit, 1e-5);
    for (auto& value : waves.series[2].coefficients) value *= 1.04;
    if (grid == Grid::amplitude) return waves;
    if (grid == Grid::flux) return fluxes;
    return force;
  };
  CheckSettings settings = default_check(with_everything(small));
  CHECK(settings.tolerances[Grid::force] == 1e-7);
  CHECK(settings.tolerances[Grid::flux] == 1e-11);
  settings.threads = 3;
  std::vector<double> reported;
  const auto report = [&](const Comparison& row) { reported.push_back(row.orbit.p); };
  Solvers solvers = fake_solvers();
  auto comparisons = compare(orbits, serve, solvers, settings, report);
  CHECK(reported == std::vector{10.0, 12.0, 20.0, 6.9});
  CHECK_FALSE(comparisons[0].found.at(0).is_within(10));
  CHECK(comparisons[0].found.at(0).is_within(100));

  const std::vector<store::Accuracy> summary = summarize(comparisons, settings, 1);
  REQUIRE(summary.size() == 10);
  CHECK(summary[0].orbits == 3);
  CHECK_THAT(summary[0].worst, testing::WithinRel(3e-4, 1e-5));
  CHECK_THAT(summary[0].median, testing::WithinRel(2e-4, 1e-5));
  CHECK(summary[1].region == "gap < 0.3");
  CHECK_THAT(summary[1].worst, testing::WithinRel(4e-4, 1e-5));
  CHECK_THAT(summary[2].worst, testing::WithinRel(1e-5, 1e-5));
  CHECK_THAT(summary[4].worst, testing::WithinRel(0.02, 1e-5));
  CHECK_THAT(summary[6].worst, testing::WithinRel(0.03, 1e-5));
  CHECK_THAT(summary[8].worst, testing::WithinRel(0.04, 1e-5));
  CHECK(comparisons[0].found.at(3).estimate == 5e-7);

  SECTION("an error of NaN is the worst, wherever it stands") {
    comparisons[GENERATE(0, 1, 2)].found[0].error = std::nan("");
    CHECK(std::isnan(summarize(comparisons, settings, 1)[0].worst));
  }
  SECTION("a fresh solve that fails costs only its orbit") {
    solvers[Grid::flux] = [](Orbit orbit, double tolerance) {
      return fake_fluxes(orbit, orbit.p == 10 ? std::nan("") : tolerance);
    };
    comparisons = compare(orbits, serve, solvers, settings, report);
    CHECK_THAT(comparisons[0].failure, Contains("fresh solve at p = 10"));
    CHECK(summarize(comparisons, settings, 1)[0].orbits == 2);
  }
}

}  // namespace
}  // namespace gsfdb::grid
