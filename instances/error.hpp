#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <string_view>
#include <utility>

namespace snug {

/// The user can mend this: bad input or bad usage. Any other exception is a failure of the program or the machine.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

template <class... Args>
[[noreturn]] void refuse(fmt::format_string<Args...> message, Args&&... args) {
  throw InputError(fmt::format(message, std::forward<Args>(args)...));
}

/// Runs `step`, and puts `place` in front of any complaint that it makes.
template <class Step>
auto at_place(std::string_view place, const Step& step) {
  try {
    return step();
  } catch (const InputError& error) {
    refuse("{}: {}", place, error.what());
  }
}

}  // namespace snug
