#include "instances/read/artwork/images/colour_tags.hpp"

#include <array>
#include <cstdint>
#include <map>

namespace snug {
namespace {

using Xyz = std::array<double, 3>;
using Basis = std::array<Xyz, 3>;

/// The white that ICC profiles are relative to.
constexpr Xyz kD50{0.9642, 1, 0.8249};
/// The columns of Bradford's matrix, which gives the responses of the eye's cones.
constexpr Basis kBradford{{{0.8951, -0.7502, 0.0389}, {0.2664, 1.7135, -0.0685}, {-0.1614, 0.0367, 1.0296}}};

double determinant(const Basis& m) {
  return m[0][0] * (m[1][1] * m[2][2] - m[1][2] * m[2][1]) - m[0][1] * (m[1][0] * m[2][2] - m[1][2] * m[2][0]) +
         m[0][2] * (m[1][0] * m[2][1] - m[1][1] * m[2][0]);
}

Xyz mixed(const Basis& basis, const Xyz& weights) {
  Xyz sum{};
  for (int i = 0; i < 3; ++i) {
    for (int axis = 0; axis < 3; ++axis) sum[axis] += basis[i][axis] * weights[i];
  }
  return sum;
}

/// The weights that mix `colour`, by Cramer's rule.
Xyz unmixed(const Basis& basis, const Xyz& colour) {
  Xyz weights{};
  for (int i = 0; i < 3; ++i) {
    Basis changed = basis;
    changed[i] = colour;
    weights[i] = determinant(changed) / determinant(basis);
  }
  return weights;
}

/// Each channel at full strength, as it looks under D50. Nothing unless the three can mix their white.
std::optional<Basis> colorants_of(const Primaries& primaries) {
  const auto whole = [](Vec2 place) { return Xyz{place.x, place.y, 1 - place.x - place.y}; };
  Basis channels{whole(primaries.red), whole(primaries.green), whole(primaries.blue)};
  if (primaries.white.y < 0.01 || std::abs(determinant(channels)) < 1e-4) return std::nullopt;
  Xyz white = whole(primaries.white);
  for (double& part : white) part /= primaries.white.y;
  const Xyz strengths = unmixed(channels, white);
  const Xyz from = mixed(kBradford, white);
  const Xyz to = mixed(kBradford, kD50);
  if (std::ranges::min(strengths) <= 0 || std::ranges::min(from) < 0.01) return std::nullopt;
  for (int i = 0; i < 3; ++i) {
    Xyz cones = mixed(kBradford, channels[i]);
    for (int cone = 0; cone < 3; ++cone) cones[cone] *= strengths[i] * to[cone] / from[cone];
    channels[i] = unmixed(kBradford, cones);
  }
  return channels;
}

std::string high_byte_first(std::uint64_t number, int bytes = 4) {
  std::string text;
  while (--bytes >= 0) text += static_cast<char>(number >> (8 * bytes));
  return text;
}

std::string icc_numbers(const Xyz& colour) {
  std::string text;
  for (const double part : colour) text += high_byte_first(std::llround(part * 65536));
  return text;
}

std::string icc_element(const std::string& type, const std::string& data) { return type + high_byte_first(0) + data; }

std::string icc_curve(const ToneCurve& curve) {
  if (curve.knee == 0) {
    return icc_element("curv", high_byte_first(1) + high_byte_first(std::llround(curve.gamma * 256), 2));
  }
  constexpr int kSteps = 1024;
  std::string table = high_byte_first(kSteps);
  for (int i = 0; i < kSteps; ++i) table += high_byte_first(std::llround(curve.light(i / (kSteps - 1.0)) * 0xFFFF), 2);
  return icc_element("curv", table);
}

/// A display profile of version 2.1, which every RIP knows. Its date is fixed, so that the output repeats.
std::string icc_file(const std::string& space, const std::map<std::string, std::string>& elements) {
  constexpr std::size_t kHeaderSize = 128;
  const std::size_t start = kHeaderSize + 4 + 12 * elements.size();
  std::string directory = high_byte_first(elements.size());
  std::string data;
  for (const auto& [name, element] : elements) {
    directory += name + high_byte_first(start + data.size()) + high_byte_first(element.size());
    data += element;
    data.resize((data.size() + 3) / 4 * 4);
  }
  std::string header = high_byte_first(start + data.size()) + high_byte_first(0) + high_byte_first(0x02100000);
  header += "mntr" + space + "XYZ ";
  for (const int part : {2000, 1, 1, 0, 0, 0}) header += high_byte_first(part, 2);
  header += "acsp" + std::string(28, '\0') + icc_numbers(kD50);
  header.resize(kHeaderSize);
  return header + directory + data;
}

}  // namespace

double ToneCurve::light(double sample) const {
  return sample < knee ? sample / slope : std::pow((sample + offset) / (1 + offset), gamma);
}

std::optional<ColourTags> coded_colours(int primaries, int transfer) {
  constexpr ToneCurve kVideo{1 / 0.45, 0.099, 0.081, 4.5};
  const std::map<int, Primaries> gamuts{{1, {}},
                                        {5, {.green = {0.29, 0.60}}},
                                        {6, {.red = {0.63, 0.34}, .green = {0.31, 0.595}, .blue = {0.155, 0.07}}},
                                        {9, {.red = {0.708, 0.292}, .green = {0.17, 0.797}, .blue = {0.131, 0.046}}},
                                        {11, {.white = {0.314, 0.351}, .red = {0.68, 0.32}, .green = {0.265, 0.69}}},
                                        {12, {.red = {0.68, 0.32}, .green = {0.265, 0.69}}}};
  const std::map<int, ToneCurve> curves{{1, kVideo},
                                        {4, ToneCurve::power(2.2)},
                                        {5, ToneCurve::power(2.8)},
                                        {6, kVideo},
                                        {8, ToneCurve::power(1)},
                                        {13, {}},
                                        {14, kVideo},
                                        {15, kVideo}};
  if (!gamuts.contains(primaries) || !curves.contains(transfer)) return std::nullopt;
  return ColourTags{gamuts.at(primaries), curves.at(transfer)};
}

std::string icc_profile(const ColourTags& tags, bool grey) {
  if (tags.curve.gamma < 0.1 || tags.curve.gamma > 10) return {};
  const std::string name = std::string("From the image's colour tags") + '\0';
  // The description ends with empty Unicode and Macintosh forms of itself.
  std::map<std::string, std::string> elements{
      {"desc", icc_element("desc", high_byte_first(name.size()) + name + std::string(78, '\0'))},
      {"cprt", icc_element("text", std::string("No copyright") + '\0')},
      {"wtpt", icc_element("XYZ ", icc_numbers(kD50))}};
  if (grey) {
    elements["kTRC"] = icc_curve(tags.curve);
    return icc_file("GRAY", elements);
  }
  const std::optional<Basis> colorants = colorants_of(tags.primaries);
  if (!colorants) return {};
  for (int i = 0; i < 3; ++i) {
    const std::string channel(1, "rgb"[i]);
    elements[channel + "XYZ"] = icc_element("XYZ ", icc_numbers((*colorants)[i]));
    elements[channel + "TRC"] = icc_curve(tags.curve);
  }
  return icc_file("RGB ", elements);
}

}  // namespace snug
