#pragma once

#include <stdexcept>
#include <string>

#include "instances/read/json.hpp"

namespace snug::web {

/// Opens the object that every error of the API is. The caller may add the place, and ends it.
inline JsonWriter& begin_error(JsonWriter& out, std::string_view code, std::string_view message) {
  return out.inline_object().key("code").string(code).key("message").string(message);
}

/// Ends a request with this HTTP status. `what()` is the error as a JSON object.
class ApiError : public std::runtime_error {
 public:
  ApiError(int http_status, const std::string& json) : std::runtime_error(json), status(http_status) {}
  ApiError(int http_status, std::string_view code, std::string_view message)
      : ApiError(http_status, as_json(code, message)) {}

  int status;
  std::string allowed;  // with 405, the methods that the address takes

 private:
  static std::string as_json(std::string_view code, std::string_view message) {
    JsonWriter out;
    return std::string(begin_error(out, code, message).end().finish());
  }
};

inline ApiError busy(std::string_view cause) {
  return {503, "busy", "The server is busy: " + std::string(cause) + ". Try again shortly."};
}

inline ApiError bad_method(const std::string& allowed) {
  ApiError error(405, "bad_method", "This address takes " + allowed + ".");
  error.allowed = allowed;
  return error;
}

inline ApiError not_found(std::string_view what) {
  return {404, "not_found", "There is no such " + std::string(what) + "."};
}

}  // namespace snug::web
