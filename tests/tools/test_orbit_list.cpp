// `query --input`: every way of saving one list gives the same output, and bad rows are named.
#include <bit>
#include <cmath>
#include <cstdint>
#include <random>
#include <string>
#include <version>

#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"
#include "tools/numbers.hpp"

using gsfdb::testing::Contains;
using namespace gsfdb::testing;
using namespace std::string_literals;

namespace {

const char* const query = "query --input - --format csv";
const char* const clean = "p,e,chi\n10,0.5,-1.25\n12.5,0.25,3\n";

std::string utf16(const std::u16string& text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8 : unit & 0xFF);
    bytes += static_cast<char>(big_endian ? unit & 0xFF : unit >> 8);
  }
  return bytes;
}

}  // namespace

TEST_CASE("a list gives the rows of single queries") {
  CHECK(gsfdb_rows("query --input -", clean).at(1) ==
        gsfdb_rows("query --p 12.5 --e 0.25 --chi 3").at(0));
  CHECK(gsfdb_rows("query --input - --samples 3", "10 0.5\n") ==
        gsfdb_rows("query --p 10 --e 0.5 --samples 3"));
  CHECK(gsfdb_rows("query --input - --show fluxes", "p,e,chi\n10,0.5,\n") ==
        gsfdb_rows("query --p 10 --e 0.5 --show fluxes"));
}

TEST_CASE("each way of saving a list gives the same result") {
  const std::u16string wide = u"p\te\t\u03C7\r\n10\t0.5\t\u22121.25\r\n12.5\t0.25\t3\r\n";
  const std::string text = GENERATE_COPY(values<std::string>({
      "p\te\tchi\n10\t0.5\t-1.25\n12.5\t0.25\t3",
      "  p    e   chi\n  10   0.5 -1.25\n12.5 \t0.25 3  \n",
      "p;e;chi\n10;0,5;-1,25\n12,5;0,25;3\n",
      "sep=;\n10,0;0,5;-1,25\n12,5;0,25;3\n",
      "10 0,5 -1,25\n12,5 0,25 3\n",
      "p,e,chi\n10,\"0,5\",\"-1,25\"\n\"12,5\",\"0,25\",3\n",
      "CHI, Name, E, P\n-1.25, \"a, \"\"b\"\"\nc\", 0.5, 10\n3, d e, .25, +12.5\n",
      "E,e,P,p,chi\n0.9,0.5,1,10,-1.25\n0.9,0.25,2,12.5,3\n",
      "p [M],eccentricity,chi (rad),note\n10,0.5,-1.25\n12.5,0.25,3,caf\xE9\n",
      "m1,m2,a,p0,e0,chi\n1e6,10,0,10,0.5,-1.25\n1e6,10,0,12.5,0.25,3\n",
      "# chi E0 e_0 p_0/M pi\n-1.25 0.9 0.5 10 3\n3 0.9 0.25 12.5 3\n",
      "$p_{0}$ [M];$e_{0}$;chi;p_final;e_final\n10;0.5;-1.25;7;0\n12.5;0.25;3;7;0\n",
      "Semi-latus rectum,Initial eccentricity,chi\n10,0.5,-1.25\n12.5,0.25,3\n",
      "P0,E0,CHI\n10,0.5,-1.25\n12.5,0.25,3\n",
      "p_init,ecc0,chi\n10,0.5,-1.25\n12.5,0.25,3\n",
      "p0,e0,p,e,chi\n20,0.6,10,0.5,-1.25\n20,0.6,12.5,0.25,3\n",
      "10,0.5,-1.25\n12.5,0.25,3\n",
      "# e p chi\n5.0e-01 1.0e+01 -1.25e+00\n2.5e-01 1.25e+01 3.0e+00\n",
      "# columns: chi,p,e\n# made for a test\n-1.25 10 0.5\n3 12.5 0.25\n",
      "# e and p\n10 0.5 -1.25  # the first\n# between\n12.5 0.25 3\n",
      ",p,e,chi\n0,10,0.5,-1.25\n1,12.5,0.25,3\n",
      "\"p\" \"e\" \"chi\"\n\"1\" 10 0.5 -1.25\n\"2\" 12.5 0.25 3\n",
      "2024 survey of p and e,,\n,,\np,e,chi\n10,0.5,-1.25\n12.5,0.25,3\n",
      "Orbits of the second run\n10 0.5 -1.25\n12.5 0.25 3\n",
      " 1.0D+01 5.0D-01 -1.25d0\n 0.125+002 2.5D-01 3.\n",
      "\xEF\xBB\xBFp,e,chi\r\n\r\n10,0.5,-1.25,\r\n,,\r\n12.5,0.25,3,\r\n\r\n",
      "p,e,chi\r10,0.5,-1.25\r12.5,0.25,3\r",
      "p,e,chi\n10,0.5,-1.25\np,e,chi\n12.5,0.25,3\n",
      "| p | e | chi |\n|---|---|---|\n| 10 | 0.5 | -1.25 |\n| 12.5 | 0.25 | 3 |\n",
      utf16(u"\uFEFF" + wide, false),
      utf16(u"\uFEFF" + wide, true),
      utf16(wide, false),
      run_gsfdb(query, clean).out,
      run_gsfdb("query --input -", clean).out,
  }));
  CAPTURE(text);
  const Outcome outcome = run_gsfdb(query, text);
  CHECK(outcome.err.empty());
  CHECK(outcome.out == run_gsfdb(query, clean).out);
}

