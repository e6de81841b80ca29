// What every function of the C interface needs, so that no exception crosses it.
#pragma once

#include <gsfdb/gsfdb.h>

#include <bit>
#include <cstdio>
#include <span>
#include <stdexcept>
#include <string>

#include <gsfdb/model.hpp>

struct gsfdb_model : gsfdb::Model {
  using Model::Model;
};

namespace gsfdb::c_interface {

/// A user's function gave up.
struct CallbackFailure : std::runtime_error {
  using runtime_error::runtime_error;
};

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
  } catch (const CallbackFailure& cause) {
    return report(GSFDB_CALLBACK_FAILED, cause, error);
  } catch (const std::exception& cause) {
    return report(GSFDB_FAILURE, cause, error);
  }
}

template <class Value>
Value& required(Value* pointer, const char* name) {
  if (pointer == nullptr) throw std::invalid_argument(std::string(name) + " is a null pointer");
  return *pointer;
}

/// A caller's array. It may be null if it is empty.
template <class Value>
std::span<Value> array_of(Value* first, int64_t count, const char* things) {
  if (count < 0) {
    throw std::invalid_argument("count = " + std::to_string(count) + " " + things + " is negative");
  }
  if (count > 0) required(first, ("the array of " + std::string(things)).c_str());
  return {first, static_cast<std::size_t>(count)};
}

inline void require_room(int room, int needed, const std::string& things) {
  if (room >= needed) return;
  throw std::invalid_argument("the array holds " + std::to_string(room) + " " + things +
                              ", but there are " + std::to_string(needed));
}

/// Each C structure has the members of its C++ twin, in the same order.
template <class Result, class Query>
int answer(const gsfdb_model* model, Result* result, gsfdb_error* error, const Query& query) {
  return guarded(error, [&] {
    required(model, "the model");
    required(result, "the result") = std::bit_cast<Result>(query());
  });
}

/// Makes what a handle points to. A failure leaves it null.
template <class Object, class Make>
int create(Object** handle, const char* name, gsfdb_error* error, const Make& make) {
  return guarded(error, [&] {
    required(handle, name) = nullptr;
    *handle = make();
  });
}

}  // namespace gsfdb::c_interface
