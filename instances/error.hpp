#pragma once

#include <fmt/format.h>

#include <stdexcept>
#include <string_view>
#include <utility>

#include "instances/job/words.hpp"

namespace snug {

/// The user can mend this: bad input or bad usage. Any other exception is a failure of the program or the machine.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;

  /// The same fault as seen from further out: `step` goes in front of its path, and `place`, if any, of its message.
  [[nodiscard]] InputError under(std::string_view step, std::string_view place = {}) const {
    InputError outer(place.empty() ? what() : fmt::format("{}: {}", place, what()));
    outer.path = "/" + replaced(replaced(std::string(step), "~", "~0"), "/", "~1") + path;
    outer.cause = cause;
    return outer;
  }

  std::string path;            // a JSON Pointer into the job, such as /items/3/width; empty if no place is to blame
  std::string cause = what();  // the message without the places that `path` stands for
};

template <class... Args>
[[noreturn]] void refuse(fmt::format_string<Args...> message, Args&&... args) {
  throw InputError(fmt::format(message, std::forward<Args>(args)...));
}

/// Runs `step`, and puts `place` in front of any complaint that it makes. The complaint then has no path.
template <class Step>
auto at_place(std::string_view place, const Step& step) {
  try {
    return step();
  } catch (const InputError& error) {
    refuse("{}: {}", place, error.what());
  }
}

/// Runs `step` for the field `key` of a job, which goes in front of a complaint's path and, if `named`, of its message.
template <class Step>
auto at_field(std::string_view key, const Step& step, bool named = true) {
  try {
    return step();
  } catch (const InputError& error) {
    throw error.under(key, named ? key : "");
  }
}

}  // namespace snug
