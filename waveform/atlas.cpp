#include "waveform/atlas.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "inspiral/edges.hpp"
#include "waveform/in_parallel.hpp"

namespace gsfdb::detail {
namespace {

constexpr int degree = Patch::degree;
/// Relative to the root sum square of an orbit's terms, that of the ones left out.
constexpr double truncation = 3e-7;

/// The Chebyshev polynomials at x, scaled to a mean square of 1, and their derivatives.
struct Chebyshev {
  explicit Chebyshev(double x) : value{1, x}, slope{0, 1} {
    for (int k = 2; k <= degree; ++k) {
      value[k] = 2 * x * value[k - 1] - value[k - 2];
      slope[k] = 2 * x * slope[k - 1] - slope[k - 2] + 2 * value[k - 1];
    }
    for (int k = 1; k <= degree; ++k) {
      value[k] *= std::numbers::sqrt2;
      slope[k] *= std::numbers::sqrt2;
    }
  }

  std::array<double, degree + 1> value, slope;
};

/// A Padua point of the square [-1, 1]^2. The polynomial that is 1 there and 0 at the others is
/// `weight` times the sum over a + b <= degree of T_a(x) T_b(y) times the same at the point, but
/// for half the term in T_degree(x). Bos et al. (2006), J. Approx. Theory 143, 15.
struct PaduaPoint {
  double x, y, weight;
  Chebyshev along_x{x}, along_y{y};
};

const std::vector<PaduaPoint>& padua_points() {
  static const std::vector<PaduaPoint> points = [] {
    using std::numbers::pi;
    std::vector<PaduaPoint> made;
    for (int i = 0; i <= degree; ++i) {
      for (int j = i % 2; j <= degree + 1; j += 2) {
        const double inside = (i % degree == 0 ? 0.5 : 1) * (j % (degree + 1) == 0 ? 0.5 : 1);
        made.push_back({std::cos(pi * i / degree), std::cos(pi * j / (degree + 1)),
                        2 * inside / (degree * (degree + 1))});
      }
    }
    return made;
  }();
  return points;
}

/// From `first` to `last`, in equal ratios of at most 2.
std::vector<double> doubling_edges(double first, double last) {
  const int count = std::max(1, static_cast<int>(std::ceil(std::log2(last / first))));
  std::vector<double> edges;
  for (int k = 0; k <= count; ++k) edges.push_back(first * std::pow(last / first, 1.0 * k / count));
  return edges;
}

/// Which of a patch's cells holds x, and where x lies in it.
std::pair<int, double> cell_along(double x, double first, double last) {
  const double cells = last > first ? (x - first) / (last - first) * Patch::cells : 0;
  const int cell = static_cast<int>(std::clamp(cells, 0.0, Patch::cells - 1.0));
  return {cell, 2 * (cells - cell) - 1};
}

/// An orbit's series in cosines and sines.
struct RealSeries {
  RealSeries() = default;
  explicit RealSeries(const Polarizations& polarizations) {
    for (std::size_t r = 0; r < polarizations[0].series.size(); ++r) {
      const MultipoleSeries& shape = polarizations[0].series[r];
      const int reach = -shape.first_k;
      rows.push_back({shape.m, static_cast<int>(numbers.size()), 2 * reach + 1});
      for (int j = 0; j <= 2 * reach; ++j) {
        for (const Multipoles& side : polarizations) {
          const std::complex<double> up = side.series[r].coefficients[reach + (j + 1) / 2];
          const std::complex<double> down = side.series[r].coefficients[reach - (j + 1) / 2];
          const std::complex<double> term = j == 0       ? up
                                            : j % 2 == 1 ? up + down
                                                         : std::complex(0.0, 1.0) * (up - down);
          numbers.insert(numbers.end(), {term.real(), term.imag()});
          squares += std::norm(term);
        }
      }
    }
  }

