#include "engine/lab/report/labels.hpp"

#include <set>

#include "instances/error.hpp"
#include "instances/job/words.hpp"

namespace snug::lab {
namespace {

/// Something that could tell a variant from others, as it reads in a label.
struct Trait {
  std::string text;
  std::string peers;  // names the variants that it is compared among
};

std::vector<Trait> traits_of(const Variant& variant) {
  const std::string namesakes = "all " + variant.name;
  std::vector<Trait> traits{{variant.method, namesakes}};
  if (variant.encoding != "auto") traits.push_back({variant.encoding, namesakes});
  for (const auto& [key, value] : variant.set) traits.push_back({fmt::format("{}={}", key, value), namesakes});
  // The method's name is enough to tell it from another method with another budget.
  const std::string siblings = fmt::format("method {} {}", variant.method, variant.name);
  if (variant.effort) traits.push_back({fmt::format("effort={:g}", *variant.effort), siblings});
  if (!variant.effort) traits.push_back({fmt::format("time={:g}", variant.seconds), siblings});
  for (const std::string& text :
       {fmt::format("threads={}", variant.threads), fmt::format("memory={}", variant.memory_mb),
        "snug " + variant.version, "Z3 " + variant.z3}) {
    traits.push_back({text, siblings});
  }
  return traits;
}

}  // namespace

std::vector<std::string> labels_of(const std::vector<const Variant*>& variants) {
  std::map<std::string, std::set<const Variant*>> peers;
  std::map<std::pair<std::string, std::string>, int> holders;
  for (const Variant* variant : variants) {
    for (const Trait& trait : traits_of(*variant)) {
      peers[trait.peers].insert(variant);
      ++holders[{trait.peers, trait.text}];
    }
  }
  std::vector<std::string> labels;
  std::map<std::string, int> uses;
  for (const Variant* variant : variants) {
    std::vector<std::string> words;
    if (!variant->name.empty()) words.push_back(variant->name);
    for (const Trait& trait : traits_of(*variant)) {
      if (holders[{trait.peers, trait.text}] < size_of(peers[trait.peers])) words.push_back(trait.text);
    }
    std::string& label = labels.emplace_back(words.empty() ? variant->method : joined(words, " "));
    if (const int use = ++uses[label]; use > 1) label += fmt::format(" ({})", use);
  }
  return labels;
}

int find_baseline(const std::vector<std::string>& labels, const std::string& name) {
  for (int i = 0; i < size_of(labels); ++i) {
    if (name.empty() || name == labels[i] || name == std::to_string(i + 1)) return i;
  }
  refuse("--baseline: there is no variant \"{}\"{}", name, hint(name, labels));
}

}  // namespace snug::lab
