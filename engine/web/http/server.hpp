#pragma once

#include "engine/web/http/api.hpp"
#include "engine/web/http/guard.hpp"

namespace snug::web {

/// Serves `api` on threads of its own, for as long as it lives.
class HttpServer {
 public:
  HttpServer(Api& api, const Guard& guard);
  ~HttpServer();

  /// Port 0 is any free one. Returns the port, or nothing if it cannot be had.
  std::optional<int> listen(const std::string& address, int port);

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace snug::web
