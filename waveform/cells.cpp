#include "waveform/cells.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace gsfdb::detail {
namespace {

constexpr int order = GradedAxis::order;
constexpr int term_size = SeriesRow::term_size;
/// Relative to the root sum square of a channel's multipoles, that of the terms left out.
constexpr double truncation = 1e-6;

/// For each harmonic of one row at one control point, the mean square of the multipoles' terms from
/// there on.
std::vector<double> tails_of(const AmplitudeSpline& spline, int x, int y,
                             const Projection::Row& row, std::vector<float>& squares) {
  squares.clear();
  for (const Projection::Share& share : row.shares) {
    const std::span<const float> factors = spline.factors(x, y, share.l, row.m);
    squares.resize(std::max(squares.size(), factors.size()));
    for (std::size_t k = 0; k < factors.size(); ++k) squares[k] += factors[k] * factors[k];
  }
  std::vector<double> tails(squares.size() / 4 + 1);
  double sum = 0;
  for (std::size_t k = tails.size() - 1; k > 0; --k) {
    const float* four = &squares[4 * k - 2];
    tails[k] = sum += 0.5 * ((four[0] + four[1]) + (four[2] + four[3]));
  }
  tails[0] = sum + squares[0] + squares[1];
  return tails;
}

/// Seen from a pole, all rows but one are not.
bool is_seen(const Projection::Row& row) {
  return std::ranges::any_of(row.shares, [](const Projection::Share& share) {
    return share.plus != 0.0 || share.cross != 0.0;
  });
}

int terms_in(int harmonics) { return std::max(0, 2 * harmonics - 1); }

/// One channel's tails at one control point, by row, and the size of a tail that may be left out.
struct Tails {
  std::vector<std::vector<double>> squares;
  double allowance = 0;

  int harmonics_needed(std::size_t row) const {
    const auto matters = [&](double square) { return square > allowance * allowance; };
    return static_cast<int>(std::ranges::partition_point(squares[row], matters) -
                            squares[row].begin());
  }
};

/// Adds this multipole's share to a row's first `terms`.
void add_share(std::span<const float> factors, const Projection::Share& share, int terms,
               double* numbers) {
  const auto [l, plus, cross] = share;
  const std::array by_real{plus.real(), plus.imag(), cross.real(), cross.imag()};
  const std::array by_imaginary{-plus.imag(), plus.real(), -cross.imag(), cross.real()};
  const int count = std::min(terms, static_cast<int>(factors.size() / 2));
  for (int j = 0; j < count; ++j) {
    for (int n = 0; n < term_size; ++n) {
      numbers[j * term_size + n] +=
          factors[2 * j] * by_real[n] + factors[2 * j + 1] * by_imaginary[n];
    }
  }
}

Patch::Weights corner_weights(const AmplitudeSpline& spline, CellIndex cell) {
  const std::array along_x{spline.along_x.weights(cell.patch_x, cell.x + cell.upper),
                           spline.along_x.weights(cell.patch_x, cell.x + 1 - cell.upper)};
  const std::array along_y{spline.along_y.weights(cell.patch_y, cell.y + cell.upper),
                           spline.along_y.weights(cell.patch_y, cell.y + 1 - cell.upper)};
  Patch::Weights weights;
  for (int i = 0; i < order; ++i) {
    for (int j = 0; j < order; ++j) {
      weights[i * order + j] = {along_x[0][i] * along_y[0][j], along_x[1][i] * along_y[0][j],
                                along_x[0][i] * along_y[1][j]};
    }
  }
  return weights;
}

}  // namespace

void Cells::make_patch(int patch_x, int patch_y) {
  std::array<std::vector<double>, Patch::controls> numbers;
  std::array<Tails, Patch::controls> tails;
  std::vector<float> scratch;
  patch_.rows.clear();
  for (int channel = 0; const std::vector<Projection::Row>& rows : projection_->channels) {
    for (int control = 0; control < Patch::controls; ++control) {
      Tails& own = tails[control] = {};
      double total = 0;
      for (const Projection::Row& row : rows) {
        own.squares.push_back(
            tails_of(*spline_, patch_x + control / order, patch_y + control % order, row, scratch));
        total += own.squares.back().front();
      }
      own.allowance = truncation * std::sqrt(total / static_cast<double>(rows.size()));
    }
    for (std::size_t r = 0; r < rows.size(); ++r) {
      int harmonics = 0;
      if (is_seen(rows[r])) {
        for (const Tails& own : tails) harmonics = std::max(harmonics, own.harmonics_needed(r));
      }
      const int start = static_cast<int>(numbers[0].size());
      const int terms = terms_in(harmonics);
      patch_.rows.push_back({{channel, rows[r].m, start, terms}, start + terms * term_size});
      for (int control = 0; control < Patch::controls; ++control) {
        std::vector<double>& own = numbers[control];
        own.resize(start + terms * term_size);
        for (const Projection::Share& share : rows[r].shares) {
          add_share(spline_->factors(patch_x + control / order, patch_y + control % order, share.l,
                                     rows[r].m),
                    share, terms, own.data() + start);
        }
        for (int k = 0; k < harmonics; ++k)
          own.push_back(std::sqrt(tails[control].squares[r][k]) - tails[control].allowance);
      }
    }
    ++channel;
  }

  const std::size_t blocks = (numbers[0].size() + Patch::block - 1) / Patch::block;
  for (std::vector<double>& corner : corners_) corner.resize(blocks * Patch::block);
  patch_.numbers.resize(blocks * Patch::block * Patch::controls);
  for (int control = 0; control < Patch::controls; ++control) {
    numbers[control].resize(blocks * Patch::block);
    for (std::size_t block = 0; block < blocks; ++block) {
      std::copy_n(&numbers[control][block * Patch::block], Patch::block,
                  &patch_.numbers[(block * Patch::controls + control) * Patch::block]);
    }
  }
}

const Cell& Cells::at(CellIndex index) {
  if (index == cell_.index) return cell_;
  const CellIndex before = std::exchange(cell_.index, {});
  if (index.patch_x != before.patch_x || index.patch_y != before.patch_y) {
    make_patch(index.patch_x, index.patch_y);
    cell_.numbers.resize(Cell::parts * corners_[0].size());
  }
  blend_(patch_, corner_weights(*spline_, index), corners_);

  cell_.rows.clear();
  cell_.most_terms = 0;
  double* next = cell_.numbers.data();
  for (const Patch::Row& row : patch_.rows) {
    int terms = 0;
    for (std::vector<double>& corner : corners_) {
      int harmonics = (row.terms + 1) / 2;
      while (harmonics > 0 && !(corner[row.first_excess + harmonics - 1] > 0)) --harmonics;
      std::fill(corner.begin() + row.start + terms_in(harmonics) * term_size,
                corner.begin() + row.first_excess, 0.0);
      terms = std::max(terms, terms_in(harmonics));
    }
    cell_.rows.push_back(
        {row.channel, row.m, static_cast<int>(next - cell_.numbers.data()), terms});
    cell_.most_terms = std::max(cell_.most_terms, terms);
    for (int j = row.start; j < row.start + terms * term_size; j += term_size) {
      for (int n = 0; n < term_size; ++n) {
        next[n] = corners_[0][j + n];
        next[term_size + n] = corners_[1][j + n] - corners_[0][j + n];
        next[2 * term_size + n] = corners_[2][j + n] - corners_[0][j + n];
      }
      next += Cell::parts * term_size;
    }
  }
  cell_.index = index;
  return cell_;
}

}  // namespace gsfdb::detail
