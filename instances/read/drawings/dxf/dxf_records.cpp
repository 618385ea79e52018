#include "instances/read/drawings/dxf/dxf_records.hpp"

#include <bit>
#include <charconv>
#include <cstdint>

#include "instances/error.hpp"
#include "instances/job/words.hpp"
#include "instances/read/signatures.hpp"
#include "instances/read/text_limits.hpp"

namespace snug {
namespace {

constexpr double kNoNumber = std::numeric_limits<double>::quiet_NaN();
constexpr std::size_t kBinaryStart = 22;
constexpr std::size_t kMostGroups = 20'000'000;

bool is_end(const DxfGroup& group) { return group.code == 0 && group.text == "EOF"; }

double number_in(std::string_view text) {
  // Some exporters write their locale's decimal comma.
  if (text.find(',') != std::string_view::npos) return number_in(replaced(std::string(text), ",", "."));
  if (text.starts_with('+')) text.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  return error == std::errc() && end == text.end() ? value : kNoNumber;
}

class GroupReader {
 public:
  explicit GroupReader(std::string_view bytes) : rest_(bytes), binary_(bytes.starts_with(kBinaryDxfMark)) {
    if (!binary_) return;
    take(kBinaryStart);
    // Before release 13 a code had one byte. The first code is 0, and a letter follows it.
    wide_codes_ = rest_.size() > 1 && rest_[1] == 0;
  }

  [[nodiscard]] bool at_end() const { return rest_.find_first_not_of(" \t\r\n\x1A") == std::string_view::npos; }
  [[nodiscard]] std::size_t line() const { return line_; }
  DxfGroup next() { return binary_ ? next_binary() : next_text(); }

 private:
  std::string_view take(std::size_t count) {
    if (count > rest_.size()) refuse("the file is cut short");
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(count);
    return taken;
  }

  std::string_view take_line() {
    const std::string_view text = take(std::min(rest_.find_first_of("\r\n"), rest_.size()));
    take(rest_.starts_with("\r\r\n") ? 3 : rest_.starts_with("\r\n") ? 2 : rest_.empty() ? 0 : 1);
    ++line_;
    return trimmed(text);
  }

  DxfGroup next_text() {
    std::string_view code_text = take_line();
    while (code_text.empty() && !rest_.empty()) code_text = take_line();
    int code = 0;
    const auto [end, error] = std::from_chars(code_text.begin(), code_text.end(), code);
    if (error != std::errc() || end != code_text.end()) refuse("line {}: a group code of DXF is expected here", line_);
    const std::string_view text = take_line();
    return {code, text, number_in(text)};
  }

  std::uint64_t take_bits(int bytes) {
    std::uint64_t bits = 0;
    const std::string_view taken = take(bytes);
    for (int byte = 0; byte < bytes; ++byte)
      bits |= std::uint64_t{static_cast<unsigned char>(taken[byte])} << (8 * byte);
    return bits;
  }

  DxfGroup next_binary() {
    line_ += 2;
    int code = static_cast<int>(take_bits(wide_codes_ ? 2 : 1));
    if (!wide_codes_ && code == 255) code = static_cast<int>(take_bits(2));
    const auto within = [&](std::initializer_list<std::pair<int, int>> ranges) {
      return std::ranges::any_of(ranges,
                                 [&](const auto& range) { return range.first <= code && code <= range.second; });
    };
    if (within({{10, 59}, {110, 149}, {210, 239}, {460, 469}, {1010, 1059}}))
      return {code, {}, std::bit_cast<double>(take_bits(8))};
    if (within({{60, 79}, {170, 179}, {270, 289}, {370, 389}, {400, 409}, {1060, 1070}}))
      return {code, {}, 1.0 * static_cast<std::int16_t>(take_bits(2))};
    if (within({{90, 99}, {420, 429}, {440, 459}, {1071, 1071}}))
      return {code, {}, 1.0 * static_cast<std::int32_t>(take_bits(4))};
    if (within({{160, 169}, {290, 299}})) return {code, {}, static_cast<double>(take_bits(code < 290 ? 8 : 1))};
    if (within({{310, 319}, {1004, 1004}})) return {code, take(take_bits(1)), kNoNumber};
    const std::string_view text = take(rest_.find('\0'));
    take(1);
    return {code, text, kNoNumber};
  }

  std::string_view rest_;
  bool binary_, wide_codes_ = false;
  std::size_t line_ = 0;
};

}  // namespace

double DxfGroup::number() const {
  if (!(std::abs(value) < 1e30)) refuse("its group {} holds no usable number", code);
  return value;
}

const DxfGroup* DxfRecord::find(int code) const {
  const auto found = std::ranges::find(groups, code, &DxfGroup::code);
  return found == groups.end() ? nullptr : &*found;
}

std::string_view DxfRecord::text(int code) const {
  const DxfGroup* group = find(code);
  return group != nullptr ? group->text : "";
}

double DxfRecord::number(int code, double otherwise) const {
  const DxfGroup* group = find(code);
  return group != nullptr ? group->number() : otherwise;
}

int DxfRecord::whole(int code, int otherwise) const {
  return static_cast<int>(std::clamp(number(code, otherwise), -1e9, 1e9));
}

std::vector<double> DxfRecord::numbers(int code) const {
  std::vector<double> all;
  for (const DxfGroup& group : groups) {
    if (group.code == code) all.push_back(group.number());
  }
  return all;
}

std::vector<Vec2> DxfRecord::points(int code) const {
  std::vector<Vec2> all;
  for (const DxfGroup& group : groups) {
    if (group.code == code) all.push_back({group.number(), 0});
    if (group.code == code + 10 && !all.empty()) all.back().y = group.number();
  }
  return all;
}

DxfRecords::DxfRecords(std::string_view bytes) {
  check_line_count(bytes, 2 * kMostGroups);
  std::vector<std::size_t> starts;
  for (GroupReader reader(bytes); !reader.at_end() && (groups_.empty() || !is_end(groups_.back()));) {
    if (groups_.size() == kMostGroups) refuse("the drawing has more than {} groups", kMostGroups);
    groups_.push_back(reader.next());
    if (groups_.back().code != 0) continue;
    records_.push_back({groups_.back().text, {}, reader.line()});
    starts.push_back(groups_.size());
  }
  starts.push_back(groups_.size() + 1);
  for (std::size_t i = 0; i < records_.size(); ++i)
    records_[i].groups = std::span(groups_).subspan(starts[i], starts[i + 1] - starts[i] - 1);
  if (records_.empty() || (records_.back().type != "EOF" && records_.back().type != "ENDSEC"))
    refuse("the file is cut short");
}

std::span<const DxfRecord> DxfRecords::section(std::string_view name) const {
  const auto head = std::ranges::find_if(
      records_, [&](const DxfRecord& record) { return record.type == "SECTION" && record.text(2) == name; });
  return {head, std::ranges::find(head, records_.end(), "ENDSEC", &DxfRecord::type)};
}

const DxfGroup* DxfRecords::variable(std::string_view name) const {
  const std::span<const DxfRecord> header = section("HEADER");
  const std::span<const DxfGroup> groups = header.empty() ? std::span<const DxfGroup>() : header.front().groups;
  for (std::size_t i = 1; i < groups.size(); ++i) {
    if (groups[i - 1].code == 9 && groups[i - 1].text == name) return &groups[i];
  }
  return nullptr;
}

}  // namespace snug
