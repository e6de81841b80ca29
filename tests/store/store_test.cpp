#include <sqlite3.h>

#include <limits>

#include "store/columns.hpp"
#include "store/writer.hpp"
#include "tests/store/damage.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"

namespace gsfdb::store {
namespace {

namespace fs = std::filesystem;
using gsfdb::testing::Contains;
using testing::read_file;
using testing::TemporaryFolder;
using testing::write_file;

constexpr Settings small{{4, 14, 0.2}, {3, 2}, {4, 3}, 1e-6, 1e-10};

template <class... Columns>
std::int64_t checksum_of(const Columns&... columns) {
  Checksum checksum;
  (checksum.add(columns), ...);
  return checksum.value();
}

Contents random_contents() {
  std::mt19937 random(1);
  const auto number = [&] {
    const int exponent = static_cast<int>(random() % 200) - 100;
    return std::ldexp(std::uniform_real_distribution(-1.0, 1.0)(random), exponent);
  };
  Contents contents{small.chart, small.force_shape, small.flux_shape, {}, {}};
  for (const int count : {4, 1, 17, 130, max_harmonics, 40}) {
    ForceNode& force = contents.forces.emplace_back(ForceNode{{}, number(), 1e-7});
    for (int n = 0; n < count; ++n) {
      force.harmonics.push_back({number(), number(), number(), number()});
    }
  }
  using Limits = std::numeric_limits<double>;
  contents.forces[0].harmonics[1] = {0, Limits::denorm_min(), -Limits::max(), Limits::min()};
  for (int i = 0; i < small.flux_shape.size(); ++i) {
    contents.fluxes.push_back({number(), number(), number(), 2, -0.0, number(), number(), 1e-11});
  }
  return contents;
}

std::vector<double> numbers_of(const Contents& contents) {
  const Chart& chart = contents.chart;
  std::vector<double> numbers = {chart.gap_min, chart.p_max, chart.e_max};
  for (const GridShape shape : {contents.force_shape, contents.flux_shape}) {
    numbers.insert(numbers.end(), {1.0 * shape.along_p, 1.0 * shape.along_e});
  }
  for (const ForceNode& force : contents.forces) {
    numbers.insert(numbers.end(), {force.alpha, force.error});
    for (const Harmonic& h : force.harmonics) {
      numbers.insert(numbers.end(), {h.radial_cons, h.radial_diss, h.torque_cons, h.torque_diss});
    }
  }
  for (const Fluxes& f : contents.fluxes) {
    numbers.insert(numbers.end(),
                   {f.energy, f.angular_momentum, f.energy_infinity, f.angular_momentum_infinity,
                    f.energy_horizon, f.angular_momentum_horizon, f.eccentric_excess, f.error});
  }
  return numbers;
}

/// Plain SQLite, as a user of its shell has it.
class PlainSql {
 public:
  explicit PlainSql(const fs::path& path) { sqlite3_open(path.c_str(), &handle_); }
  PlainSql(const PlainSql&) = delete;
  PlainSql& operator=(const PlainSql&) = delete;
  ~PlainSql() { sqlite3_close(handle_); }

  /// All the columns of all the rows of the statements.
  std::vector<double> run(const char* sql) {
    std::vector<double> values;
    while (*sql != '\0') {
      sqlite3_stmt* statement = nullptr;
      REQUIRE(sqlite3_prepare_v2(handle_, sql, -1, &statement, &sql) == SQLITE_OK);
      while (sqlite3_step(statement) == SQLITE_ROW) {
        for (int i = 0; i < sqlite3_column_count(statement); ++i) {
          values.push_back(sqlite3_column_double(statement, i));
        }
      }
      REQUIRE(sqlite3_finalize(statement) == SQLITE_OK);
    }
    return values;
  }

 private:
  sqlite3* handle_ = nullptr;
};

struct Database {
  TemporaryFolder folder;
  fs::path path = folder / "grid.sqlite";
  Contents contents = random_contents();

  Database() { write_contents(path, contents); }