TEST_CASE("characters and line ends may straddle the reader's blocks") {
  // The row's odd length moves each of its characters onto some block's edge.
  std::u16string text = u"\uFEFFp,e,note\r\n";
  constexpr int rows = 33'000;
  for (int i = 0; i < rows; ++i) text += u"9,0,\U0001F30Cx\r\n";
  const Outcome outcome = run_gsfdb("query --input - --show averages --format csv | wc -l",
                                    utf16(text + u"9,x\r\n", false));
  CHECK(std::stoi(outcome.out) == rows + 1);
  CHECK_THAT(outcome.err, Contains("line " + std::to_string(rows + 2) + ": e = 'x'"));
}

TEST_CASE("a bad or ambiguous row gives its line and the cause") {
  const auto [text, cause] = GENERATE(table<std::string, std::string>({
      {"", "holds no orbits"},
      {"p,e\n10,0.5\n\n11,abc\n", "line 4: e = 'abc' is not a number"},
      {"p,e\n1O,0.5\n11,0.5\n", "line 2: p = '1O' is not a number"},
      {"p,e\n10,0.5\n#N/A,0.5\n", "line 3: p = '#N/A'"},
      {"p,e,chi\n10,0.5,\n", "line 2: chi is missing"},
      {"p,e\n10,0.5\n6.5,0.4\n", "line 3: p = 6.5"},
      {"p,e\n1.5e10,0.5\n", "units of M"},
      {"p,e,chi\n10,0.5,nan\n", "line 2: chi"},
      {"p,e\n10,0,5\n", "line 2: expected 2 fields"},
      {"10 0.5 1\n11 0.5\n", "line 2: expected 3 fields"},
      {"10,0,0,3\n", "line 1: 4 columns need a header"},
      {"10,O.5\n11,0.5\n", "line 1: '10,O.5' is neither"},
      {"x,y\n10,0.5\n", "line 1: 'x,y' is neither"},
      {"# p chi y\n10 0.1 0.5\n", "line 1: '# p chi y' must name both"},
      {"p,e,e\n10,0.5,0.2\n", "line 1: two columns could be e"},
      {"p0,e0,e\n10,0.5,0.2\n", "line 1: two columns could be e: 'e0' and 'e'"},
      {"p0,p_init,e0\n10,11,0.2\n", "line 1: two columns could be p"},
      {"p0 [km],e0\n10,0.2\n", "line 1: the column 'p0 [km]' has another unit"},
      {"p,e,chi (deg)\n10,0.5,90\n", "line 1: the column 'chi (deg)' has another unit"},
      {"p;e;chi\n10;0,5;1.234\n", "line 2: chi = '1.234' is ambiguous"},
      {"p,e,note\n10,0.5,\"open\n11,0.5,\n", "line 2: a quote is never closed"},
      {"PK\3\4\24\0\6\0"s, "line 1: this is not text"},
      {utf16(u"\uFEFFp,e\n10,0.5\n", false) + "1", "line 3: the UTF-16"},
  }));
  CAPTURE(text);
  const Outcome outcome = run_gsfdb(query, text);
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.err, Contains(cause));
}

