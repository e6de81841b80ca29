// Evaluating splines, with vector registers of any width.
#pragma once

#include <array>
#include <cstddef>
#include <utility>

#include "interp/splines/lanes.hpp"
#include "interp/splines/spline.hpp"

namespace gsfdb::detail {

/// A factor for each of four lanes, which the other four repeat.
using LaneScales = std::array<double, 4>;

/// Interpolated quantities, with their derivatives in x and y per cell.
template <class Values>
struct Sloped {
  Values value, d_dx, d_dy;
};

template <int width>
class SplineLoops {
 public:
  /// The polynomials `basis` at the position t within a cell.
  template <int degree>
  static Weights<degree> weights(double t,
                                 const SplineBasis<degree>& basis = spline_basis<degree>) {
    Weights<degree> result;
#pragma GCC unroll 3
    for (int part = 0; part * width <= degree; ++part) {
      const Vector<width> s = vectors<width>(spline_distance<degree>.start.data())[part] +
                              t * vectors<width>(spline_distance<degree>.direction.data())[part];
      Vector<width> sum = vectors<width>(basis[degree].data())[part];
#pragma GCC unroll 5
      for (int power = degree - 1; power >= 0; --power) {
        sum = sum * s + vectors<width>(basis[power].data())[part];
      }
      vectors<width>(result.data())[part] = sum;
    }
    // Keeps them in memory: a load spreads one weight over a register faster than a shuffle does.
    asm("" : "+m"(result));
    return result;
  }

  static Lanes value(const SplinePlane& plane, double x, double y) {
    const CellPoint at = plane.locate(x, y);
    const Weights<quintic> along_x = weights<quintic>(at.t_x);
    const Weights<quintic> along_y = weights<quintic>(at.t_y);
    const std::ptrdiff_t row_length = plane.y().knots();
    Lanes result;
#pragma GCC unroll 4
    for (int part = 0; part < parts; ++part) {
      Vector<width> columns[quintic + 1] = {};
      const double* row = plane.at(at.row, at.column).data();
#pragma GCC unroll 6
      for (int i = 0; i <= quintic; ++i) {
        if (i > 0) row = plain_address(row + 8 * row_length);
#pragma GCC unroll 6
        for (int j = 0; j <= quintic; ++j) {
          const Vector<width> term = along_x[i] * vectors<width>(row)[j * parts + part];
          columns[j] = i == 0 ? term : columns[j] + term;
        }
      }
      Vector<width> sum = along_y[0] * columns[0];
#pragma GCC unroll 5
      for (int j = 1; j <= quintic; ++j) sum += along_y[j] * columns[j];
      vectors<width>(result.data())[part] = sum;
    }
    return result;
  }

  /// Writes the lanes of each of the cell's planes, times `scales`, one plane after another.
  static void blend(const CellView& cell, const Weights<quartic>& along_x,
                    const Weights<quartic>& along_y, const LaneScales& scales, double* out) {
    CellWeights products;
#pragma GCC unroll 5
    for (int i = 0; i <= quartic; ++i) {
#pragma GCC unroll 3
      for (int part = 0; part * width <= quartic; ++part) {
        vectors<width>(products[i].data())[part] =
            along_x[i] * vectors<width>(along_y.data())[part];
      }
    }
    const auto [a, b, c, d] = scales;
    Lanes scale;
    *vectors<8>(scale.data()) = Vector<8>{a, b, c, d, a, b, c, d};

    int rest = cell.planes;
    for (; rest > block; rest -= block)
      blend_block<block>(cell, rest - block, products, scale, out);
    // A switch on the number that is left.
    [&]<int... below>(std::integer_sequence<int, below...>) {
      ((rest == below + 1 ? blend_block<below + 1>(cell, 0, products, scale, out) : void()), ...);
    }
    (std::make_integer_sequence<int, block>());
  }

 private:
  using CellWeights = std::array<Weights<quartic>, quartic + 1>;

  static constexpr int parts = 8 / width;
  /// The planes that fit in the registers, with a few to spare: AVX-512 has 32, the others 16.
  static constexpr int block = (width == 8 ? 24 : 12) / parts;

  template <int planes>
  static void blend_block(const CellView& cell, int first, const CellWeights& products,
                          const Lanes& scale, double* out) {
    Vector<width> sum[planes * parts] = {};
#pragma GCC unroll 1
    for (int i = 0; i <= quartic; ++i) {
#pragma GCC unroll 5
      for (int j = 0; j <= quartic; ++j) {
        const double* knot = plain_address(cell.knots[i * cell.row_length + j][first].data());
#pragma GCC unroll 24
        for (int k = 0; k < planes * parts; ++k) sum[k] += products[i][j] * vectors<width>(knot)[k];
      }
    }
#pragma GCC unroll 24
    for (int k = 0; k < planes * parts; ++k) {
      vectors<width>(out + 8 * first)[k] = sum[k] * vectors<width>(scale.data())[k % parts];
    }
  }
};

/// Values and derivatives at one point of a cell, four lanes at a time. `width` is 2 or 4.
template <int width, int degree>
class SlopedBlend {
 public:
  explicit SlopedBlend(const CellPoint& at)
      : x_(Loops::template weights<degree>(at.t_x)),
        y_(Loops::template weights<degree>(at.t_y)),
        x_slopes_(Loops::template weights<degree>(at.t_x, spline_basis_slopes<degree>)),
        y_slopes_(Loops::template weights<degree>(at.t_y, spline_basis_slopes<degree>)),
        row_(at.row),
        column_(at.column) {}

  /// One part, of `width` lanes, of the coefficients at the knots of one row of the cell.
  using Row = std::array<Vector<width>, degree + 1>;

  /// `load(i, part, row)` fills that part of row i.
  template <class Load>
  Sloped<std::array<double, 4>> operator()(const Load& load) const {
    Sloped<std::array<double, 4>> result;
    for (int part = 0; part < 4 / width; ++part) {
      Vector<width> value{}, d_dx{}, d_dy{};
#pragma GCC unroll 1
      for (int i = 0; i <= degree; ++i) {
        Row row;
        load(i, part, row);
        Vector<width> sum = y_[0] * row[0];
        Vector<width> slope = y_slopes_[0] * row[0];
#pragma GCC unroll 5
        for (int j = 1; j <= degree; ++j) {
          sum += y_[j] * row[j];
          slope += y_slopes_[j] * row[j];
        }
        value += x_[i] * sum;
        d_dx += x_slopes_[i] * sum;
        d_dy += x_[i] * slope;
      }
      vectors<width>(result.value.data())[part] = value;
      vectors<width>(result.d_dx.data())[part] = d_dx;
      vectors<width>(result.d_dy.data())[part] = d_dy;
    }
    return result;
  }

  /// The first four lanes of the plane whose cell this is.
  Sloped<std::array<double, 4>> operator()(const SplinePlane& plane) const
      requires(degree == quintic) {
    return (*this)([&](int i, int part, Row& row) {
      const Lanes* const knots = &plane.at(row_ + i, column_);
#pragma GCC unroll 6
      for (int j = 0; j <= degree; ++j) row[j] = vectors<width>(knots[j].data())[part];
    });
  }

 private:
  using Loops = SplineLoops<width>;

  Weights<degree> x_, y_, x_slopes_, y_slopes_;
  int row_, column_;
};

/// For the paths that are not worth compiling for each instruction set.
using PortableLoops = SplineLoops<2>;

}  // namespace gsfdb::detail
