// `blend`, `expand` and `sum` are small matrix products. Each keeps up to twelve sums in registers,
// which leaves just enough of AVX2's sixteen for the factors. Their short loops must unroll for
// that.
#include "waveform/mode_sum.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>
#include <utility>

#include "numerics/lane_functions.hpp"
#include "numerics/targets.hpp"

#define GSFDB_UNROLLED _Pragma("GCC unroll 4")

namespace gsfdb::detail {
namespace {

constexpr int steps = GradedAxis::steps;
constexpr int term_size = SeriesRow::term_size;
constexpr int most_lanes = 16;

template <int width>
void locate_all(const AmplitudeSpline& spline, double scale, Samples& samples) {
  using Lanes = LaneBatch<width, 2 * width>;
  static_assert(Lanes::size <= most_lanes);
  const std::size_t count = samples.points.size();
  for (std::size_t first = 0; first < count; first += Lanes::size) {
    const auto elements = [&](double InspiralPoint::*element) {
      return Lanes::gather(
          [&](int k) { return samples.points[std::min(first + k, count - 1)].*element; });
    };
    const Lanes p = elements(&InspiralPoint::p);
    const auto [x, y] = spline.place(p, elements(&InspiralPoint::e));
    const Lanes step_x = clamped(rounded(x - 0.5), 0, steps - 1);
    const Lanes step_y = clamped(rounded(y - 0.5), 0, steps - 1);
    const Lanes u = x - step_x;
    const Lanes v = y - step_y;
    const Lanes upper = if_less(1, u + v, 1, 0);
    (2 * (step_x * steps + step_y) + upper).store(&samples.cell[first]);
    if_less(0, upper, 1 - u, u).store(&samples.u[first]);
    if_less(0, upper, 1 - v, v).store(&samples.v[first]);

    const Lanes sectors =
        within_a_turn(elements(&InspiralPoint::chi)) * (Sectors::count / (2 * std::numbers::pi));
    const Lanes sector = rounded(sectors);
    (sector + Sectors::count).store(&samples.sector[first]);
    (2 * (sectors - sector)).store(&samples.xi[first]);

    const auto [cosine, sine] = small_cos_sin(within_a_turn(elements(&InspiralPoint::phi)));
    cosine.store(&samples.cos[first]);
    sine.store(&samples.sin[first]);
    (scale / p).store(&samples.size[first]);
  }
}

template <int width>
void blend(const Patch& patch, const Patch::Weights& weights, Patch::Corners& corners) {
  using Lanes = LaneBatch<width, 4 * width>;
  const int size = static_cast<int>(corners[0].size());
  for (int i = 0; i < size; i += Lanes::size) {
    const double* numbers =
        &patch.numbers[i / Patch::block * Patch::block * Patch::controls + i % Patch::block];
    Lanes sums[Cell::parts] = {0, 0, 0};
    for (int control = 0; control < Patch::controls; ++control, numbers += Patch::block) {
      GSFDB_UNROLLED for (int r = 0; r < Lanes::size / width; ++r) {
        const simd::Vector<width> values = simd::vectors<width>(numbers)[r];
        GSFDB_UNROLLED for (int corner = 0; corner < Cell::parts; ++corner) {
          sums[corner].parts[r] += weights[control][corner] * values;
        }
      }
    }
    GSFDB_UNROLLED for (int corner = 0; corner < Cell::parts; ++corner) {
      sums[corner].store(&corners[corner][i]);
    }
  }
}

/// One row's terms for a few powers of xi.
template <int width, int first, int count>
void expand_row(const double* terms, Sectors::Polynomials polynomials, double* numbers) {
  using Term = LaneBatch<width, Cell::parts * term_size>;
  Term sums[count];
  GSFDB_UNROLLED for (Term& sum : sums) sum = 0;
  for (const auto& polynomial : polynomials) {
    const Term term = Term::load(std::exchange(terms, terms + Term::size));
    GSFDB_UNROLLED for (int n = 0; n < count; ++n) sums[n].add_product(polynomial[first + n], term);
  }
  GSFDB_UNROLLED for (int n = 0; n < count; ++n) sums[n].store(numbers + (first + n) * Term::size);
}

template <int width>
void expand(const Cell& cell, Sectors::Polynomials polynomials, double* numbers) {
  for (const SeriesRow& row : cell.rows) {
    const double* terms = cell.numbers.data() + row.start;
    expand_row<width, 0, 3>(terms, polynomials.first(row.terms), numbers);
    expand_row<width, 3, Sectors::powers - 3>(terms, polynomials.first(row.terms), numbers);
    numbers += Sectors::row_size;
  }
}

/// Takes from one sample up to a sample for each lane.
template <class Lanes>
void sum_group(const Cell& cell, const double* sector, std::span<const int> chosen,
               Samples& samples) {
  std::array<int, Lanes::size> lanes;
  for (std::size_t k = 0; k < lanes.size(); ++k) lanes[k] = chosen[std::min(k, chosen.size() - 1)];
  const auto gathered = [&](const std::vector<double>& values) {
    return Lanes::gather([&](int k) { return values[lanes[k]]; });
  };
  std::array<Lanes, Sectors::powers * Cell::parts> basis;
  basis[0] = gathered(samples.size);
  basis[1] = basis[0] * gathered(samples.u);
  basis[2] = basis[0] * gathered(samples.v);
  const Lanes xi = gathered(samples.xi);
  for (std::size_t j = Cell::parts; j < basis.size(); ++j) basis[j] = basis[j - Cell::parts] * xi;
  const LaneCosSin<Lanes> phi{gathered(samples.cos), gathered(samples.sin)};

  for (auto row = cell.rows.begin(); row != cell.rows.end();) {
    const int channel = row->channel;
    Lanes plus = 0, cross = 0;
    LaneCosSin<Lanes> m_phi{1, 0};
    for (int m = 0; row != cell.rows.end() && row->channel == channel; ++row) {
      const double* numbers = std::exchange(sector, sector + Sectors::row_size);
      if (row->terms == 0) continue;
      Lanes sums[term_size] = {0, 0, 0, 0};
      _Pragma("GCC unroll 3") for (const Lanes& function : basis) {
        GSFDB_UNROLLED for (Lanes& sum : sums) sum.add_product(*numbers++, function);
      }
      for (; m < row->m; ++m) m_phi = m_phi * phi;
      plus = (plus + sums[0] * m_phi.cos) + sums[1] * m_phi.sin;
      cross = (cross + sums[2] * m_phi.cos) + sums[3] * m_phi.sin;
    }
    std::array<double, Lanes::size> real, imaginary;
    plus.store(real.data());
    (0 - cross).store(imaginary.data());
    std::complex<double>* waves = &samples.waves[channel * samples.points.size()];
    for (std::size_t k = 0; k < lanes.size(); ++k) waves[lanes[k]] = {real[k], imaginary[k]};
  }
}

template <int width>
void sum_all(const Cell& cell, const double* sector, std::span<const int> chosen,
             Samples& samples) {
  using Lanes = LaneBatch<width, 3 * width>;
  for (; chosen.size() > width;
       chosen = chosen.subspan(std::min<std::size_t>(chosen.size(), Lanes::size)))
    sum_group<Lanes>(cell, sector, chosen, samples);
  if (!chosen.empty()) sum_group<LaneBatch<width, width>>(cell, sector, chosen, samples);
}

template <class Target>
constexpr SumKernels kernels_for() {
  using Short = typename Target::Short;
  return {Target::name,
          Target::template run<locate_all<Target::width>, const AmplitudeSpline&, double, Samples&>,
          Short::template run<blend<Short::width>, const Patch&, const Patch::Weights&,
                              Patch::Corners&>,
          Short::template run<expand<Short::width>, const Cell&, Sectors::Polynomials, double*>,
          Target::template run<sum_all<Target::width>, const Cell&, const double*,
                               std::span<const int>, Samples&>};
}

}  // namespace

std::span<const SumKernels> supported_sum_kernels() {
  return simd::supported([](auto target) { return kernels_for<decltype(target)>(); });
}

ModeSum::ModeSum(const Model& model, const Projection& projection, double scale,
                 const SumKernels& kernels)
    : spline_(&AmplitudeSpline::of(model)),
      kernels_(&kernels),
      channels_(projection.channels.size()),
      scale_(scale),
      cells_(*spline_, projection, kernels.blend),
      sectors_(kernels.expand) {}

void ModeSum::locate(std::span<const InspiralPoint> points) {
  Samples& s = samples_;
  s.points = points;
  for (std::vector<double>* values :
       {&s.cell, &s.u, &s.v, &s.sector, &s.xi, &s.cos, &s.sin, &s.size})
    values->resize(points.size() + most_lanes);
  kernels_->locate(*spline_, scale_, s);
}

CellIndex ModeSum::cell_of(int sample) const {
  const int cell = static_cast<int>(samples_.cell[sample]);
  const int x = cell / 2 / steps;
  const int y = cell / 2 % steps;
  return {spline_->along_x.interval_of(x), spline_->along_y.interval_of(y), x, y, cell % 2};
}

std::span<std::complex<double>> ModeSum::operator()(std::span<const InspiralPoint> points) {
  locate(points);
  samples_.waves.resize(channels_ * points.size());
  visits_.clear();
  for (int first = 0, end = 0; first < std::ssize(points); first = end) {
    while (++end < std::ssize(points) && samples_.cell[end] == samples_.cell[first]) continue;
    visits_.push_back({cell_of(first), first, end});
  }
  // The osculating elements swing to and fro across the cells, and each cell is made only once.
  std::ranges::sort(visits_, {}, &Visit::cell);
  if (!visits_.empty() && visits_.back().cell == cells_.latest()) std::ranges::reverse(visits_);
  for (auto visit = visits_.begin(); visit != visits_.end();) {
    const auto first = visit;
    while (visit != visits_.end() && visit->cell == first->cell) ++visit;
    sum({first, visit});
  }
  return samples_.waves;
}

std::span<std::complex<double>> ModeSum::zeros(std::size_t points) {
  samples_.waves.assign(channels_ * points, 0);
  return samples_.waves;
}

void ModeSum::sum(std::span<const Visit> visits) {
  const auto for_each_sample = [&](const auto& use) {
    for (const Visit& visit : visits) {
      for (int k = visit.first; k < visit.end; ++k)
        use(k, static_cast<unsigned>(samples_.sector[k]) % Sectors::count);
    }
  };
  std::array<int, Sectors::count> counts{}, ends;
  for_each_sample([&](int /*sample*/, unsigned sector) { ++counts[sector]; });
  std::exclusive_scan(counts.begin(), counts.end(), ends.begin(), 0);
  chosen_.resize(samples_.points.size());
  for_each_sample([&](int sample, unsigned sector) { chosen_[ends[sector]++] = sample; });

  const Cell& cell = cells_.at(visits.front().cell);
  for (int sector = 0; sector < Sectors::count; ++sector) {
    if (counts[sector] == 0) continue;
    kernels_->sum(cell, sectors_.of(cell, sector),
                  std::span(chosen_).first(ends[sector]).last(counts[sector]), samples_);
  }
}

Cell ModeSum::series_at(Orbit orbit) {
  const InspiralPoint point{.p = orbit.p, .e = orbit.e};
  locate({&point, 1});
  samples_.points = {};
  Cell cell = cells_.at(cell_of(0));
  for (const SeriesRow& row : cell.rows) {
    for (int j = 0; j < row.terms; ++j) {
      double* term = &cell.numbers[row.start + j * Cell::parts * term_size];
      for (int n = 0; n < term_size; ++n)
        term[n] += samples_.u[0] * term[term_size + n] + samples_.v[0] * term[2 * term_size + n];
    }
  }
  return cell;
}

}  // namespace gsfdb::detail
