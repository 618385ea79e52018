#include "instances/read/lists/columns.hpp"

#include <algorithm>
#include <charconv>
#include <span>
#include <utility>

#include "instances/job/words.hpp"
#include "instances/read/lists/cells.hpp"
#include "instances/read/reading.hpp"

namespace snug {
namespace {

struct RoleRow {
  std::string_view name;
  std::string_view titles;  // in falling order of preference, as `plain_title` writes them
};

/// Raw sizes are the ones to cut.
constexpr std::array<RoleRow, kRoles> kTable{{
    {"id",
     "id|label|name|part name|item "
     "name|designation|bezeichnung|description|beschrijving|designacion|descripcion|nom|naam|"
     "nombre|item|product|part|design|title|beschreibung|bauteil|teil|motiv|artikel|libelle|piece|pieza|"
     "etiqueta|onderdeel|omschrijving|reference|ref|sku"},
    {"width",
     "width raw|breite roh|largeur debit|breedte onbewerkt|ancho crudo|cutting width|cut width|zuschnittbreite|"
     "width|breite|largeur|largeur capable|breedte|anchura|ancho|width w|finished width|part width|item width|w|b"},
    {"height", "height|hohe|hoehe|hauteur|hoogte|altura|alto|height h|part height|item height|h"},
    {"size",
     "size|format|dimensions|dimension|grosse|groesse|masse|abmessungen|abmessung|taille|formaat|afmeting|"
     "afmetingen|maat|tamano|medidas|dimensiones|formato|w x h|wxh|width x height"},
    {"quantity",
     "quantity|qty|copies|count|pcs|pieces|quantities|no of pieces|number of pieces|number of copies|anzahl|anz|menge|"
     "stuckzahl|stueckzahl|stuck|stueck|stk|auflage|quantite|qte|nb|exemplaires|hoeveelheid|aantal|aant|stuks|"
     "oplage|cantidad|cant|piezas|copias|unidades|uds|amount|q"},
    {"min_quantity",
     "min quantity|minimum quantity|min qty|mindestmenge|mindestanzahl|quantite minimale|quantite min|"
     "minimum aantal|cantidad minima"},
    {"rotate",
     "rotate|can rotate|rotatable|rotation|allow rotation|rotation allowed|may rotate|turn|can "
     "turn|drehen|drehbar|drehung|"
     "pivoter|draaien|draaibaar|roteren|rotatie|girar|rotar|giro|rotacion"},
    {"grain",
     "grain|grain direction|grain orientation|faserrichtung|maserung|laufrichtung|fil|sens du fil|nerf|nerfrichting|"
     "direccion de fibra|veta|no rotate|no rotation|lock rotation"},
    {"value", "value|wert|valeur|waarde|valor"},
    {"bleed", "bleed|beschnitt|anschnitt|fond perdu|afloop|sangrado"},
    {"enabled", "enabled|aktiv|actif|actief|activo"},
    {"material",
     "material name|materialname|nom de la matiere|naam van materiaal|nombre del material|material|werkstoff|"
     "matiere|materiau|materiaal|substrate|media|material type"},
    {"thickness",
     "thickness raw|dicke roh|epaisseur debit|dikte onbewerkt|espesor crudo|cutting thickness|thickness|thick|"
     "thickness t|thk|dicke|starke|staerke|materialstarke|epaisseur|epaisseur capable|dikte|grosor|espesor|t"},
    {"unit", "unit|units|einheit|unite|eenheid|unidad"},
    {"file",
     "file|file name|filename|artwork|datei|dateiname|fichier|nom du fichier|bestand|bestandsnaam|archivo|fichero|"
     "front file"},
    {"page", "page|seite|pagina"},
    {"order",
     "order|order no|order nr|order number|order id|order ref|work order|sales order|auftrag|auftrag nr|auftragsnr|"
     "auftrags nr|auftr nr|auftragsnummer|bestellung|bestellnummer|bestellnr|bestell nr|commande|n commande|"
     "no commande|n de commande|no de commande|numero de commande|ordernummer|ordernr|opdracht|opdrachtnummer|"
     "bestelling|bestelnummer|pedido|n pedido|n de pedido|numero de pedido|orden|job|job no|job nr|job number|job id|"
     "job name|kommission|travail|trabajo|purchase order|po|po no|po number|project|projekt|projet|proyecto"},
    {"customer",
     "customer|customer name|client|client name|kunde|kundenname|nom du client|klant|klantnaam|cliente|"
     "nombre del cliente"},
    {"due",
     "due|due date|due by|due on|date due|deadline|delivery date|ship date|termin|liefertermin|lieferdatum|fallig|"
     "faellig|fallig am|falligkeit|faelligkeit|falligkeitsdatum|faelligkeitsdatum|echeance|date d echeance|date limite|"
     "date de livraison|delai|leverdatum|opleverdatum|vervaldatum|fecha de entrega|fecha entrega|fecha limite|"
     "fecha de vencimiento|vencimiento|plazo|delivery|livraison|entrega|priority|prio|prioritat|prioritaet|priorite|"
     "prioriteit|prioridad"},
    {"overrun",
     "overrun|overruns|over run|overs|max overrun|max overs|allowed overrun|overrun allowed|overs allowed|"
     "overrun percent|overrun pct|overage|overproduction|mehrlieferung|uberlieferung|ueberlieferung|mehrauflage|"
     "mehrmenge|uberproduktion|ueberproduktion|surproduction|surtirage|surlivraison|depassement|excedent|"
     "overlevering|meerlevering|meeroplage|overproductie|sobreproduccion|demasia|excedente|exceso"},
    {"back",
     "back|back file|back side|backside|reverse|verso|ruckseite|rueckseite|achterkant|achterzijde|reverso|dorso"},
    {"back_page", "back page"},
    {"scale", "scale|massstab|echelle|schaal|escala"},
}};
constexpr std::string_view kLengths =
    "length raw|lange roh|longueur debit|lengte onbewerkt|longitud cruda|cutting length|cut "
    "length|zuschnittlange|length|"
    "lange|laenge|longueur|longueur capable|lengte|longitud|largo|length l|length w grain|finished length|part length|"
    "len|l";
constexpr std::string_view kDepths = "depth|tiefe|profondeur|diepte|profundidad|fondo";
constexpr std::string_view kSections =
    "section|cross section|profile|profil|querschnitt|profiel|doorsnede|perfil|seccion";
/// These may as well title a trim allowance or a number of copies.
constexpr std::string_view kVagueOverruns = "overage|mehrmenge|depassement|excedent|demasia|excedente|exceso";
constexpr std::string_view kPerCent = "percent|pct|cent|prozent|pourcent|pourcentage|procent|porcentaje|ciento";
constexpr std::string_view kCounted =
    "sheet|sheets|copy|qty|quantity|count|number|units|items|labels|parts|bogen|blatt|stuck|stueck|anzahl|exemplare|"
    "feuilles|exemplaires|unites|vel|vellen|aantal|hojas|pliegos|piezas|copias|unidades";
constexpr std::array kLengthRoles{Role::Width, Role::Height, Role::Size, Role::Bleed, Role::Thickness};

struct Title {
  Column column;
  std::string plain;  // without its unit
  std::string bare;   // without a remark in brackets
};

Title read_title(const Row& header, int index) {
  const std::string& text = header.cells[index];
  Title title{{index, text, {}}, plain_title(text), plain_title(text.substr(0, text.find_first_of("([")))};
  const auto space = title.plain.rfind(' ');
  if (space == std::string::npos) return title;
  title.column.unit = find_unit(title.plain.substr(space + 1));
  if (title.column.unit) title.plain.resize(space);
  if (title.column.unit && (title.plain.ends_with(" in") || title.plain.ends_with(" en")))
    title.plain.resize(space - 3);
  return title;
}

/// By its title, or else by its letter or number.
Title* chosen_title(std::vector<Title>& titles, const std::string& choice) {
  const std::string plain = plain_title(choice);
  auto title = std::ranges::find(titles, lowered(choice), [](const Title& of) { return lowered(of.column.title); });
  int number = 0;
  if (std::from_chars(choice.data(), choice.data() + choice.size(), number).ptr != choice.data() + choice.size()) {
    if (title == titles.end() && !plain.empty()) title = std::ranges::find(titles, plain, &Title::plain);
    if (title != titles.end()) return &*title;
    number = choice.size() <= 2 ? column_of_letters(choice) + 1 : 0;
  }
  if (number < 1 || number > 1000) return nullptr;
  while (size_of(titles) < number) titles.push_back({{size_of(titles)}});
  return &titles[number - 1];
}

Role parse_role(std::string_view name) {
  const std::string plain = plain_title(name);
  if (is_one_of(plain, kLengths)) return Role::Height;
  std::vector<std::string> names;
  for (int role = 0; role < kRoles; ++role) {
    if (is_one_of(plain, kTable[role].titles)) return static_cast<Role>(role);
    names.emplace_back(kTable[role].name);
  }
  refuse("\"{}\" is nothing that a column can mean{}", name, hint(name, names));
}

}  // namespace

std::string plain_title(std::string_view title) {
  std::string text = lowered(title.substr(0, 200));
  for (const std::string_view pair : split("äa Äa öo Öo üu Üu ée Ée èe Èe êe áa Áa íi Íi óo Óo ñn Ñn ßss ×x", ' ')) {
    text = replaced(std::move(text), pair.substr(0, 2), pair.substr(2));
  }
  for (const auto* accent : {"\u0300", "\u0301", "\u0302", "\u0303", "\u0308"}) text = replaced(text, accent, "");
  std::string plain;
  for (const char letter : replaced(text, "\"", " in")) {
    if (std::isalnum(static_cast<unsigned char>(letter)) != 0) {
      plain += letter;
    } else if (!plain.empty() && plain.back() != ' ') {
      plain += ' ';
    }
  }
  return std::string(trimmed(plain));
}

bool names_a_role(std::string_view title) {
  const std::string bare = plain_title(title.substr(0, title.find_first_of("([")));
  // "Back" is also what a cabinet's part is called, and such a column means nothing without files.
  return is_one_of(bare, kLengths) ||
         std::ranges::any_of(std::span(kTable).first(static_cast<int>(Role::Back)),
                             [&](const RoleRow& role) { return is_one_of(bare, role.titles); });
}

std::optional<SideName> side_named_in(std::string_view text) {
  const std::array<std::string_view, 4> names{kTable[static_cast<int>(Role::Width)].titles,
                                              kTable[static_cast<int>(Role::Height)].titles, kLengths, kDepths};
  const std::string plain = plain_title(text);
  for (const std::string_view word : split(plain, ' ')) {
    for (int side = 0; side < size_of(names); ++side) {
      if (is_one_of(word, names[side])) return static_cast<SideName>(side);
    }
  }
  return std::nullopt;
}

std::vector<ColumnChoice> parse_column_choices(std::string_view text) {
  std::vector<ColumnChoice> choices;
  int position = 0;
  for (const std::string_view entry : split(text, ',')) {
    ++position;
    if (trimmed(entry).empty() || trimmed(entry) == "-") continue;
    const auto equals = entry.find('=');
    const Role role = parse_role(trimmed(entry.substr(0, equals)));
    if (std::ranges::count(choices, role, &ColumnChoice::role) != 0) {
      refuse("{} is given twice", kTable[static_cast<int>(role)].name);
    }
    choices.push_back({role, equals == std::string_view::npos ? std::to_string(position)
                                                              : std::string(trimmed(entry.substr(equals + 1)))});
  }
  return choices;
}

std::optional<Columns> Columns::recognise(const Row& header, const std::vector<ColumnChoice>& choices, ListOf what) {
  std::vector<Title> titles;
  titles.reserve(header.cells.size());
  for (int index = 0; index < size_of(header.cells); ++index) titles.push_back(read_title(header, index));
  // "Nombre" is a name in Spanish, and a quantity in French.
  if (std::ranges::any_of(
          titles, [](const Title& title) { return title.plain.starts_with("largeur") || title.plain == "taille"; })) {
    for (Title& title : titles) {
      if (title.plain == "nombre") title.plain = title.bare = "nb";
    }
  }
  Columns found;
  for (const ColumnChoice& choice : choices) {
    found.chosen_.push_back(choice.role);
    if (choice.column.empty()) continue;
    const Title* title = chosen_title(titles, choice.column);
    if (title == nullptr) return std::nullopt;
    found.at(choice.role) = title->column;
  }
  const auto is_used = [&](const Title& title) {
    return std::ranges::count(found.columns_, title.column.index, &Column::index) != 0;
  };
  std::erase_if(titles, is_used);
  const auto find = [&](std::string_view names, std::string Title::*form) {
    for (const std::string_view name : split(names, '|')) {
      const auto title = std::ranges::find(titles, name, form);
      if (title == titles.end()) continue;
      if (std::ranges::count(titles, name, form) > 1) found.doubled_.push_back(title->column);
      return title->column;
    }
    return Column();
  };
  for (int index = 0; index < kRoles; ++index) {
    const auto role = static_cast<Role>(index);
    if (std::ranges::count(found.chosen_, role) != 0) continue;
    found.at(role) = find(kTable[index].titles, &Title::plain);
    // A remark on a length may be a unit that we do not know.
    if (!found[role] && std::ranges::count(kLengthRoles, role) == 0)
      found.at(role) = find(kTable[index].titles, &Title::bare);
  }
  found.settle_customer();
  const Column length = find(kLengths, &Title::plain);
  found.settle_sides(length, find(kDepths, &Title::plain));
  // With `width=Length`, the column that is called the width is the other side.
  if (found[Role::Width] && !found[Role::Height]) {
    std::erase_if(titles, is_used);
    found.at(Role::Height) = find(kTable[static_cast<int>(Role::Width)].titles, &Title::plain);
    if (std::ranges::count(found.chosen_, Role::Width) == 0) found.at(Role::Height) = {};
  }
  if (what == ListOf::Sizes ? !found.settle_sizes() : !found.settle_lengths(length, find(kSections, &Title::plain)))
    return std::nullopt;
  for (const Role role : {Role::Page, Role::Back, Role::BackPage, Role::Scale}) {
    if (!found[Role::File]) found.at(role) = {};
  }
  for (const Title& title : titles) {
    if (!title.column.title.empty() && !is_used(title)) found.unused_.push_back(title.column.title);
  }
  return found;
}

/// A length or a depth is the side that is missing. A third size is the thickness of the board.
void Columns::settle_sides(const Column& length, const Column& depth) {
  const auto is_chosen = [&](Role role) { return std::ranges::count(chosen_, role) != 0; };
  const auto offer_as_thickness = [&](const Column& column) {
    if (!at(Role::Thickness) && !is_chosen(Role::Thickness)) at(Role::Thickness) = column;
  };
  if (length && has_both_sides() && !is_chosen(Role::Height)) {
    offer_as_thickness(at(Role::Height));
    at(Role::Height) = {};
  }
  for (const Column* side : {&length, &depth}) {
    if (*side && !has_both_sides()) {
      at(at(Role::Height) ? Role::Width : Role::Height) = *side;
    } else if (side == &depth) {
      offer_as_thickness(depth);
    }
  }
}

bool Columns::settle_sizes() {
  if (has_both_sides()) {
    at(Role::Size) = {};
  } else if (!at(Role::Size) && (!at(Role::File) || at(Role::Width) || at(Role::Height))) {
    return false;
  } else {
    at(Role::Width) = at(Role::Height) = {};
  }
  return true;
}

/// A height without a width is more likely half of a size. Pieces of different sections must not share a bar.
bool Columns::settle_lengths(const Column& length, const Column& section) {
  const auto is_chosen = [&](Role role) { return std::ranges::count(chosen_, role) != 0; };
  for (const Role role : {Role::Material, Role::Thickness}) {
    if (at(role) || is_chosen(role)) continue;
    at(role) = section;
    break;
  }
  at(Role::Grain) = at(Role::Rotate) = {};
  return has_lengths_alone() && !at(Role::Size) && !at(Role::File) && (length || is_chosen(Role::Height));
}

/// Without a column of orders, each customer is one, unless the user wants none.
void Columns::settle_customer() {
  if (at(Role::Order)) return;
  if (std::ranges::count(chosen_, Role::Order) == 0) {
    at(Role::Order) = at(Role::Customer);
    std::ranges::replace(chosen_, Role::Customer, Role::Order);
  }
  at(Role::Customer) = {};
}

void Columns::settle_overrun(std::span<const Row> rows) {
  Column& column = at(Role::Overrun);
  if (!column || std::ranges::count(chosen_, Role::Overrun) != 0) return;
  const auto has_word = [](std::string_view text, const auto& test) {
    const std::string plain = plain_title(text);
    return std::ranges::any_of(split(plain, ' '), test);
  };
  const auto says_per_cent = [&](std::string_view text) {
    return text.find('%') != std::string_view::npos || text.find("％") != std::string_view::npos ||
           has_word(text, [](std::string_view word) { return is_one_of(word, kPerCent); });
  };
  const auto is_measure = [](std::string_view word) {
    return is_counting_word(word) || is_one_of(word, kCounted) || find_unit(word).value_or(Unit::None) != Unit::None;
  };
  const auto shows_per_cent = [&](const Row& row) {
    return says_per_cent(row.cell(column.index)) || std::ranges::count(row.percentages, column.index) != 0;
  };
  if (says_per_cent(column.title)) return;
  // The first row may give the units.
  const bool measured =
      has_word(column.title, is_measure) || (!rows.empty() && is_measure(plain_title(rows.front().cell(column.index))));
  const bool vague = has_word(column.title, [](std::string_view word) { return is_one_of(word, kVagueOverruns); });
  if (!measured && (!vague || std::ranges::any_of(rows, shows_per_cent))) return;
  unused_.push_back(std::exchange(column, {}).title);
}

int Columns::used() const {
  const int describing = static_cast<int>(Role::Order);
  return describing - static_cast<int>(std::ranges::count(std::span(columns_).first(describing), -1, &Column::index));
}

const Column& Columns::leading() const {
  if (has_lengths_alone()) return (*this)[Role::Height];
  return (*this)[has_both_sides() ? Role::Width : (*this)[Role::Size] ? Role::Size : Role::File];
}

void Columns::check(const Row& header) const {
  const auto complain = [&](int index, const std::string& message) {
    throw CellError(fmt::format("row {}: {}", header.number, message), header.number, index + 1);
  };
  for (const Column& column : doubled_) {
    if (std::ranges::count(columns_, column.index, &Column::index) == 0) continue;
    // The first serves, and a note names the other, as no layout is wrong for it.
    const auto is_it = [&](Role role) { return column.index == (*this)[role].index; };
    if (is_it(Role::Order) || is_it(Role::Customer) || is_it(Role::Due)) continue;
    complain(column.index,
             fmt::format("two columns have the title \"{}\"; rename one, or choose with --columns", column.title));
  }
  for (const std::string& title : unused_) {
    const std::string plain = plain_title(title);
    const int index = static_cast<int>(std::ranges::find(header.cells, title) - header.cells.begin());
    if (is_one_of(plain, "outline|holes|angles|at")) complain(index, fmt::format("\"{}\" needs a job file", title));
    // Passing over one of these would lose copies, mix materials, or turn what must not turn.
    for (const Role role : {Role::Quantity, Role::Rotate, Role::Material, Role::Thickness}) {
      const std::string name(kTable[static_cast<int>(role)].name);
      const std::string advice = hint(plain, {name});
      if (!(*this)[role] && std::ranges::count(chosen_, role) == 0 && advice.ends_with('?') && plain != "quality") {
        complain(index, fmt::format("there is no column \"{}\"{} If not, give --columns {}=", title, advice, name));
      }
    }
  }
}

std::string Columns::description() const {
  std::vector<std::string> parts;
  for (int role = 0; role < kRoles; ++role) {
    const Column& column = columns_[role];
    const std::string name(has_lengths_alone() && role == static_cast<int>(Role::Height) ? "length"
                                                                                         : kTable[role].name);
    if (column)
      parts.push_back(lowered(column.title) == name ? name : fmt::format("{} from \"{}\"", name, column.title));
  }
  return joined(parts, ", ");
}

std::vector<std::string> Columns::roles() const {
  std::vector<std::string> names;
  for (int role = 0; role < kRoles; ++role) {
    const Column& column = columns_[role];
    if (!column) continue;
    if (column.index >= size_of(names)) names.resize(column.index + 1, "-");
    names[column.index] = kTable[role].name;
  }
  return names;
}

void Columns::forget_titles() {
  for (int role = 0; role < kRoles; ++role) {
    Column& column = columns_[role];
    const bool chosen = column && std::ranges::count(chosen_, static_cast<Role>(role)) != 0;
    column = chosen ? Column{column.index, column_letters(column.index)} : Column();
  }
  unused_.clear();
  doubled_.clear();
}

bool Columns::take_units(const Row& row) {
  const auto unit_of = [&](Role role) {
    const std::string plain = plain_title(row.cell(at(role).index));
    return find_unit(plain.starts_with("in ") || plain.starts_with("en ") ? plain.substr(3) : plain);
  };
  if (has_both_sides() ? !unit_of(Role::Width) || !unit_of(Role::Height)
                       : !unit_of(has_lengths_alone() ? Role::Height : Role::Size))
    return false;
  for (const Role role : kLengthRoles) {
    if (const auto unit = unit_of(role)) at(role).unit = unit;
  }
  return true;
}

void Columns::assume_unit(Unit unit) {
  for (const Role role : {Role::Width, Role::Height, Role::Size, Role::Bleed}) {
    if (!at(role).unit) at(role).unit = unit;
  }
}

std::string column_letters(int index) {
  std::string letters;
  for (++index; index > 0; index = (index - 1) / 26)
    letters.insert(letters.begin(), static_cast<char>('A' + (index - 1) % 26));
  return letters;
}

int column_of_letters(std::string_view letters) {
  if (letters.size() > 3) return -1;
  int number = 0;
  for (const char letter : letters) {
    if (letter < 'A' || letter > 'Z') return -1;
    number = number * 26 + letter - 'A' + 1;
  }
  return number - 1;
}

}  // namespace snug
