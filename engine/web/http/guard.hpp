#pragma once

#include <optional>
#include <string>
#include <vector>

namespace snug::web {

/// Decides who may talk to the server.
class Guard {
 public:
  /// `address` is where the server is to listen, and `names` are further names that it goes by. Refuses a server that
  /// other machines could reach without a token.
  Guard(const std::string& address, std::string token, std::vector<std::string> names);

  /// These two throw an ApiError. The first keeps out the pages of other sites, which a browser would let call us.
  void check_site(const std::string& host, const std::optional<std::string>& origin) const;
  void check_token(const std::string& authorization) const;

 private:
  bool loopback_;
  std::string token_;
  std::vector<std::string> names_;
};

}  // namespace snug::web
