// Both kernels are small matrix products. Each keeps twelve sums in registers, which leaves just
// enough of AVX2's sixteen for the factors. Their short loops must unroll for that.
#include "waveform/mode_sum.hpp"

#include <algorithm>
#include <memory>

#include "numerics/cos_sin.hpp"
#include "numerics/simd.hpp"
#include "numerics/targets.hpp"

#define GSFDB_UNROLLED _Pragma("GCC unroll 4")

namespace gsfdb::detail {
namespace {

template <int width>
void blend(const Patch& patch, const Patch::Weights& weights, Cell& cell) {
  using Vector = simd::Vector<width>;
  constexpr int registers = 4;
  const int size = static_cast<int>(cell.numbers[0].size());
  for (int i = 0; i < size; i += registers * width) {
    const double* numbers =
        &patch.numbers[i / Patch::block * Patch::block * Patch::nodes + i % Patch::block];
    Vector sums[Cell::parts][registers] = {};
    for (int node = 0; node < Patch::nodes; ++node, numbers += Patch::block) {
      GSFDB_UNROLLED for (int r = 0; r < registers; ++r) {
        const Vector values = simd::vectors<width>(numbers)[r];
        GSFDB_UNROLLED for (int part = 0; part < Cell::parts; ++part) {
          sums[part][r] += weights[node][part] * values;
        }
      }
    }
    GSFDB_UNROLLED for (int part = 0; part < Cell::parts; ++part) {
      GSFDB_UNROLLED for (int r = 0; r < registers; ++r) {
        simd::vectors<width>(&cell.numbers[part][i])[r] = sums[part][r];
      }
    }
  }
}

/// The samples that are summed together: one in each lane of three registers.
template <int width>
class Group {
 public:
  static constexpr int registers = 3;
  static constexpr int size = registers * width;

  /// It lays out the basis functions of each part, times 1, u or v, in `scratch`.
  Group(const Cell& cell, std::vector<double>& scratch) : cell_(cell) {
    terms_ = *std::ranges::max_element(cell.longest) | 1;
    std::size_t bytes = sizeof(double) * size * (Cell::parts * terms_ + 2);
    scratch.resize(std::max(scratch.size(), bytes / sizeof(double)));
    void* start = scratch.data();
    std::align(sizeof(Vector), 1, start, bytes);
    for (int part = 0; part < Cell::parts; ++part) {
      basis_[part] = static_cast<double*>(start) + part * terms_ * size;
    }
  }

  /// Takes from one sample up to `size`.
  void operator()(std::span<const Sample> samples) {
    Lanes cos_chi, sin_chi, cos_phi, sin_phi, u, v;
    for (std::size_t k = 0; k < size; ++k) {
      const Sample& sample = samples[std::min(k, samples.size() - 1)];
      const CosSin chi = cos_sin(sample.chi);
      const CosSin phi = cos_sin(sample.phi);
      cos_chi[k] = chi.cos, sin_chi[k] = chi.sin, cos_phi[k] = phi.cos, sin_phi[k] = phi.sin;
      u[k] = sample.u, v[k] = sample.v;
    }
    fill_basis(cos_chi, sin_chi);
    scale_basis(1, u);
    scale_basis(2, v);

    Lanes plus{}, cross{}, cos_m, sin_m{};
    cos_m.fill(1);
    int m = 0;
    for (std::size_t row = 0; row < cell_.rows[0].size(); ++row) {
      for (; m < cell_.rows[0][row].m; ++m) {
        rotate(cos_m.data(), sin_m.data(), cos_phi, sin_phi, cos_m.data(), sin_m.data());
      }
      add_row(row, cos_m, sin_m, plus, cross);
    }
    for (std::size_t k = 0; k < samples.size(); ++k) {
      samples[k].result->plus = plus[k];
      samples[k].result->cross = cross[k];
    }
  }

 private:
  using Vector = simd::Vector<width>;
  struct alignas(sizeof(Vector)) Lanes : std::array<double, size> {};

  static void rotate(const double* cos, const double* sin, const Lanes& by_cos, const Lanes& by_sin,
                     double* new_cos, double* new_sin) {
    GSFDB_UNROLLED for (int r = 0; r < registers; ++r) {
      const Vector c = simd::vectors<width>(cos)[r];
      const Vector s = simd::vectors<width>(sin)[r];
      const Vector by_c = simd::vectors<width>(by_cos.data())[r];
      const Vector by_s = simd::vectors<width>(by_sin.data())[r];
      simd::vectors<width>(new_cos)[r] = c * by_c - s * by_s;
      simd::vectors<width>(new_sin)[r] = s * by_c + c * by_s;
    }
  }

