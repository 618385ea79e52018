#pragma once

#include <initializer_list>

namespace snug {

/// What a problem may ask for beyond free rectangles on one medium. Each has its row in constraints.cpp.
enum class Feature {
  Outlines,
  Strips,
  Guillotine,
  Media,
  Materials,
  Defects,
  Pins,
  Minimums,
  Rules,
  Terms,
  Setups,
  FirstCut,
  End
};
constexpr int kFeatureCount = static_cast<int>(Feature::End);

/// A set of features: those that a problem has, or those that a search keeps to. There is no name for all of them, so
/// that nothing takes a new one without saying so.
class Features {
 public:
  constexpr Features() = default;
  constexpr Features(std::initializer_list<Feature> features) {
    for (const Feature feature : features) bits_ |= 1U << static_cast<int>(feature);
  }

  [[nodiscard]] constexpr bool empty() const { return bits_ == 0; }
  [[nodiscard]] constexpr bool covers(Features other) const { return (other - *this).empty(); }
  [[nodiscard]] constexpr bool has(Feature feature) const { return covers({feature}); }

  friend constexpr Features operator+(Features a, Features b) { return Features(a.bits_ | b.bits_); }
  friend constexpr Features operator-(Features a, Features b) { return Features(a.bits_ & ~b.bits_); }

 private:
  constexpr explicit Features(unsigned bits) : bits_(bits) {}

  unsigned bits_ = 0;
};

/// Many searches and mechanisms declare these two sets, so a new feature is never added to them. It is added to each
/// one that has been taught it.

/// The constraints that the searches for cutting keep to.
constexpr Features kCuttingFeatures{Feature::Guillotine, Feature::Media, Feature::Materials,
                                    Feature::Defects,    Feature::Pins,  Feature::Minimums};
/// What the searches for outlines keep to, on one medium.
constexpr Features kNestingFeatures{Feature::Outlines, Feature::Defects, Feature::Pins, Feature::Minimums};

}  // namespace snug
