// Queries of one orbit, as integrators make them. Python would take several times as long as the
// query to look at the arguments and to build the result, so both are done here.
#pragma once

#include <nanobind/nanobind.h>

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "queries.hpp"

namespace gsfdb::python {

/// Makes instances of a frozen dataclass of gsfdb.results, without its slow `__init__`.
class Record {
 public:
  explicit Record(const char* name) : type_(nb::module_::import_("gsfdb.results").attr(name)) {
    for (const nb::handle field : type_.attr("__match_args__")) {
      fields_.push_back(nb::borrow(field));
    }
  }

  /// From the values of its fields, in their order.
  nb::object with(std::span<const nb::object> values) const {
    auto* const type = reinterpret_cast<PyTypeObject*>(type_.ptr());
    nb::object record = nb::steal(type->tp_new(type, no_arguments_.ptr(), nullptr));
    if (!record.is_valid()) nb::raise_python_error();
    for (std::size_t k = 0; k < values.size(); ++k) {
      if (PyObject_GenericSetAttr(record.ptr(), fields_.at(k).ptr(), values[k].ptr()) != 0) {
        nb::raise_python_error();
      }
    }
    return record;
  }

  /// From its twin in C++, which holds only numbers.
  template <class Result>
  nb::object operator()(const Result& result) const {
    const Members<Result> numbers = members(result);
    std::array<nb::object, std::tuple_size_v<Members<Result>>> values;
    for (std::size_t k = 0; k < values.size(); ++k) values[k] = nb::float_(numbers[k]);
    return with(values);
  }

 private:
  nb::object type_;
  nb::tuple no_arguments_ = nb::make_tuple();
  std::vector<nb::object> fields_;
};

/// Empty if any is an array, has a unit, or needs the package's care in another way.
template <std::size_t Count>
std::optional<Numbers<Count>> plain_numbers(const nb::tuple& values) {
  if (values.size() != Count) return std::nullopt;
  Numbers<Count> numbers;
  for (std::size_t k = 0; k < Count; ++k) {
    const nb::handle value = values[k];
    const bool plain = PyFloat_Check(value.ptr()) || PyLong_Check(value.ptr());
    if (!plain || !nb::try_cast(value, numbers[k])) return std::nullopt;
  }
  return numbers;
}

/// Binds the query as `bind_query` does, and as `single_<name>(values, options...)`, which gives
/// the finished record for plain numbers, and None for anything else.
template <class MakeRecord, class Result, std::size_t Count, class... Options>
void bind_query(nb::module_& module, const char* name, Result (*query)(Numbers<Count>, Options...),
                const MakeRecord& record) {
  bind_query(module, name, query);
  module.def((std::string("single_") + name).c_str(),
             [query, record](const nb::tuple& values, Options... options) -> nb::object {
               const std::optional<Numbers<Count>> numbers = plain_numbers<Count>(values);
               if (!numbers) return nb::none();
               return record(query(*numbers, options...));
             });
}

}  // namespace gsfdb::python
