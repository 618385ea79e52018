#include "engine/web/http/guard.hpp"

#include <arpa/inet.h>

#include <algorithm>

#include "engine/web/api_error.hpp"
#include "instances/error.hpp"
#include "instances/job/words.hpp"

namespace snug::web {
namespace {

constexpr std::size_t kShortestToken = 16;

enum class Address { Name, Loopback, Other };

Address kind_of(const std::string& text) {
  in_addr four{};
  in6_addr six{};
  if (text == "localhost") return Address::Loopback;
  if (inet_pton(AF_INET, text.c_str(), &four) == 1)
    return ntohl(four.s_addr) >> 24 == IN_LOOPBACKNET ? Address::Loopback : Address::Other;
  if (inet_pton(AF_INET6, text.c_str(), &six) == 1)
    return IN6_IS_ADDR_LOOPBACK(&six) ? Address::Loopback : Address::Other;
  return Address::Name;
}

/// Any port will do, as a tunnel or a proxy has its own.
std::string without_port(std::string host) {
  const auto last = host.find_last_not_of("0123456789");
  if (last != std::string::npos && host[last] == ':') host.resize(last);
  return host.starts_with('[') && host.ends_with(']') ? host.substr(1, host.size() - 2) : host;
}

/// Takes as long for a near miss as for any other.
bool same_secret(std::string_view given, std::string_view secret) {
  unsigned difference = given.size() != secret.size() ? 1 : 0;
  for (std::size_t i = 0; i < given.size(); ++i) difference |= given[i] ^ secret[i % secret.size()];
  return difference == 0;
}

}  // namespace

Guard::Guard(const std::string& address, std::string token, std::vector<std::string> names)
    : loopback_(kind_of(address) == Address::Loopback), token_(std::move(token)), names_(std::move(names)) {
  if (kind_of(address) == Address::Name) refuse("--host: \"{}\" is not an IP address", address);
  if (token_.empty() && (!loopback_ || !names_.empty())) {
    refuse("other machines could reach {}, so it needs a token; set SNUG_TOKEN or give --token",
           loopback_ ? names_.front() : address);
  }
  const auto plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || std::string_view("-._~+/=").find(letter) != std::string_view::npos;
  };
  if (!token_.empty() && (token_.size() < kShortestToken || !std::ranges::all_of(token_, plain)))
    refuse("the token needs at least {} characters, of letters, digits and -._~+/=", kShortestToken);
  for (std::string& name : names_) name = without_port(lowered(name));
}

void Guard::check_site(const std::string& host, const std::optional<std::string>& origin) const {
  const std::string site = lowered(host);
  const std::string name = without_port(site);
  // Another site can point its own name at us, but cannot pose as an address.
  const Address kind = kind_of(name);
  if (kind != Address::Loopback && (kind == Address::Name || loopback_) && std::ranges::count(names_, name) == 0)
    throw ApiError(403, "forbidden", "The Host header does not name this server; see --allow-host.");
  if (origin && lowered(*origin) != "http://" + site && lowered(*origin) != "https://" + site)
    throw ApiError(403, "forbidden", "The pages of other sites may not call this server.");
}

void Guard::check_token(const std::string& authorization) const {
  constexpr std::string_view kScheme = "bearer ";
  if (token_.empty()) return;
  if (!lowered(authorization).starts_with(kScheme) || !same_secret(authorization.substr(kScheme.size()), token_))
    throw ApiError(401, "unauthorized", "This server needs its token, as \"Authorization: Bearer TOKEN\".");
}

}  // namespace snug::web
