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
    const Lanes sector = rounded(sectors - 0.5);
    (sector + Sectors::count).store(&samples.sector[first]);
    (2 * (sectors - sector) - 1).store(&samples.xi[first]);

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

/// The cosines and the sines of even and of odd k are summed apart. With other signs, they give the
/// sectors at -chi, pi + chi and pi - chi too.
template <int width>
void expand(const Cell& cell, Sectors::Polynomials polynomials, Sectors::Images images) {
  using Term = LaneBatch<width, Cell::parts * term_size>;
  std::size_t place = 0;
  for (const SeriesRow& row : cell.rows) {
    const double* terms = cell.numbers.data() + row.start;
    for (int n = 0; n < Sectors::powers; ++n, place += Term::size) {
      if (row.terms == 0) continue;
      const auto add = [&](Term& sum, int j) {
        sum.add_product(polynomials[j][n], Term::load(terms + j * Term::size));
      };
      Term even_cos = 0, even_sin = 0, odd_cos = 0, odd_sin = 0;
      for (int j = 0;; j += 4) {
        add(even_cos, std::max(0, j - 1));
        if (j > 0) add(even_sin, j);
        if (j + 1 == row.terms) break;
        add(odd_cos, j + 1);
        add(odd_sin, j + 2);
        if (j + 3 == row.terms) break;
      }
      const double mirror = n % 2 == 0 ? 1 : -1;
      const auto store = [&](const Term& cosines, const Term& sines, int image) {
        (cosines + sines).store(images[image] + place);
        (mirror * (cosines - sines)).store(images[image + 1] + place);
      };
      store(even_cos + odd_cos, even_sin + odd_sin, 0);
      store(even_cos - odd_cos, even_sin - odd_sin, 2);
    }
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
  const Lanes cos_phi = gathered(samples.cos);
  const Lanes sin_phi = gathered(samples.sin);

  // Horner's rule in exp(-i phi), from the highest m down.
  for (int r = static_cast<int>(cell.rows.size()) - 1; r >= 0;) {
    const int channel = cell.rows[r].channel;
    Lanes sums[term_size] = {0, 0, 0, 0};
    int m = 0;
    const auto lower_to = [&](int next_m) {
      for (; m > next_m; --m) {
        GSFDB_UNROLLED for (int n = 0; n < term_size; n += 2) {
          const Lanes real = sums[n] * cos_phi + sums[n + 1] * sin_phi;
          sums[n + 1] = sums[n + 1] * cos_phi - sums[n] * sin_phi;
          sums[n] = real;
        }
      }
      m = next_m;
    };
    for (; r >= 0 && cell.rows[r].channel == channel; --r) {
      if (cell.rows[r].terms == 0) continue;
      lower_to(cell.rows[r].m);
      const double* numbers = sector + r * Sectors::row_size;
      _Pragma("GCC unroll 3") for (const Lanes& function : basis) {
        GSFDB_UNROLLED for (Lanes& sum : sums) sum.add_product(*numbers++, function);
      }
    }
    lower_to(0);
    std::array<double, Lanes::size> real, imaginary;
    sums[0].store(real.data());
    (0 - sums[2]).store(imaginary.data());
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
  return {
      Target::name,
      Target::template run<locate_all<Target::width>, const AmplitudeSpline&, double, Samples&>,
      Short::template run<blend<Short::width>, const Patch&, const Patch::Weights&,
                          Patch::Corners&>,
      Short::template run<expand<Short::width>, const Cell&, Sectors::Polynomials, Sectors::Images>,
      Target::template run<sum_all<Target::width>, const Cell&, const double*, std::span<const int>,
                           Samples&>};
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
    end = first + 1;
    while (end < std::ssize(points) && samples_.cell[end] == samples_.cell[first]) ++end;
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
