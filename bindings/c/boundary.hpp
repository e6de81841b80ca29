// What every function of the C interface needs, so that no exception crosses it.
#pragma once

#include <gsfdb/gsfdb.h>

#include <bit>
#include <cstdio>
#include <stdexcept>
#include <string>

#include <gsfdb/model.hpp>

struct gsfdb_model : gsfdb::Model {
  using Model::Model;
};

namespace gsfdb::c_interface {

inline int report(int status, const std::exception& cause, gsfdb_error* error) {
  if (error != nullptr) std::snprintf(error->message, sizeof error->message, "%s", cause.what());
  return status;
}

template <class Work>
int guarded(gsfdb_error* error, const Work& work) {
  try {
    work();
    return GSFDB_OK;
  } catch (const std::domain_error& cause) {
    return report(GSFDB_OUTSIDE_DOMAIN, cause, error);
  } catch (const std::invalid_argument& cause) {
    return report(GSFDB_BAD_ARGUMENT, cause, error);
  } catch (const std::exception& cause) {
    return report(GSFDB_FAILURE, cause, error);
  }
}

template <class Value>
Value& required(Value* pointer, const char* name) {
  if (pointer == nullptr) throw std::invalid_argument(std::string(name) + " is a null pointer");
  return *pointer;
}

/// Each C structure has the members of its C++ twin, in the same order.
template <class Result, class Query>
int answer(const gsfdb_model* model, Result* result, gsfdb_error* error, const Query& query) {
  return guarded(error, [&] {
    required(model, "the model");
    required(result, "the result") = std::bit_cast<Result>(query());
  });
}

}  // namespace gsfdb::c_interface
