// Binds a function of a few numbers so that it also loops over arrays. Results are flat rows of
// numbers, in the order of the C++ structures' members; the package gives them names and shapes.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>

#include <array>
#include <bit>
#include <limits>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>

#if defined(__linux__)
#include <sys/mman.h>
#endif

#include "unlocked.hpp"

namespace gsfdb::python {

namespace nb = nanobind;

using Column = nb::ndarray<const double, nb::ndim<1>, nb::device::cpu>;
/// True for the entries to leave out.
using Mask = std::optional<nb::ndarray<const bool, nb::ndim<1>, nb::device::cpu>>;
using Array2d = nb::ndarray<nb::numpy, double, nb::ndim<2>>;

template <std::size_t Count>
using Numbers = std::array<double, Count>;

template <class Result>
using Members = Numbers<sizeof(Result) / sizeof(double)>;

template <class Result>
Members<Result> members(const Result& result) {
  return std::bit_cast<Members<Result>>(result);
}

/// As NumPy does for its own arrays. First touching small pages costs as much as a fast query.
inline void ask_for_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#if defined(MADV_HUGEPAGE)
  constexpr std::size_t page_bytes = std::size_t{2} << 20;
  if (std::align(page_bytes, page_bytes, memory, bytes) != nullptr) {
    madvise(memory, bytes, MADV_HUGEPAGE);  // It is only advice, so a refusal does no harm.
  }
#endif
}

/// Many results, with a contiguous row for each member. Only `release` needs the GIL.
template <class Result>
class Table {
 public:
  explicit Table(std::size_t count)
      : count_(count), values_(std::make_unique_for_overwrite<double[]>(width * count)) {
    ask_for_huge_pages(values_.get(), width * count * sizeof(double));
  }

  void set(std::size_t i, const Result& result) {
    const Members<Result> column = members(result);
    for (std::size_t k = 0; k < width; ++k) values_[k * count_ + i] = column[k];
  }

  void set_nan(std::size_t i) {
    for (std::size_t k = 0; k < width; ++k) {
      values_[k * count_ + i] = std::numeric_limits<double>::quiet_NaN();
    }
  }

  Array2d release() {
    const nb::capsule owner(values_.get(),
                            [](void* data) noexcept { delete[] static_cast<double*>(data); });
    return {values_.release(), {width, count_}, owner};
  }

 private:
  static constexpr std::size_t width = std::tuple_size_v<Members<Result>>;

  std::size_t count_;
  std::unique_ptr<double[]> values_;
};

/// `result(i)` for each i, computed without the GIL. A refusal names its i.
template <class Function>
Array2d tabulate(std::size_t count, const Mask& mask, const Function& result) {
  if (mask && mask->size() != count) throw std::invalid_argument("the mask differs in length");
  Table<decltype(result(0))> table(count);
  Unlocked::run([&](Unlocked& unlocked) {
    for (std::size_t i = 0; i < count; ++i) {
      if (i % 256 == 0) unlocked.check_signals();
      if (mask && (*mask)(i)) {
        table.set_nan(i);
        continue;
      }
      try {
        table.set(i, result(i));
      } catch (const std::domain_error& error) {
        throw std::domain_error(error.what() + (" (at flat index " + std::to_string(i) + ")"));
      }
    }
  });
  return table.release();
}

template <class>
nb::arg plain_argument() {
  return nb::arg();
}

/// Binds `name(numbers, options...)` and `name(columns, mask, options...)`.
template <class Result, std::size_t Count, class... Options>
void bind_query(nb::module_& module, const char* name,
                Result (*query)(Numbers<Count>, Options...)) {
  module.def(name, [query](Numbers<Count> numbers, Options... options) {
    return members(query(numbers, options...));
  });
  const auto over_columns = [query](const std::array<Column, Count>& columns, const Mask& mask,
                                    Options... options) {
    const std::size_t count = columns[0].size();
    for (const Column& column : columns) {
      if (column.size() != count) throw std::invalid_argument("the columns differ in length");
    }
    return tabulate(count, mask, [&](std::size_t i) {
      Numbers<Count> numbers;
      for (std::size_t k = 0; k < Count; ++k) numbers[k] = columns[k](i);
      return query(numbers, options...);
    });
  };
  // Older versions of nanobind refuse None unless it is allowed here.
  module.def(name, over_columns, nb::arg(), nb::arg().none(), plain_argument<Options>()...);
}

}  // namespace gsfdb::python