  void fill_basis(const Lanes& cos_chi, const Lanes& sin_chi) {
    double* const basis = basis_[0];
    std::fill_n(basis, size, 1.0);
    if (terms_ == 1) return;
    std::ranges::copy(cos_chi, basis + size);
    std::ranges::copy(sin_chi, basis + 2 * size);
    for (double* next = basis + 3 * size; next < basis + terms_ * size; next += 2 * size) {
      rotate(next - 2 * size, next - size, cos_chi, sin_chi, next, next + size);
    }
  }

  void scale_basis(int part, const Lanes& factor) {
    const double* from = basis_[0];
    double* to = basis_[part];
    for (int j = cell_.longest[part]; j > 0; --j, from += size, to += size) {
      GSFDB_UNROLLED for (int r = 0; r < registers; ++r) {
        simd::vectors<width>(to)[r] =
            simd::vectors<width>(from)[r] * simd::vectors<width>(factor.data())[r];
      }
    }
  }

  void add_row(std::size_t row, const Lanes& cos_m, const Lanes& sin_m, Lanes& plus,
               Lanes& cross) const {
    Vector sums[Row::term_size][registers] = {};
    for (int part = 0; part < Cell::parts; ++part) {
      const Row& series = cell_.rows[part][row];
      const double* numbers = cell_.numbers[part].data() + series.start;
      const double* basis = basis_[part];
      for (int j = 0; j < series.terms; ++j, numbers += Row::term_size, basis += size) {
        GSFDB_UNROLLED for (int n = 0; n < Row::term_size; ++n) {
          GSFDB_UNROLLED for (int r = 0; r < registers; ++r) {
            sums[n][r] += numbers[n] * simd::vectors<width>(basis)[r];
          }
        }
      }
    }
    GSFDB_UNROLLED for (int r = 0; r < registers; ++r) {
      const Vector c = simd::vectors<width>(cos_m.data())[r];
      const Vector s = simd::vectors<width>(sin_m.data())[r];
      simd::vectors<width>(plus.data())[r] += sums[0][r] * c + sums[1][r] * s;
      simd::vectors<width>(cross.data())[r] += sums[2][r] * c + sums[3][r] * s;
    }
  }

  const Cell& cell_;
  int terms_;
  std::array<double*, Cell::parts> basis_;
};

template <int width>
void sum(const Cell& cell, std::span<const Sample> samples, std::vector<double>& scratch) {
  Group<width> group(cell, scratch);
  while (!samples.empty()) {
    const std::size_t count = std::min<std::size_t>(samples.size(), Group<width>::size);
    group(samples.first(count));
    samples = samples.subspan(count);
  }
}

template <class Target>
constexpr SumKernels kernels_for() {
  constexpr int width = Target::width;
  return {
      Target::name, Target::template run<blend<width>, const Patch&, const Patch::Weights&, Cell&>,
      Target::template run<sum<width>, const Cell&, std::span<const Sample>, std::vector<double>&>};
}

}  // namespace

std::span<const SumKernels> supported_sum_kernels() {
  return simd::supported([](auto target) { return kernels_for<decltype(target)>(); });
}

void ModeSum::operator()(std::span<const InspiralPoint> points, std::span<WaveformPoint> waves) {
  samples_.resize(points.size());
  visits_.clear();
  for (std::size_t k = 0; k < points.size(); ++k) {
    const InspiralPoint& point = points[k];
    const Place place = atlas_->locate({point.p, point.e});
    samples_[k] = {place.u, place.v, point.chi, point.phi, &waves[k]};
    waves[k].t = point.t;
    if (visits_.empty() || visits_.back().cell != place.cell) visits_.push_back({place.cell, k, 0});
    ++visits_.back().count;
  }
  // The osculating elements swing to and fro across the cells, and each cell is made only once.
  std::ranges::sort(visits_, {}, &Visit::cell);
  for (auto visit = visits_.begin(); visit != visits_.end();) {
    enter(visit->cell);
    gathered_.clear();
    for (; visit != visits_.end() && visit->cell == cell_.index; ++visit) {
      const auto some = std::span(samples_).subspan(visit->first, visit->count);
      gathered_.insert(gathered_.end(), some.begin(), some.end());
    }
    kernels_->sum(cell_, gathered_, scratch_);
  }
}

void ModeSum::enter(CellIndex index) {
  if (index == cell_.index) return;
  const Patch& patch = atlas_->patch_of(index);
  for (std::vector<double>& numbers : cell_.numbers)
    numbers.resize(patch.numbers.size() / Patch::nodes);
  kernels_->blend(patch, node_weights(index), cell_);
  for (int part = 0; part < Cell::parts; ++part) {
    cell_.rows[part] = patch.rows;
    cell_.longest[part] = 0;
    for (Row& row : cell_.rows[part]) {
      row.terms = terms_needed(cell_.numbers[part].data(), row, patch.allowance);
      cell_.longest[part] = std::max(cell_.longest[part], row.terms);
    }
  }
  cell_.index = index;
}

}  // namespace gsfdb::detail