TEST_CASE("input that cannot be used as asked is refused") {
  CHECK_THAT(run_gsfdb("query --input absent.csv").err, Contains("cannot open absent.csv"));
  CHECK_THAT(run_gsfdb("query --input /").err, Contains("cannot read /"));
  CHECK_THAT(run_gsfdb("query --input - --samples 4", clean).err, Contains("has a chi column"));
  CHECK_THAT(run_gsfdb(query, std::string(2 << 20, '1')).err, Contains("line is longer than"));
  CHECK_THAT(run_gsfdb(query, "p,e,chi_deg\n10,0.5,90\n").err, Contains("'chi_deg' is ignored"));
}

TEST_CASE("a number is rounded correctly, and ends where its form does") {
  const auto [text, length, expected] = GENERATE(table<std::string, int, double>({
      {"0.1", 3, 0.1},
      {"-.5E+1x", 6, -5},
      {"9007199254740993.0000000001", 27, 9007199254740994.0},
      {"4.9e-324", 8, 4.9e-324},
      {"0e99999999999999999999", 22, 0},
      {"0." + std::string(400, '0') + "1e401", 407, 1},
      {"-Infinite", 4, -HUGE_VAL},
      {"1e+", 1, 1},
      {"0x10", 1, 0},
      {"1,5", 1, 1},
      // These are refused, and the value stays.
      {"1e309", 5, 7},
      {"1e-400", 6, 7},
      {" 1", 0, 7},
      {"+1", 0, 7},
      {"-.e1", 0, 7},
  }));
  CAPTURE(text);
  double value = 7;
  const auto result = gsfdb::tools::scan_with_strtod(text.data(), text.data() + text.size(), value);
  CHECK(result.ptr - text.data() == length);
  CHECK((result.ec == std::errc()) == (expected != 7));
  CHECK(value == expected);
}

#ifdef __cpp_lib_to_chars
TEST_CASE("numbers are accepted and refused as the standard library does it") {
  const std::vector<std::string> pieces = {"0", "1",  "17", "308", "324",   "4503599627370497",
                                           ".", ".",  "e",  "E-",  "-",     "+",
                                           " ", ",",  "x",  "inf", "INITY", "NaN",
                                           "(", "a_)"};
  std::mt19937 random(5);
  std::string mismatches;
  for (int trial = 0; trial < 30'000; ++trial) {
    std::string text;
    for (auto count = random() % 7; count > 0; --count) text += pieces[random() % pieces.size()];
    const char* end = text.data() + text.size();
    double ours = 7;
    double theirs = 7;
    const bool same_end = gsfdb::tools::scan_with_strtod(text.data(), end, ours) ==
                          std::from_chars(text.data(), end, theirs);
    const bool same_value =
        std::bit_cast<std::uint64_t>(ours) == std::bit_cast<std::uint64_t>(theirs) ||
        (std::isnan(ours) && std::isnan(theirs));
    if (!same_end || !same_value) mismatches += text + '\n';
  }
  CHECK(mismatches.substr(0, 200).empty());
}
#endif
