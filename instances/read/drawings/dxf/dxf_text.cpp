#include "instances/read/drawings/dxf/dxf_text.hpp"

#include <array>

#include "instances/job/words.hpp"
#include "instances/read/drawings/dxf/dxf_entities.hpp"

namespace snug {
namespace {

/// Of the height of capitals.
constexpr double kLineSpacing = 5.0 / 3;

double degrees_of(Vec2 direction) { return std::atan2(direction.y, direction.x) * 180 / kHalfTurn; }

/// Before the text is decoded, so that an escaped per cent sign stays one.
std::string with_signs(std::string_view bytes) {
  std::string text(bytes);
  for (const auto& [letters, sign] :
       {std::pair{"dD", "\\U+00B0"}, {"cC", "\\U+2300"}, {"pP", "\\U+00B1"}, {"uUoO", ""}}) {
    for (const char letter : std::string_view(letters))
      text = replaced(std::move(text), std::string("%%") + letter, sign);
  }
  return text;
}

std::string without_formatting(std::string_view text) {
  std::string plain;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] != '\\' || at + 1 == text.size()) {
      if (text[at] != '{' && text[at] != '}') plain += text[at];
      continue;
    }
    const char command = text[++at];
    const std::size_t end = std::min(text.find(';', at), text.size());
    if (command == 'S') plain += replaced(replaced(std::string(text.substr(at + 1, end - at - 1)), "^", "/"), "#", "/");
    if (std::string_view("SfFHWCcTQAp").find(command) != std::string_view::npos) at = end;
    if (command == 'P' || command == '~') plain += command == 'P' ? '\n' : ' ';
    if (command == '\\' || command == '{' || command == '}') plain += command;
  }
  return plain;
}

Mark line_of_text(std::string text, const Affine& frame, double height, int anchor) {
  const double size = height / kCapitalHeight;
  return {.form = Mark::Form::Text,
          .frame = frame * Affine::scaling(size, size),
          .text = std::move(text),
          .anchor = static_cast<Mark::Anchor>(anchor)};
}

Mark single_line(const DxfRecord& entity, std::string text) {
  constexpr int kMiddle = 4, kBackwards = 2, kUpsideDown = 4;
  constexpr std::array kRises{0.0, 0.3, -0.5, -1.0};
  const int across = entity.whole(72);
  const int upwards = across == kMiddle ? 2 : std::clamp(entity.whole(entity.type == "ATTRIB" ? 74 : 73), 0, 3);
  const bool stretched = across == 3 || across == 5;
  const bool aligned = (across != 0 || upwards != 0) && !stretched && entity.find(11) != nullptr;
  const double height = entity.number(40, 1);
  const int flips = entity.whole(71);
  const Affine frame = plane_of(entity) * Affine::translation(entity.point(aligned ? 11 : 10)) *
                       Affine::rotation(entity.number(50)) *
                       Affine::scaling(entity.number(41, 1) * ((flips & kBackwards) != 0 ? -1 : 1),
                                       (flips & kUpsideDown) != 0 ? -1 : 1) *
                       Affine::translation({0, aligned ? kRises[upwards] * height : 0});
  return line_of_text(std::move(text), frame, height, !aligned ? 0 : across == kMiddle ? 1 : std::clamp(across, 0, 2));
}

}  // namespace

std::vector<Mark> text_of(const DxfRecord& entity, const std::function<std::string(std::string_view)>& decode) {
  if (entity.type == "TEXT" || entity.type == "ATTRIB")
    return {single_line(entity, decode(with_signs(entity.text(1))))};
  if (entity.type != "MTEXT") return {};
  std::string text;
  for (const DxfGroup& group : entity.groups) text += group.code == 3 ? group.text : "";
  text = without_formatting(decode(with_signs(text.append(entity.text(1)))));
  const std::vector<std::string_view> lines = split(text, '\n');
  const double height = entity.number(40, 1);
  const double step = kLineSpacing * height * entity.number(44, 1);
  const int corner = std::clamp(entity.whole(71, 1), 1, 9) - 1;
  const int row = corner / 3;
  const Affine frame = Affine::translation(entity.point(10)) *
                       Affine::rotation(entity.find(11) != nullptr ? degrees_of(entity.point(11)) : entity.number(50));
  double rise = (height + step * (size_of(lines) - 1)) * row / 2 - height;
  std::vector<Mark> marks;
  for (const std::string_view line : lines) {
    marks.push_back(line_of_text(std::string(line), frame * Affine::translation({0, rise}), height, corner % 3));
    rise -= step;
  }
  return marks;
}

}  // namespace snug
