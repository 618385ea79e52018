#include "instances/read/drawings/svg/svg_text.hpp"

#include <utility>

#include "instances/job/curves/path_data.hpp"
#include "instances/job/words.hpp"

namespace snug {
namespace {

class RunFinder {
 public:
  RunFinder(Vec2 viewport, const SvgDocument& document, Sketch& account)
      : viewport_(viewport), document_(document), account_(account) {}

  std::vector<TextRun> runs(pugi::xml_node text, const SvgLook& look) {
    enter(text, look);
    for (TextRun& run : runs_) {
      run.text = std::string(trimmed(run.text));
      run.look.effects = run.look.effects || intricate_;
    }
    std::erase_if(runs_, [](const TextRun& run) { return run.text.empty(); });
    return std::move(runs_);
  }

 private:
  /// The first of a list of lengths.
  std::optional<double> length(pugi::xml_node span, const char* name, double whole, double font_size) {
    const std::string_view list = trimmed(span.attribute(name).value());
    const std::string_view first = list.substr(0, list.find_first_of(" ,"));
    intricate_ = intricate_ || first.size() < list.size();
    if (first.ends_with("em")) return NumberScanner(first).next().value_or(0) * font_size;
    const auto found = length_in(first);
    return found ? std::optional(found->pixels(whole)) : std::nullopt;
  }

  void enter(pugi::xml_node span, const SvgLook& look) {
    const auto x = length(span, "x", viewport_.x, look.font_size);
    const auto y = length(span, "y", viewport_.y, look.font_size);
    const Vec2 shift{length(span, "dx", viewport_.x, look.font_size).value_or(0),
                     length(span, "dy", viewport_.y, look.font_size).value_or(0)};
    at_ = Vec2{x.value_or(at_.x), y.value_or(at_.y)} + shift;
    fresh_ = fresh_ || x;
    intricate_ =
        intricate_ || span.attribute("rotate") || span.attribute("textLength") || (!fresh_ && (y || shift != Vec2()));
    if (tag_of(span) == "textPath") {
      const Path along = path_of(document_.target_of(link_of(span)), viewport_).value_or(Path());
      account_.charge(size_of(std::string_view(document_.target_of(link_of(span)).attribute("d").value())));
      if (!along.empty()) at_ = extent_of(along).centre();
      intricate_ = true;
    }
    for (const pugi::xml_node child : span.children()) {
      if (child.type() == pugi::node_pcdata || child.type() == pugi::node_cdata) write(child.value(), look, span);
      if (!is_one_of(tag_of(child), "tspan|textpath|a")) continue;
      const Declarations style = document_.style_of(child, account_);
      SvgLook inner = look;
      inner.take(style, viewport_, document_, account_);
      if (!style.contains("display") || style.at("display") != "none") enter(child, inner);
    }
  }

  void write(std::string_view letters, const SvgLook& look, pugi::xml_node span) {
    account_.charge(size_of(letters));
    if (fresh_ && trimmed(letters).empty()) return;
    if (std::exchange(fresh_, false)) {
      runs_.push_back({{}, at_, look});
      span_ = span;
      if (tag_of(span) == "textPath") runs_.back().look.anchor = Mark::Anchor::Middle;
    }
    intricate_ = intricate_ || (span != span_ && !trimmed(letters).empty());
    std::string& text = runs_.back().text;
    for (const char letter : letters) {
      const bool blank = static_cast<unsigned char>(letter) <= ' ';
      if (!blank || !text.ends_with(' ')) text += blank ? ' ' : letter;
    }
  }

  Vec2 viewport_, at_;
  const SvgDocument& document_;
  Sketch& account_;
  std::vector<TextRun> runs_;
  pugi::xml_node span_;  // that began the last run
  bool fresh_ = true, intricate_ = false;
};

}  // namespace

std::vector<TextRun> runs_of(pugi::xml_node text, const SvgLook& look, Vec2 viewport, const SvgDocument& document,
                             Sketch& account) {
  return RunFinder(viewport, document, account).runs(text, look);
}

}  // namespace snug