  std::vector<Row> rows;
  std::vector<double> numbers;
  double squares = 0;
};

}  // namespace

int terms_needed(const double* numbers, const Row& row, double allowance) {
  double dropped = 0;
  for (int terms = row.terms; terms > 0; --terms) {
    const double* a = numbers + row.start + (terms - 1) * Row::term_size;
    dropped += (a[0] * a[0] + a[1] * a[1]) + (a[2] * a[2] + a[3] * a[3]);
    if (!(dropped <= allowance)) return terms;
  }
  return 0;
}

Patch::Weights node_weights(CellIndex cell) {
  const Chebyshev x((2.0 * cell.x + 1) / Patch::cells - 1);
  const Chebyshev y((2.0 * cell.y + 1) / Patch::cells - 1);
  Patch::Weights weights;
  const std::vector<PaduaPoint>& points = padua_points();
  for (int node = 0; node < Patch::nodes; ++node) {
    const PaduaPoint& point = points[node];
    double value = 0, d_dx = 0, d_dy = 0;
    double inner = 0, inner_slope = 0;  // The sums over b <= degree - a.
    for (int a = degree; a >= 0; --a) {
      inner += point.along_y.value[degree - a] * y.value[degree - a];
      inner_slope += point.along_y.value[degree - a] * y.slope[degree - a];
      const double outer = point.along_x.value[a] * (a == degree ? 0.5 : 1);
      value += outer * x.value[a] * inner;
      d_dx += outer * x.slope[a] * inner;
      d_dy += outer * x.value[a] * inner_slope;
    }
    const double per_cell = point.weight / Patch::cells;
    weights[node] = {point.weight * value, per_cell * d_dx, per_cell * d_dy};
  }
  return weights;
}

// A patch is about as wide as it is far from the singular points: gap = 0, e = -gap/4 and e = 1.
// High powers of e need narrow strips at any gap, so the second is never taken as beyond -1/2.
Atlas::Atlas(const Projection& projection, int threads)
    : projection_(projection), domain_(projection.domain()), threads_(threads) {
  const std::vector<double> gaps = doubling_edges(domain_.gap_min, domain_.p_max - 6);
  for (std::size_t k = 0; k + 1 < gaps.size(); ++k) {
    const double offset = std::min(gaps[k] / 4, 0.5);
    std::vector<double> edges =
        doubling_edges(offset, (domain_.e_max + offset) / (1 - domain_.e_max));
    for (double& edge : edges) edge = (edge - offset) / (1 + edge);
    bands_.push_back({gaps[k], gaps[k + 1], std::move(edges)});
  }
}

double Atlas::shrinkage(double e) const {
  // The range may close up at e_max.
  return std::max(1e-9, 1 - 2 * e / (domain_.p_max - 6 - domain_.gap_min));
}

Place Atlas::locate(Orbit orbit) const {
  const double full_gap = domain_.gap_min + (gap(orbit) - domain_.gap_min) / shrinkage(orbit.e);
  const auto band = std::partition_point(bands_.begin(), bands_.end() - 1,
                                         [&](const Band& b) { return b.last <= full_gap; });
  const std::vector<double>& edges = band->e_edges;
  const auto strip = std::upper_bound(edges.begin() + 1, edges.end() - 1, orbit.e) - 1;
  const auto [x, u] = cell_along(full_gap, band->first, band->last);
  const auto [y, v] = cell_along(orbit.e, strip[0], strip[1]);
  return {{static_cast<int>(band - bands_.begin()), static_cast<int>(strip - edges.begin()), x, y},
          u,
          v};
}

const Patch& Atlas::patch_of(CellIndex cell) {
  const std::lock_guard lock(mutex_);
  const std::pair key(cell.band, cell.strip);
  const auto found = patches_.find(key);
  return found != patches_.end() ? found->second : patches_.emplace(key, build(cell)).first->second;
}

Orbit Atlas::node_orbit(CellIndex cell, int node) const {
  const PaduaPoint& point = padua_points()[node];
  const Band& band = bands_[cell.band];
  const double full_gap = std::lerp(band.first, band.last, (1 + point.x) / 2);
  const double e =
      std::lerp(band.e_edges[cell.strip], band.e_edges[cell.strip + 1], (1 + point.y) / 2);
  const double least = domain_.gap_min;
  return confined(domain_, {6 + 2 * e + least + (full_gap - least) * shrinkage(e), e});
}

Patch Atlas::build(CellIndex cell) const {
  std::array<RealSeries, Patch::nodes> nodes;
  const int threads = std::min(threads_, Patch::nodes);
  in_parallel(threads, [&](std::size_t thread) {
    for (int node = static_cast<int>(thread); node < Patch::nodes; node += threads) {
      nodes[node] = RealSeries(projection_.at(node_orbit(cell, node)));
    }
  });

  // The model gives each row the same length on every orbit.
  const std::vector<Row>& full_rows = nodes.front().rows;
  Patch patch;
  double mean_squares = 0;
  for (const RealSeries& node : nodes) mean_squares += node.squares / Patch::nodes;
  patch.allowance = truncation * truncation * mean_squares / static_cast<double>(full_rows.size());
  int size = 0;
  for (const Row& row : full_rows) {
    int terms = 0;
    for (const RealSeries& node : nodes) {
      terms = std::max(terms, terms_needed(node.numbers.data(), row, patch.allowance));
    }
    patch.rows.push_back({row.m, size, terms});
    size += terms * Row::term_size;
  }

  constexpr int block = Patch::block;
  patch.numbers.resize((size + block - 1) / block * block * Patch::nodes);
  for (std::size_t r = 0; r < full_rows.size(); ++r) {
    for (int j = 0; j < patch.rows[r].terms * Row::term_size; ++j) {
      const int i = patch.rows[r].start + j;
      for (int node = 0; node < Patch::nodes; ++node) {
        patch.numbers[(i / block * Patch::nodes + node) * block + i % block] =
            nodes[node].numbers[full_rows[r].start + j];
      }
    }
  }
  return patch;
}

}  // namespace gsfdb::detail