  void check_refused(const std::string& cause) const {
    CHECK_THROWS_WITH(read_contents(path), Contains(path.string()) && Contains(cause));
  }
};

TEST_CASE_METHOD(Database, "a database reads back exactly, and is one file") {
  CHECK(numbers_of(read_contents(path)) == numbers_of(contents));
  CHECK(std::distance(fs::directory_iterator(path.parent_path()), {}) == 1);
  CHECK_NOTHROW(Reader(path).check_integrity());
  CHECK_THROWS_WITH(write_contents(path, contents), Contains("already exists"));
}

TEST_CASE_METHOD(Database, "plain SQL decodes every harmonic exactly") {
  std::vector<double> expected;
  for (int node = 0; node < small.force_shape.size(); ++node) {
    const Orbit orbit = small.orbit({Grid::force, node});
    double n = 0;
    for (const Harmonic& h : contents.forces[node].harmonics) {
      expected.insert(expected.end(), {1.0 * node, orbit.p, orbit.e, n++, h.radial_cons,
                                       h.radial_diss, h.torque_cons, h.torque_diss});
    }
  }
  CHECK(PlainSql(path).run("SELECT * FROM harmonics ORDER BY node, n") == expected);
}

TEST_CASE_METHOD(Database, "the schema and the list of quantities agree") {
  PlainSql sql(path);
  const auto count = [&](const std::string& rows) {
    return sql.run(("SELECT count(*) FROM " + rows).c_str()).at(0);
  };
  CHECK(count("sqlite_master WHERE type = 'table' AND name LIKE '%nodes'") == quantities.size());
  for (const Quantity& quantity : quantities) {
    CAPTURE(quantity.name);
    CHECK(count("(SELECT group_concat(name, ', ') AS names FROM pragma_table_info('" +
                std::string(quantity.table) + "')) WHERE names = '" +
                with_checksum(column_names(quantity.grid, newest_format)) + "'") == 1);
    // The table of failures accepts only the names that it knows.
    sql.run(("INSERT INTO failures VALUES ('" + std::string(quantity.name) + "', 0, 0, 0, '')")
                .c_str());
  }
}

TEST_CASE_METHOD(Database, "a node passes between processes unchanged") {
  Contents passed = contents;
  for (ForceNode& force : passed.forces) {
    force = std::get<ForceNode>(from_bytes(Grid::force, to_bytes(force)));
  }
  for (Fluxes& flux : passed.fluxes)
    flux = std::get<Fluxes>(from_bytes(Grid::flux, to_bytes(flux)));
  CHECK(numbers_of(passed) == numbers_of(contents));
}

TEST_CASE("a file in format 1 stays readable") {
  // Never write this file again: it stands for those that users have. The sqlite3 shell printed
  // the numbers.
  const fs::path path = GSFDB_SOURCE_DIR "/tests/store/format1.sqlite";
  const Contents contents = read_contents(path);
  CHECK(contents.forces.at(5).alpha == 0.10013528323572474);
  CHECK(contents.forces.at(5).harmonics.at(1).torque_diss == -0.076088259627700577);
  CHECK(contents.fluxes.at(7).angular_momentum_horizon == 2.6637185854342086e-07);
  CHECK(contents.dipoles.size() == 36);
  CHECK_FALSE(contents.has_redshift);
  CHECK(contents.dropped_factor == 1);
  CHECK_THROWS_WITH(read_amplitudes(contents.file), Contains("has no amplitudes"));
  const Reader file(path);
  CHECK(file.format_version() == 1);
  CHECK(file.provenance().at(1).command == "verify");
  CHECK(file.accuracy().at(0).orbits == 2);
  CHECK_NOTHROW(file.check_integrity());
}

TEST_CASE("a file in format 2 stays readable") {
  // Never write this one again either.
  const fs::path path = GSFDB_SOURCE_DIR "/tests/store/format2.sqlite";
  const Contents contents = read_contents(path);
  CHECK(contents.has_redshift);
  CHECK(contents.forces.at(5).redshift == -0.081756852422401979);
  CHECK(contents.forces.at(5).redshift_error == 2.4868343041807386e-06);
  CHECK(contents.dipole_factor.along_e == 3);
  CHECK(contents.dipoles.size() == 54);
  CHECK(contents.dropped_factor == 4);
  CHECK(contents.amplitude_l_max == 10);
  const MultipoleSeries series = read_amplitudes(contents.file).at(7).series.at(5);
  CHECK((series.l == 3 && series.m == 2 && series.first_k == -2));
  CHECK(series.coefficients.at(1) == std::complex(-0.0010584971169009805, 0.00058922223979607224));
  const Reader file(path);
  CHECK(file.format_version() == 2);
  CHECK(file.origins().size() == 72);
  CHECK(file.accuracy().back().quantity == "amplitude");
  CHECK_NOTHROW(file.check_integrity());
}

TEST_CASE("a file in format 3 stays readable") {
  // Nor this one. Its force nodes were reused from the file of format 2.
  const fs::path path = GSFDB_SOURCE_DIR "/tests/store/format3.sqlite";
  const Contents contents = read_contents(path);
  CHECK(contents.dropped_factor == 2.5);
  CHECK(contents.spin_fluxes.size() == 12);
  CHECK(contents.spin_fluxes.at(7).energy == 1.9753245694070143e-05);
  CHECK(contents.spin_fluxes.at(7).eccentric_excess == 4.1846590731730146e-05);
  CHECK(contents.forces.at(5).redshift == -0.081756852422401979);
  CHECK(read_amplitudes(contents.file).size() == 12);
  const Reader file(path);
  CHECK(file.format_version() == 3);
  CHECK(file.census().grids[Grid::force].by_revision == std::map<int, int>{{unknown_revision, 6}});
  CHECK(file.census().grids[Grid::flux].by_revision == std::map<int, int>{{1, 12}});
  CHECK(file.accuracy().back().quantity == "spin_flux");
  CHECK_NOTHROW(file.check_integrity());
}

TEST_CASE("only flux nodes that may have the known fault are read with wider errors") {
  const TemporaryFolder folder;
  const fs::path path = folder / "old.sqlite";
  const auto is_widened = [&] {
    return read_contents(path).fluxes.back().error >
           PlainSql(path).run("SELECT error FROM flux_nodes WHERE node = 11").at(0);
  };
  SECTION("format 3 has the revision of each") {
    fs::copy(GSFDB_SOURCE_DIR "/tests/store/format3.sqlite", path);
    CHECK_FALSE(is_widened());
  }
  SECTION("in format 2 the provenance tells") {
    fs::copy(GSFDB_SOURCE_DIR "/tests/store/format2.sqlite", path);
    CHECK(is_widened());
    PlainSql(path).run("DELETE FROM provenance");
    CHECK(is_widened());
    Writer(path).add(Provenance{"2026", "build", "1.0.0", "6494f37aaaaa", "any"});
    Writer(path).add(Provenance{"2027", "build", "1.2.0", "unknown", "any"});
    CHECK_FALSE(is_widened());
    Writer(path).add(Provenance{"2028", "build", "1.0.0", "unknown", "any"});
    CHECK(is_widened());
  }
}

/// With the redshift, and amplitudes to l = 3 that single precision holds exactly.
struct FullDatabase : Database {
  FullDatabase() {
    std::mt19937 random(5);
    const auto single = [&] {
      return std::ldexp(std::uniform_real_distribution(-1.0F, 1.0F)(random),
                        -static_cast<int>(random() % 140));
    };
    contents.has_redshift = true;
    for (ForceNode& force : contents.forces) {
      force.redshift = single();
      force.redshift_error = 1e-8;
    }
    contents.amplitude_shape = {2, 2};
    contents.amplitude_l_max = 3;
    contents.amplitudes.resize(4, {.series = {}, .error = 1e-5});
    for (Multipoles& node : contents.amplitudes) {
      for (int l = 2; l <= 3; ++l) {
        for (int m = 0; m <= l; ++m) {
          MultipoleSeries series{l, m, static_cast<int>(random() % 600) - 300, {}};
          series.coefficients.resize(random() % 12);  // Some are empty.
          for (auto& value : series.coefficients) value = {single(), single()};
          node.series.push_back(series);
        }
      }
    }
    fs::remove(path);
    write_contents(path, contents);
  }
};

/// The node, l, m, k and both parts of each coefficient.
std::vector<double> numbers_of(const std::vector<Multipoles>& amplitudes) {
  std::vector<double> numbers;
  for (double node = 0; const Multipoles& multipoles : amplitudes) {
    for (const MultipoleSeries& series : multipoles.series) {
      for (double k = series.first_k; const auto value : series.coefficients) {
        numbers.insert(numbers.end(),
                       {node, 1.0 * series.l, 1.0 * series.m, k++, value.real(), value.imag()});
      }
    }
    ++node;
  }
  return numbers;
}

TEST_CASE_METHOD(FullDatabase, "the redshift and the amplitudes read back, also in plain SQL") {
  const Contents opened = read_contents(path);
  CHECK(opened.has_redshift);
  CHECK(opened.forces[4].redshift == contents.forces[4].redshift);
  CHECK(opened.forces[4].redshift_error == 1e-8);
  CHECK(opened.amplitude_l_max == 3);
  CHECK(opened.amplitudes.empty());
  const std::vector<double> expected = numbers_of(contents.amplitudes);
  CHECK(numbers_of(read_amplitudes(opened.file)) == expected);
  CHECK(PlainSql(path).run("SELECT node, l, m, k, re, im FROM multipoles ORDER BY node, l, m, k") ==
        expected);
}

TEST_CASE_METHOD(FullDatabase, "amplitudes load only from the database that was opened") {
  const FileIdentity opened = read_contents(path).file;
  Writer(path).add(Provenance{"today", "verify", "", "", ""});
  CHECK_NOTHROW(read_amplitudes(opened));
  fs::remove(path);
  CHECK_THROWS_WITH(read_amplitudes(opened), Contains("no such file"));
  contents.forces[2].redshift += 1;
  write_contents(path, contents);
  CHECK_THROWS_WITH(read_amplitudes(opened), Contains("another database has replaced"));
}

TEST_CASE_METHOD(FullDatabase, "bad amplitudes are refused when asked for, and not before") {
  const auto forged = [](std::int32_t last_end, int series) {
    std::vector<PackedMultipoles::Range> ranges(series, {0, 1});
    ranges.back().end = last_end;
    const Orbit orbit = node_orbit(small.chart, {2, 2}, 0);
    const auto bytes = std::as_bytes(std::span(ranges));
    std::string sql =
        "UPDATE amplitude_nodes SET error = 0, coefficients = zeroblob(8), ranges = x'";
    for (const std::byte byte : bytes) {
      for (const int shift : {4, 0})
        sql += "0123456789ABCDEF"[(std::to_integer<int>(byte) >> shift) & 15];
    }
    const auto checksum = checksum_of(std::int64_t{0}, orbit.p, orbit.e, 0.0, bytes,
                                      std::string(8, '\0'), std::int64_t{solver_revision});
    return sql + "', checksum = " + std::to_string(checksum) + " WHERE node = 0";
  };
  const std::string whole = read_file(path);
  for (const auto& [sql, cause] : std::vector<std::pair<std::string, std::string>>{
           {"DELETE FROM amplitude_nodes WHERE node = 2", "missing: amplitude node 2"},
           {"UPDATE amplitude_nodes SET error = 0", "wrong checksum for amplitude node 0"},
           {"DROP TABLE amplitude_nodes", "no such table"},
           {forged(2, 7), "do not fit together"},
           {forged(0, 7), "do not fit together"},
           {forged(1, 6), "do not fit together"},
           {forged(1, 3), "another l_max"}}) {
    write_file(path, whole);
    PlainSql(path).run(sql.c_str());
    const FileIdentity opened = read_contents(path).file;
    CHECK_THROWS_WITH(read_amplitudes(opened), Contains(path.string()) && Contains(cause));
  }
}

TEST_CASE_METHOD(FullDatabase, "a writer refuses amplitudes that it cannot hold") {
  Multipoles node = contents.amplitudes[0];
  const auto check_refusal = [&](const std::string& cause) {
    CHECK_THROWS_WITH(Writer(path).add({Grid::amplitude, 0}, node), Contains(cause));
    node = contents.amplitudes[0];
  };
  node.series[1].coefficients = {{0, 1e39}};
  check_refusal("not finite");
  node.series[1].first_k = -max_abs_k - 1;
  check_refusal("past |k|");
  std::swap(node.series[1], node.series[2]);
  check_refusal("not in order");
  node.series.resize(3);
  check_refusal("l_max = 3");
}

TEST_CASE_METHOD(FullDatabase, "damage to the amplitudes gives a clear error or the right answer") {
  const std::string whole = read_file(path);
  const FileIdentity opened = read_contents(path).file;
  std::mt19937 random(6);
  int refused = 0;
  for (int trial = 0; trial < 300; ++trial) {
    CAPTURE(trial);
    write_file(path, testing::damaged(whole, random));
    try {
      const bool right = numbers_of(read_amplitudes(opened)) == numbers_of(contents.amplitudes);
      REQUIRE(right);
    } catch (const std::runtime_error& error) {
      REQUIRE_THAT(error.what(), gsfdb::testing::StartsWith(path.string() + ": "));
      ++refused;
    }
  }
  CHECK(refused > 150);
}

TEST_CASE("the checksum is the documented one") {
  // From the Python function in docs/database-format.md.
  CHECK(checksum_of(std::int64_t{-7}, 0.1, -0.0, std::string_view("nine byte")) ==
        6270143517856696026);
}

TEST_CASE_METHOD(Database, "a file that cannot be served is refused with its path and the cause") {
  const std::string whole = read_file(path);
  SECTION("missing") {
    fs::remove(path);
    check_refused("no such file");
    CHECK_THROWS_WITH(Writer(path), Contains("no such file"));
    CHECK_FALSE(fs::exists(path));
    fs::create_directory(path);
    check_refused("directory");
  }
  SECTION("empty") {
    write_file(path, "");
    check_refused("empty");
  }
  SECTION("truncated") {
    for (const std::size_t size : {std::size_t{50}, std::size_t{4096}, whole.size() - 1}) {
      write_file(path, whole.substr(0, size));
      check_refused("truncated");
    }
  }
  SECTION("edited") {
    const auto [sql, cause] = GENERATE(table<const char*, const char*>({
        {"PRAGMA user_version = 4", "too new: its format version is 4"},
        {"DELETE FROM force_nodes WHERE node = 3", "1 of 18 orbits are missing: force node 3"},
        {"DELETE FROM flux_nodes WHERE node = 11", "incomplete"},
        {"UPDATE settings SET force_along_p = 1000000000", "wrong checksum for the settings"},
        {"UPDATE settings SET p_max = 15", "wrong checksum for the settings"},
        {"UPDATE flux_nodes SET Ldot = 1 WHERE node = 2", "wrong checksum for flux node 2"},
        {"UPDATE force_nodes SET harmonics = zeroblob(128)", "wrong checksum for force node 0"},
        {"UPDATE force_nodes SET harmonics = zeroblob(2000000) WHERE node = 1", "too big"},
        {"UPDATE force_nodes SET node = 99 WHERE node = 5", "force node 99 is outside the grid"},
        {"DROP TABLE flux_nodes", "no such table"},
        {"ALTER TABLE settings RENAME TO t; CREATE VIEW settings AS SELECT * FROM t", "view"},
    }));
    PlainSql(path).run(sql);
    check_refused(cause);
  }
  SECTION("half a harmonic, with the right checksum") {
    const Orbit orbit = small.orbit({Grid::force, 0});
    const std::int64_t checksum =
        checksum_of(std::int64_t{0}, orbit.p, orbit.e, 0.0, 0.0, std::string(48, '\0'), 0.0, 0.0,
                    std::int64_t{solver_revision});
    PlainSql(path).run(("UPDATE force_nodes SET alpha = 0, error = 0, harmonics = zeroblob(48), "
                        "checksum = " +
                        std::to_string(checksum) + " WHERE node = 0")
                           .c_str());
    check_refused("take 48 bytes");
  }
  SECTION("absurd, with the right checksum") {
    using I = std::int64_t;
    const I checksum = checksum_of(I{1}, 4.0, 14.0, 0.2, I{1000000}, I{2}, I{4}, I{3}, 1e-6, 1e-10,
                                   I{1}, I{0}, I{0}, I{0}, 0.0, I{0}, I{1}, I{0}, I{0}, 0.0, 4.0);
    const std::string sql = "UPDATE settings SET force_along_p = 1000000, checksum = ";
    PlainSql(path).run((sql + std::to_string(checksum)).c_str());
    check_refused("1000000x2 nodes is outside the limits");
  }
}

TEST_CASE_METHOD(Database, "a file that is not ours is left untouched") {
  fs::remove(path);
  SECTION("text") { write_file(path, "p e\n10 0.5\n"); }
  SECTION("SQLite") { PlainSql(path).run("CREATE TABLE settings (x)"); }
  SECTION("SQLite with a log") { PlainSql(path).run("PRAGMA journal_mode=WAL; CREATE TABLE t(x)"); }
  const std::string before = read_file(path);
  check_refused("not a gsfdb database");
  CHECK_THROWS_WITH(Writer(path, small), Contains("not a gsfdb database"));
  CHECK(read_file(path) == before);
  CHECK(std::distance(fs::directory_iterator(path.parent_path()), {}) == 1);
}

TEST_CASE_METHOD(Database, "a commit that a crash cut short is undone on opening") {
  const fs::path crashed = folder / "crashed.sqlite";
  PlainSql sql(path);
  // The tiny cache makes the changes spill into the file before the commit.
  sql.run(
      "PRAGMA cache_size = 1; BEGIN; UPDATE flux_nodes SET Edot = 0; "
      "UPDATE force_nodes SET harmonics = zeroblob(50000)");
  fs::copy(path, crashed);
  REQUIRE_THROWS(read_contents(crashed));
  fs::copy(path.string() + "-journal", crashed.string() + "-journal");
  CHECK(numbers_of(read_contents(crashed)) == numbers_of(contents));
}

TEST_CASE_METHOD(Database, "a writer replaces nothing, and refuses what it cannot hold") {
  Settings other = small;
  other.force_tolerance = 1e-5;
  other.flux_shape.along_e = 5;
  CHECK_THROWS_WITH(Writer(path, other),
                    Contains("--tol 1e-06, not 1e-05; --flux-nodes 4x3, not 4x5"));
  Writer writer(path, small);
  writer.add({Grid::force, 0}, contents.forces[1]);
  writer.add(Failure{{Grid::force, 0}, "late news from another build"});
  writer.require_writable();
  CHECK(writer.failures().empty());
  CHECK_THROWS_WITH(writer.add({Grid::force, 6}, contents.forces[1]), Contains("outside the grid"));
  CHECK_THROWS_WITH(writer.add({Grid::force, 0}, ForceNode{}), Contains("0 harmonics"));
  CHECK_THROWS_WITH(writer.add({Grid::flux, 0}, Fluxes{.energy = std::nan("")}),
                    Contains("not finite"));
  CHECK(numbers_of(read_contents(path)) == numbers_of(contents));
}

TEST_CASE_METHOD(Database, "damage gives a clear error or the right answer") {
  const std::string whole = read_file(path);
  const std::vector<double> expected = numbers_of(contents);
  std::mt19937 random(2);
  int refused = 0;
  for (int trial = 0; trial < 1500; ++trial) {
    CAPTURE(trial);
    const fs::path copy = folder / (std::to_string(trial) + ".sqlite");
    write_file(copy, testing::damaged(whole, random));
    try {
      const bool right = numbers_of(read_contents(copy)) == expected;
      REQUIRE(right);
    } catch (const std::runtime_error& error) {
      REQUIRE_THAT(error.what(), gsfdb::testing::StartsWith(copy.string() + ": "));
      ++refused;
    }
    fs::remove(copy);
  }
  CHECK(refused > 1000);
}

}  // namespace
}  // namespace gsfdb::store
