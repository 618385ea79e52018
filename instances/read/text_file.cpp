#include "instances/read/text_file.hpp"

#include <iconv.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstring>
#include <memory>

#include "instances/error.hpp"
#include "instances/job/words.hpp"

namespace snug {
namespace {

using namespace std::string_view_literals;

/// Text in our formats starts with a Latin letter or a sign, so its zero bytes give UTF-16 away even without a mark.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE") || (bytes.size() > 1 && bytes[0] != 0 && bytes[1] == 0)) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || (bytes.size() > 1 && bytes[0] == 0 && bytes[1] != 0)) return "UTF-16BE";
  return nullptr;
}

bool is_ascii(std::string_view bytes) {
  return std::ranges::all_of(bytes, [](char byte) { return static_cast<unsigned char>(byte) < 0x80; });
}

}  // namespace

std::string read_bytes(const std::string& path, std::size_t enough) {
  const auto close = [](std::FILE* file) { return file == stdin ? 0 : std::fclose(file); };
  const std::unique_ptr<std::FILE, decltype(close)> file(path == "-" ? stdin : std::fopen(path.c_str(), "rb"), close);
  if (!file) refuse("cannot be read: {}", std::strerror(errno));
  const auto check_size = [](std::size_t size) {
    if (size > kLargestFile) refuse("the file is larger than the limit of 1 GiB");
  };
  std::string bytes;
  if (struct stat facts{}; enough > kLargestFile && fstat(fileno(file.get()), &facts) == 0 && S_ISREG(facts.st_mode)) {
    check_size(facts.st_size);
    bytes.reserve(facts.st_size);
  }
  std::array<char, 1 << 16> buffer;
  while (const std::size_t count = std::fread(buffer.data(), 1, buffer.size(), file.get())) {
    check_size(bytes.size() + count);
    bytes.append(buffer.data(), count);
    if (bytes.size() >= enough) break;
  }
  if (std::ferror(file.get()) != 0) refuse("cannot be read: {}", std::strerror(errno));
  return bytes;
}

std::optional<std::string> to_utf8(std::string_view bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) refuse("this system cannot read {} text", encoding);
  std::string source(bytes);
  std::string text;
  char* in = source.data();
  std::size_t in_left = source.size();
  bool valid = true;
  while (valid && in_left > 0) {
    std::array<char, 1 << 16> buffer;
    char* out = buffer.data();
    std::size_t out_left = buffer.size();
    valid = iconv(converter, &in, &in_left, &out, &out_left) != static_cast<std::size_t>(-1) || errno == E2BIG;
    text.append(buffer.data(), out);
  }
  iconv_close(converter);
  return valid ? std::optional(std::move(text)) : std::nullopt;
}

bool is_utf8(std::string_view bytes) { return is_ascii(bytes) || to_utf8(bytes, "UTF-8"); }

std::string decoded_text(std::string_view bytes) {
  const char* wide = wide_encoding(bytes);
  auto text = wide != nullptr   ? to_utf8(bytes, wide)
              : is_ascii(bytes) ? std::optional(std::string(bytes))
                                : to_utf8(bytes, "UTF-8");
  const bool marked = bytes.starts_with("\xEF\xBB\xBF");
  if (!text && wide == nullptr && !marked) text = to_utf8(bytes, "WINDOWS-1252");
  if (!text || text->find('\0') != std::string::npos) {
    refuse(
        "this is not text in UTF-8, UTF-16 or Windows-1252; Snug reads cut lists (CSV, xlsx), job files, PDF, JPEG, "
        "PNG, TIFF, SVG and DXF");
  }
  std::size_t marks = 0;
  while (text->compare(marks, 3, "\xEF\xBB\xBF") == 0) marks += 3;
  text->erase(0, marks);
  if (text->ends_with('\x1A')) text->pop_back();
  return replaced(replaced(replaced(std::move(*text), "\r\r\n", "\n"), "\r\n", "\n"), "\r", "\n");
}

}  // namespace snug
