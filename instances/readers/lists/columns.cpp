#include "instances/readers/lists/columns.hpp"

#include <algorithm>

#include "instances/error.hpp"
#include "instances/job/words.hpp"

namespace snug {
namespace {

/// Titles in falling order of preference, as `plain_title` writes them. Raw sizes are the ones to cut.
constexpr std::string_view kLengths =
    "length raw|lange roh|longueur debit|lengte onbewerkt|longitud cruda|cutting length|length|lange|laenge|longueur|"
    "longueur capable|lengte|longitud|largo|length l|length w grain|len|l";
constexpr std::array<std::string_view, kRoles> kTitles{
    "id|label|name|part name|designation|bezeichnung|description|beschrijving|designacion|descripcion|nom|naam|nombre|"
    "item|product|part|design|teil|artikel|piece|pieza|onderdeel|omschrijving",
    "width raw|breite roh|largeur debit|breedte onbewerkt|ancho crudo|cutting width|width|breite|largeur|"
    "largeur capable|breedte|anchura|ancho|width w|w|b",
    "height|hohe|hoehe|hauteur|hoogte|altura|alto|height h|h",
    "size|format|dimensions|grosse|masse|taille|formaat|afmeting|tamano|medidas",
    "quantity|qty|copies|count|pcs|pieces|anzahl|anz|menge|stuck|stk|quantite|qte|nb|hoeveelheid|aantal|aant|cantidad|"
    "cant|amount|q",
    "rotate|can rotate|rotatable|rotation|allow rotation|turn|drehen|drehbar|pivoter|draaien|draaibaar|girar|rotar|"
    "can rotate 0 no 1 yes 2 same as material",
    "grain|grain direction|grain orientation|faserrichtung|maserung|fil|nerf|direccion de fibra|veta",
    "value|wert|valeur|waarde|valor",
    "bleed|beschnitt|fond perdu|afloop|sangrado",
    "enabled|aktiv|actif|actief|activo",
    "material name|materialname|nom de la matiere|naam van materiaal|nombre del material|material|matiere|materiaal",
    "thickness raw|thickness|thick|thickness t|dicke|starke|epaisseur|epaisseur capable|dikte|grosor|espesor",
    "unit|units|einheit|unite|eenheid|unidad",
};
constexpr std::string_view kPlanned = "file|page|min quantity|outline|holes|angles|at";

/// Lower case, without accents and signs.
std::string plain_title(std::string_view title) {
  std::string text = lowered(title);
  for (const std::string_view pair : split("äa Äa öo Öo üu Üu ée Ée èe Èe êe áa Áa íi óo Óo ñn Ñn ßss", ' ')) {
    text = replaced(text, pair.substr(0, 2), pair.substr(2));
  }
  for (const auto* accent : {"\u0300", "\u0301", "\u0302", "\u0303", "\u0308"}) text = replaced(text, accent, "");
  std::string plain;
  for (const char letter : text) {
    if (std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '"') {
      plain += letter;
    } else if (!plain.empty() && plain.back() != ' ') {
      plain += ' ';
    }
  }
  return std::string(trimmed(plain));
}

struct Title {
  Column column;
  std::string plain;
};

Title read_title(const Row& header, int index) {
  Title title{{index, header.cells[index], {}}, plain_title(header.cells[index])};
  const auto space = title.plain.rfind(' ');
  if (space == std::string::npos) return title;
  title.column.unit = find_unit(title.plain.substr(space + 1));
  if (title.column.unit) title.plain.resize(space);
  if (title.column.unit && title.plain.ends_with(" in")) title.plain.resize(space - 3);
  return title;
}

}  // namespace

std::optional<Columns> Columns::recognise(const Row& header) {
  std::vector<Title> titles;
  titles.reserve(header.cells.size());
  for (int index = 0; index < size_of(header.cells); ++index) titles.push_back(read_title(header, index));
  Columns found;
  const auto find = [&](std::string_view names) {
    for (const std::string_view name : split(names, '|')) {
      const auto title = std::ranges::find(titles, name, &Title::plain);
      if (title == titles.end()) continue;
      if (std::ranges::count(titles, name, &Title::plain) > 1) found.doubled_.push_back(title->column.title);
      return title->column;
    }
    return Column();
  };
  const auto column = [&](Role role) -> Column& { return found.columns_[static_cast<int>(role)]; };
  for (int role = 0; role < kRoles; ++role) found.columns_[role] = find(kTitles[role]);
  if (const Column length = find(kLengths)) {
    // Beside a length and a width, a height is the thickness of the board.
    if (column(Role::Width) && !column(Role::Thickness)) column(Role::Thickness) = column(Role::Height);
    column(column(Role::Width) || !column(Role::Height) ? Role::Height : Role::Width) = length;
  }
  if (column(Role::Width) && column(Role::Height)) {
    column(Role::Size) = {};
  } else if (!column(Role::Size)) {
    return std::nullopt;
  }
  for (const Title& title : titles) {
    if (!title.plain.empty() && std::ranges::count(found.columns_, title.column.index, &Column::index) == 0) {
      found.unused_.push_back(title.column.title);
    }
  }
  return found;
}

void Columns::check() const {
  if (!doubled_.empty()) refuse("two columns have the title \"{}\"; rename one", doubled_.front());
  for (const std::string& title : unused_) {
    const std::string plain = plain_title(title);
    if (std::ranges::count(split(kPlanned, '|'), plain) != 0) refuse("the column \"{}\" is not supported yet", title);
    // Passing over one of these would lose copies, or turn what must not turn.
    for (const auto& [role, name] : {std::pair{Role::Quantity, "quantity"}, std::pair{Role::Rotate, "rotate"}}) {
      const std::string advice = hint(plain, {name});
      if (!(*this)[role] && advice.ends_with('?')) refuse("there is no column \"{}\"{}", title, advice);
    }
  }
}

}  // namespace snug
