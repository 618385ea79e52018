#include <gmock/gmock.h>

#include "engine/web/api_error.hpp"
#include "engine/web/http/guard.hpp"
#include "instances/error.hpp"

// A Guard opens no socket. The server as a whole is tested from tests/web.
namespace snug::web {
namespace {

constexpr const char* kToken = "0123456789abcdef";

TEST(Guard, OnlyLoopbackGoesWithoutAToken) {
  for (const char* address : {"127.0.0.1", "127.3.2.1", "::1", "localhost"}) EXPECT_NO_THROW(Guard(address, "", {}));
  for (const char* address : {"0.0.0.0", "::", "192.0.2.7", "2001:db8::1"}) {
    EXPECT_THROW(Guard(address, "", {}), InputError) << address;
    EXPECT_THROW(Guard(address, "short", {}), InputError) << address;
    EXPECT_NO_THROW(Guard(address, kToken, {})) << address;
  }
  EXPECT_THROW(Guard("127.0.0.1", "", {"snug.example.com"}), InputError);
  EXPECT_THROW(Guard("127.example.com", kToken, {}), InputError);
}

TEST(Guard, TakesOnlyItsOwnToken) {
  const Guard guard("0.0.0.0", kToken, {});
  const std::string right = std::string("Bearer ") + kToken;
  EXPECT_NO_THROW(guard.check_token(right));
  for (const std::string& wrong : {std::string(), std::string("Bearer "), right.substr(0, 20), right + kToken,
                                   std::string(kToken), std::string("Bearer 0123456789ABCDEF")}) {
    EXPECT_THROW(guard.check_token(wrong), ApiError) << wrong;
  }
}

TEST(Guard, KnowsItsOwnNames) {
  const Guard local("127.0.0.1", "", {});
  const Guard shared("0.0.0.0", kToken, {"Snug.example.com"});
  for (const char* host : {"localhost", "LOCALHOST:80", "127.0.0.1:7684", "[::1]", "[::1]:7684"})
    EXPECT_NO_THROW(local.check_site(host, {})) << host;
  for (const char* host : {"", "example.com", "localhost.example.com", "127.0.0.1.example.com:80", "localhost:1@x"}) {
    EXPECT_THROW(local.check_site(host, {}), ApiError) << host;
    EXPECT_THROW(shared.check_site(host, {}), ApiError) << host;
  }
  EXPECT_THROW(local.check_site("192.0.2.7", {}), ApiError);
  EXPECT_NO_THROW(shared.check_site("192.0.2.7:7684", "http://192.0.2.7:7684"));
  EXPECT_NO_THROW(shared.check_site("snug.example.com", "https://snug.example.com"));
  EXPECT_THROW(shared.check_site("snug.example.com", "https://example.com"), ApiError);
}

}  // namespace
}  // namespace snug::web
