#include "instances/read/drawings/dxf/dxf_names.hpp"

#include <fmt/format.h>

#include <bit>
#include <charconv>
#include <optional>

namespace snug {
namespace {

constexpr std::size_t kLongestText = 250;
constexpr std::size_t kEscapeLength = 7;

std::optional<unsigned> take_escape(std::string_view& text) {
  unsigned code = 0;
  if (!text.starts_with("\\U+") || text.size() < kEscapeLength ||
      std::from_chars(text.begin() + 3, text.begin() + kEscapeLength, code, 16).ptr != text.begin() + kEscapeLength)
    return std::nullopt;
  text.remove_prefix(kEscapeLength);
  return code;
}

void append_utf8(std::string& text, unsigned code) {
  const int more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>((more == 0 ? 0 : 0xFF80U >> more) | code >> (6 * more));
  for (int byte = more - 1; byte >= 0; --byte) text += static_cast<char>(0x80 | (code >> (6 * byte) & 0x3F));
}

}  // namespace

std::string dxf_escaped(std::string_view text) {
  std::string plain;
  for (std::size_t at = 0; at < text.size() && plain.size() + 2 * kEscapeLength <= kLongestText;) {
    const auto lead = static_cast<unsigned char>(text[at++]);
    const int ones = std::countl_one(lead);
    unsigned code = lead & (0x7FU >> ones);
    for (int byte = 1; byte < ones && at < text.size(); ++byte) code = code << 6 | (text[at++] & 0x3F);
    if (code < ' ' || code == 0x7F || code > 0x10FFFF) code = ' ';
    if (code > 0xFFFF) {
      plain += fmt::format("\\U+{:04X}\\U+{:04X}", 0xD7C0 + (code >> 10), 0xDC00 + (code & 0x3FF));
    } else if (code > 0x7F || code == '\\' || code == '^' ||
               (code == '%' && text.substr(at).find_first_of("%<") == 0)) {
      plain += fmt::format("\\U+{:04X}", code);
    } else {
      plain += static_cast<char>(code);
    }
  }
  return plain;
}

std::string dxf_unescaped(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    auto code = take_escape(text);
    if (!code) {
      plain += text.front();
      text.remove_prefix(1);
      continue;
    }
    if (*code >> 11 == 0xD800 >> 11) {
      const unsigned low = take_escape(text).value_or(0);
      code = *code < 0xDC00 && low >> 10 == 0xDC00 >> 10 ? (*code - 0xD7C0) << 10 | (low & 0x3FF) : '?';
    }
    append_utf8(plain, *code < ' ' ? ' ' : *code);
  }
  return plain;
}

}  // namespace snug
