#pragma once

#include <array>
#include <optional>
#include <span>

#include "instances/job/units.hpp"
#include "instances/read/lists/table.hpp"

namespace snug {

enum class Role {
  Id,
  Width,
  Height,
  Size,
  Quantity,
  MinQuantity,
  Rotate,
  Grain,
  Value,
  Bleed,
  Enabled,
  Material,
  Thickness,
  Unit,
  File,
  Page,
  Order,
  Customer,
  Due,
  Overrun,
  Back,
  BackPage,
  Scale
};
constexpr int kRoles = static_cast<int>(Role::Scale) + 1;

struct Column {
  int index = -1;
  std::string title;
  std::optional<Unit> unit;  // if the title names one

  explicit operator bool() const { return index >= 0; }
};

/// Lower case, without accents and signs.
std::string plain_title(std::string_view title);
/// Whether a column with this title would mean anything in a list.
bool names_a_role(std::string_view title);

/// What people call a part's sides. A length or a depth may be an item's width or its height.
enum class SideName : std::uint8_t { Width, Height, Lengthwise, Depth };

/// The first that a word of the text names, as in `Breite (mm)` or `along the width`.
std::optional<SideName> side_named_in(std::string_view text);

/// The user's word on a role: a title, a letter or a number, or nothing for no column.
struct ColumnChoice {
  Role role;
  std::string column;
};

/// Reads `width=B,height=Length`, or the roles in the columns' order, as in `id,width,height,-,quantity`.
std::vector<ColumnChoice> parse_column_choices(std::string_view text);

/// Whether a list is of rectangles and files, or of the lengths that are cut from bars.
enum class ListOf : std::uint8_t { Sizes, Lengths };

/// What each column of a cut list means, by its title and by the user's choices.
class Columns {
 public:
  /// Nothing if the row names neither sizes nor files, or lacks a chosen column.
  static std::optional<Columns> recognise(const Row& header, const std::vector<ColumnChoice>& choices,
                                          ListOf what = ListOf::Sizes);

  [[nodiscard]] const Column& operator[](Role role) const { return columns_[static_cast<int>(role)]; }
  /// How many columns describe the items themselves. A title above a list may well say "Job" or "Customer".
  [[nodiscard]] int used() const;
  [[nodiscard]] bool has_both_sides() const { return (*this)[Role::Width] && (*this)[Role::Height]; }
  /// Such a list has its lengths for heights.
  [[nodiscard]] bool has_lengths_alone() const { return (*this)[Role::Height] && !(*this)[Role::Width]; }
  /// The first of the width, a length alone, the size and the file.
  [[nodiscard]] const Column& leading() const;
  [[nodiscard]] const std::vector<std::string>& unused() const { return unused_; }
  /// Refuses a header that could be misread: a title twice, or a misspelt one.
  void check(const Row& header) const;
  /// `width from "Breite (mm)", height from ...`
  [[nodiscard]] std::string description() const;

  /// The role of each column up to the last that has one, as `parse_column_choices` takes them.
  [[nodiscard]] std::vector<std::string> roles() const;

  /// For a list without a header: the columns go by their letters.
  void forget_titles();
  /// Leaves the column of overruns unused if it may hold lengths or counts, unless the user chose it.
  void settle_overrun(std::span<const Row> rows);
  /// Takes a row such as `,mm,mm,pcs`, and says whether it was one.
  bool take_units(const Row& row);
  /// Gives the columns of lengths that have no unit this one.
  void assume_unit(Unit unit);

 private:
  Column& at(Role role) { return columns_[static_cast<int>(role)]; }
  void settle_sides(const Column& length, const Column& depth);
  bool settle_sizes();
  bool settle_lengths(const Column& length, const Column& section);
  void settle_customer();

  std::array<Column, kRoles> columns_;
  std::vector<std::string> unused_;
  std::vector<Column> doubled_;
  std::vector<Role> chosen_;
};

/// `A` for 0, and `AA` for 26.
std::string column_letters(int index);
/// The other way round; -1 for anything but one to three capital letters.
int column_of_letters(std::string_view letters);

}  // namespace snug
