#include "instances/read/signatures.hpp"

#include <algorithm>
#include <array>

#include "instances/job/words.hpp"

namespace snug {

using namespace std::string_view_literals;

std::optional<ArtworkKind> artwork_kind(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xD8\xFF")) return ArtworkKind::Jpeg;
  if (bytes.starts_with("\x89PNG")) return ArtworkKind::Png;
  for (const std::string_view mark : {"II*\0"sv, "MM\0*"sv, "II+\0"sv, "MM\0+"sv}) {
    if (bytes.starts_with(mark)) return ArtworkKind::Tiff;
  }
  // Mail and old Macs leave bytes ahead of the header. In a cell or a string it is only text.
  const std::string_view start = bytes.substr(0, 1024);
  const std::size_t header = start.find("%PDF-");
  if (header == std::string_view::npos || bytes.starts_with("PK\3\4")) return std::nullopt;
  const std::string_view after = start.substr(header + 5);
  const bool on_its_own = after.size() > 3 && after[1] == '.' && after.find_first_of("\r\n") <= 4;
  return header == 0 || on_its_own ? std::optional(ArtworkKind::Pdf) : std::nullopt;
}

bool is_dxf(std::string_view bytes) {
  if (bytes.starts_with(kBinaryDxfMark)) return true;
  std::string start(bytes.substr(0, 8192));
  std::erase_if(start, [](char letter) { return letter == '\0' || (letter & 0x80) != 0; });
  std::ranges::replace(start, '\r', '\n');
  std::vector<std::string_view> lines;
  for (const std::string_view line : split(start, '\n')) {
    if (!trimmed(line).empty()) lines.push_back(trimmed(line));
  }
  const std::array<std::string_view, 3> head{"0", "SECTION", "2"};
  return !lines.empty() && (lines[0] == "0" || lines[0] == "999") && !std::ranges::search(lines, head).empty();
}

bool is_svg(std::string_view text) {
  if (!trimmed(text).starts_with('<')) return false;
  for (std::size_t at = text.find('<'); at != std::string_view::npos; at = text.find('<', at + 1)) {
    const std::string_view rest = text.substr(at + 1);
    if (rest.starts_with("!--")) at = std::min(text.find("-->", at), text.size());
    if (rest.starts_with('!') || rest.starts_with('?')) continue;
    const std::string_view name = rest.substr(0, rest.find_first_of(" \t\r\n/>"));
    return name == "svg" || name.ends_with(":svg");
  }
  return false;
}

bool is_zip(std::string_view bytes) { return bytes.starts_with("PK\x03\x04"); }

bool is_esicup(std::string_view text) {
  return trimmed(text).starts_with('<') && text.find("<nesting") != std::string_view::npos;
}

}  // namespace snug
