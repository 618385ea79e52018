#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <variant>
#include <vector>

/// Snug's public interface. Any of it may be called from several threads at once, as long as no thread changes a Job
/// that another is using. A length is taken as the shortest decimal that gives the double: 0.1 is exactly one tenth.
namespace snug {
inline namespace v1 {

/// Bad input or bad usage; the message names the place and the cause. Any other exception is a failure of the library
/// or the machine.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct Point {
  double x = 0, y = 0;
};

struct Rectangle {
  double x = 0, y = 0, width = 0, height = 0;
};

/// The item is turned counter-clockwise, and then the lower left corner of its bounding box is put at `x`, `y`.
struct Position {
  double x = 0, y = 0, rotation = 0;
};

/// As a quantity in `fill`: as many as fit. As an overrun: any number of extra copies.
constexpr std::int64_t kAny = -1;

// The empty braces let a caller name only some fields without a warning.
// NOLINTBEGIN(readability-redundant-member-init)

/// The fields mean what they do in a job file. An item has either a width and a height, or an outline.
struct Item {
  std::string id{};
  double width = 0, height = 0;
  std::int64_t quantity = 1;
  bool rotate = true;
  std::vector<Point> outline{};
  std::vector<std::vector<Point>> holes{};
  std::vector<double> angles{};
  std::optional<double> value{}, bleed{};
  std::string material{};
  std::int64_t min_quantity = 0;
  std::optional<Position> at{};
};

struct Sheet {
  double width = 0, height = 0;
  std::optional<std::int64_t> quantity{};
  std::optional<double> cost{};
  std::string id{}, material{};
  std::vector<Rectangle> defects{};
};

struct Roll {
  double width = 0;
  std::optional<double> max_length{}, cost{};
  std::string id{}, material{};
};

/// Stock of which only the length counts.
struct Bar {
  double length = 0;
  std::optional<std::int64_t> quantity{};
  std::optional<double> cost{};
  std::string id{}, material{};
};

/// What is printed on an item. Pages count from 1.
struct Artwork {
  std::string file{};
  int page = 1;
  /// Either of these gives the item a back. The file is then the front's by default, and the page is 1.
  std::string back_file{};
  std::optional<int> back_page{};
  double scale = 1;  // 10 for pages that are drawn at 1:10
};

/// A rule, with the fields that its kind has in a job file: `{.kind = "before", .first = {"a"}, .then = {"b"}}`.
struct Rule {
  /// together, one_setup, apart, before, zone, same_turn, row, most_designs or smt
  std::string kind{};
  std::vector<std::string> items{}, first{}, then{};
  std::vector<std::vector<std::string>> groups{};
  std::optional<double> within{}, left{}, right{}, bottom{}, top{};
  std::string axis{};
  std::optional<std::int64_t> count{};
  std::string term{}, name{};
};

/// As the flags `--orders`, `--by-due` and `--dates`.
struct OrderRules {
  bool together = false, apart = false, in_turn = false, by_due = false;
  std::string dates{};  // dmy or mdy
};

/// How files are read. Each field is the command line's flag of that name, and an empty one is not given.
struct ReadOptions {
  std::string unit{};     // of the job, and of lengths that name none
  std::string columns{};  // as in width=B,height=Length
  std::string decimal{};  // point or comma
  std::string dates{};    // dmy or mdy
  std::string pick{}, format{};
  std::optional<double> dpi{}, svg_dpi{};
  /// Pens, each by its layer, its colour or its ink.
  std::vector<std::string> cut{}, mark{}, omit{};
  std::vector<std::string> cut_ink{};
  std::string frame{};                           // stock or part
  std::string duplex{};                          // long-edge or short-edge
  std::optional<double> tolerance{}, contour{};  // in `unit`, or else in mm
  std::string read_as{};                         // 0.1
  bool rotate = false, skip_unreadable = false;
  /// If no file names a medium, the frame around the drawings' parts becomes the job's sheet.
  bool sheet_from_frame = false;
};

/// A flag of the command line without its leading dashes, and its value as it would be typed. A switch has no value.
struct Flag {
  std::string name{}, value{};
};

/// How files are drawn. Each field but `nest` is the command line's flag of that name, and an empty one is not given.
/// A kind of file passes over the fields that are not about it, so one set serves the printer and the cutter alike.
struct PrintOptions {
  bool cut_lines = false, crop_marks = false, registration_marks = false, labels = false;
  std::string line_ink{};
  std::optional<double> mark_distance{};  // in the job's unit
  std::string long_pages{};               // user-unit, plain or split
  std::string dxf{};                      // 2000 or r12
  /// The PDF, the SVG or the DXF holds only this nest, from 0, as a machine wants it.
  std::optional<int> nest{};
};

/// What is to be placed, and on what.
class Job {
 public:
  /// `unit` is mm, cm, m, in, pt or none.
  explicit Job(const std::string& unit = "mm");
  Job(const Job& other);
  Job& operator=(const Job& other);
  ~Job();

  /// From the text of a job file.
  static Job from_json(const std::string& text);
  /// From anything that the command line reads: job files, cut lists, artwork, drawings, folders.
  static Job read(const std::vector<std::string>& paths);
  static Job read_with(const std::vector<std::string>& paths, const ReadOptions& options);

  Job& add_item(const Item& item);
  Job& add_sheet(const Sheet& sheet);
  Job& add_roll(const Roll& roll);
  /// Makes it a job of bars. An item that is added from now on needs only its length, as its `height`.
  Job& add_bar(const Bar& bar);
  /// Adds the media of a file, such as the offcuts of an earlier job.
  Job& add_stock(const std::string& path);
  /// Drops the media that the job has, so that others can take their place. A job without items is then no job of bars.
  Job& clear_media();
  Job& set_gap(double gap) { return set_gap(gap, gap); }
  Job& set_gap(double x, double y);
  Job& set_margin(double margin) { return set_margin(margin, margin, margin, margin); }
  Job& set_margin(double left, double right, double bottom, double top);
  Job& set_bleed(double bleed);
  Job& set_guillotine(std::optional<std::int64_t> stages = {});
  /// How many sheets or nests `fit` and `fill` may use.
  Job& set_sheets(std::int64_t sheets);
  /// Its ids are looked up when the job is solved.
  Job& add_rule(const Rule& rule);
  /// Says whose an item of this job is, and when it is due: a date such as 2026-04-03, or a priority, with 1 first.
  Job& set_order(const std::string& item, const std::string& order, const std::string& due = "");
  /// Adds rules for the orders and dues of the items that the job has now. Add the media first, too.
  Job& add_order_rules(const OrderRules& wishes);
  /// Part of the budget then goes to `Result::cost_of_rules`.
  Job& ask_cost_of_rules(bool ask = true);
  /// The extra copies that are allowed, in per cent of each quantity, or `kAny`.
  Job& set_overrun(double percent);
  /// The same for one item of this job, instead of the job's.
  Job& set_overrun(const std::string& item, double percent);
  /// The most distinct nests that `pack` and `strips` may use. Nothing lifts the limit.
  Job& set_max_setups(std::optional<std::int64_t> setups);
  /// What a distinct nest costs, in the objective's terms. `Result::total` is then what is made least.
  Job& set_setup_cost(double cost);
  /// The per cent of material that a plainer print run may cost more.
  Job& set_slack(double percent);
  /// Part of the budget of `pack` and `strips` then goes to `Result::trade`.
  Job& ask_compare_setups(bool ask = true);
  /// The search then keeps the figures of `Result::statistics`.
  Job& ask_statistics(bool ask = true);
  Job& set_max_strip_height(double height);
  Job& set_name(const std::string& name);

  /// Asks for guillotine cuts, with these first: vertical or horizontal, or once the job has media, rip or crosscut.
  Job& set_first_cut(const std::string& way);
  /// What the blade takes. A gap that is narrower is widened to it.
  Job& set_kerf(double kerf);
  /// Results then list the offcuts of at least this size.
  Job& set_min_offcut(double width, double height);
  /// The way that the grain of one of the job's sheets runs: vertical or horizontal.
  Job& set_rip(const std::string& sheet, const std::string& way);
  Job& add_defect(const std::string& sheet, const Rectangle& defect);

  Job& pin(const std::string& item, const Position& at);
  /// The angles by which the items that the job has now may turn, as with `--angles`.
  Job& set_angles(const std::vector<double>& angles);
  /// None of the items that the job has now may turn.
  Job& forbid_rotation();

  /// The file is opened when a PDF is drawn, and must then have the item's size.
  Job& set_artwork(const std::string& item, const Artwork& artwork);
  /// The edge about which a sheet turns to print its back: long-edge or short-edge.
  Job& set_duplex(const std::string& edge);
  Job& set_centre(bool centre = true);
  Job& set_make_bleed(bool make = true);
  /// Cuts each item that fits no medium into panels that overlap by so much. The panels depend on the media, the
  /// margins, the bleed and the rules, so this comes last.
  Job& tile(double overlap);

  /// Changes the job as the command line's flags for the job, for cutting, for rules and for prepress do:
  /// `{{"sheet", "A3"}, {"gap", "1/8in"}, {"rule", "apart:a:b"}, {"guillotine"}}`. After an Error it is unchanged.
  Job& apply(const std::vector<Flag>& flags);

  [[nodiscard]] std::string json() const;
  /// What reading and changing the job would have told a user, such as which columns were taken and what was left out.
  [[nodiscard]] const std::vector<std::string>& notes() const;
  /// The full paths of the files that `read` took the job from, with those in its folders and those that it names.
  [[nodiscard]] const std::vector<std::string>& files() const;

 private:
  friend struct Access;
  struct Data;
  std::unique_ptr<Data> data_;
};

struct Progress {
  std::optional<double> value, bound;
};

struct Options {
  /// A cap on the clock. Alone, it searches until it has a proof or the time is up.
  std::optional<double> seconds{};
  /// Counted work, which always gives the same layout; 1000 is about a second of one core.
  std::optional<double> effort{};
  int threads = 0;  // 0: all cores
  std::uint64_t seed = 1;
  std::string method = "auto", encoding = "auto";
  std::map<std::string, std::string> settings{};
  /// Called when the layout or the bound improves; never by two threads at once.
  std::function<void(const Progress&)> progress{};
  /// Once this is true, the call returns with the best layout so far.
  const std::atomic<bool>* cancel = nullptr;
};

// NOLINTEND(readability-redundant-member-init)

enum class Status { Optimal, Feasible, Infeasible, Unknown };

/// Why the search ended. After `Time`, `Interrupt` and `Memory`, another run may give another layout.
enum class Stopped { Proved, Done, Effort, Time, Interrupt, Memory };

struct Placement {
  std::string item;
  double x = 0, y = 0, rotation = 0;
};

/// One sheet or one piece of a roll, made `repeat` times.
struct Nest {
  std::string medium;
  double length = 0;
  std::int64_t repeat = 1;
  std::vector<Placement> placements;
};

struct Tally {
  std::string item;
  std::int64_t quantity = 0;
};

/// What dropping a rule would save, in the objective's terms: a layout shows the least, and a bound the most.
struct RuleCost {
  std::optional<int> rule;  // from 0; nothing: all rules
  double least = 0, most = 0;
};

/// The least material with at most so many distinct nests.
struct SetupTrade {
  std::int64_t setups = 0;
  Status status = Status::Unknown;
  std::optional<double> value, bound;
  std::optional<double> total;  // if set-ups have a cost
};

/// One edge-to-edge cut. A vertical one runs along y, at x = `at`. The blade takes its width from `at` onwards.
struct Cut {
  int stage = 1;
  bool vertical = false;
  double at = 0, from = 0, to = 0;
  bool trim = false;  // it only takes waste off
};

/// What a step takes off the left or the bottom of the piece in hand.
struct SawPart {
  /// A `Shave` is waste that is thinner than the blade. A `RoughOffcut` still has bleed or a defect at an edge. A
  /// `Print` is any of several designs of one size. A `Step` is a piece that a later step cuts further.
  enum class Use { Waste, Shave, Offcut, RoughOffcut, Item, Print, Step };

  double width = 0;
  Use use = Use::Waste;
  std::string item;         // of an `Item`
  std::optional<int> step;  // of a `Step`, from 0
};

/// Parallel cuts through a piece, and through all that are cut alike.
struct SawStep {
  double width = 0, height = 0;
  std::int64_t pieces = 0;
  bool vertical = false, rip = false;
  std::vector<double> marks;   // where each cut starts, from the piece's edge
  std::vector<SawPart> parts;  // one for each cut, and then what is left
  std::string text;            // as in the summary, which counts steps from 1
};

/// A distinct strip of a print run, made `count` times in all. Its placements count y from its own lower edge.
struct Strip {
  double height = 0;
  std::int64_t count = 0;
  std::vector<Placement> placements;
};

/// Where a strip lies in a nest.
struct StripUse {
  int strip = 0;  // into `Result::strips`
  double y = 0;
};

struct Production {
  std::string item;
  std::int64_t ordered = 0;  // or `kAny`
  std::int64_t made = 0;
};

/// Sets a field of a job file, such as `gap` or `gap/x`. It is the job's own, unless an item, a medium or a rule is
/// named. Without a value the field goes, and without a field the item or the rule.
struct JobEdit {
  std::string field;
  std::variant<std::monostate, bool, double, std::string> value;
  std::string item, medium;
  std::optional<int> rule;  // from 0, before any edit
};

/// A change that was shown to help. The edits are empty if they cannot be told.
struct Remedy {
  std::string text;
  std::vector<JobEdit> edits;
};

/// The bytes of a file, and what its user should know, such as that some artwork lacks bleed.
struct Output {
  std::string bytes;
  std::vector<std::string> warnings;
};

/// An answer. It does not change, and is cheap to copy.
class Result {
 public:
  /// From the text of a result file. It is not checked: see `verify`.
  static Result from_json(const std::string& text);
  /// The same from a file, beside which its artwork is looked for.
  static Result read(const std::string& path);

  /// The job as it was solved.
  [[nodiscard]] Job job() const;
  /// What the command line would have noted about the job before solving it. A result file does not keep these.
  [[nodiscard]] const std::vector<std::string>& notes() const;
  /// pack, fit, fill or strips
  [[nodiscard]] std::string command() const;
  [[nodiscard]] std::string unit() const;

  [[nodiscard]] Status status() const;
  [[nodiscard]] Stopped stopped() const;
  /// The method, and which of its parts gave the layout, the bound and the bound on the total.
  [[nodiscard]] std::string method() const;
  [[nodiscard]] std::string found_by() const;
  [[nodiscard]] std::string bound_by() const;
  [[nodiscard]] std::string total_bound_by() const;
  /// What `value` counts: sheets, length, cost or value. It is empty if there is no value.
  [[nodiscard]] std::string objective() const;
  [[nodiscard]] bool has_layout() const;
  /// The sheets, length, cost or value, and what no layout can beat. `fit` has neither.
  [[nodiscard]] std::optional<double> value() const;
  [[nodiscard]] std::optional<double> bound() const;
  [[nodiscard]] double coverage() const;
  [[nodiscard]] std::vector<Nest> nests() const;
  /// These four are about one of the `nests`, from 0. Cuts and steps are in the order in which they are made.
  [[nodiscard]] std::vector<Cut> cuts(int nest) const;
  [[nodiscard]] std::vector<SawStep> saw_steps(int nest) const;
  /// The largest comes first. There are none unless the job has a `min_offcut`.
  [[nodiscard]] std::vector<Rectangle> offcuts(int nest) const;
  [[nodiscard]] std::vector<StripUse> strips_in(int nest) const;
  /// The distinct strips of a result of `strips`.
  [[nodiscard]] std::vector<Strip> strips() const;
  /// The number of distinct nests.
  [[nodiscard]] std::int64_t setups() const;
  /// For each item of the job, how many were ordered and how many are made.
  [[nodiscard]] std::vector<Production> production() const;
  /// What `fill` left out.
  [[nodiscard]] std::vector<Tally> unplaced() const;
  /// Why there is no layout, and some items that already cannot fit.
  [[nodiscard]] std::string reason() const;
  [[nodiscard]] std::vector<Tally> conflict() const;
  [[nodiscard]] std::vector<Remedy> remedies() const;
  /// Some of the job's rules, from 0, that already cannot all hold.
  [[nodiscard]] std::vector<int> conflict_rules() const;
  /// If the job asked for it: that of all rules first, and then of each that was tried.
  [[nodiscard]] std::vector<RuleCost> cost_of_rules() const;
  /// If set-ups have a cost: the value plus the cost of the distinct nests, and what no layout's total is below.
  [[nodiscard]] std::optional<double> total() const;
  [[nodiscard]] std::optional<double> total_bound() const;
  /// The copies that are made beyond the quantities.
  [[nodiscard]] std::vector<Tally> extra() const;
  /// If the job asked to compare set-ups: a row for each number of them, rising.
  [[nodiscard]] std::vector<SetupTrade> trade() const;

  /// What the command line prints.
  [[nodiscard]] std::string summary() const;
  /// What `--stats` prints, if the job asked for it. `json` then has the same figures.
  [[nodiscard]] std::string statistics() const;
  [[nodiscard]] std::string json() const;
  /// The bytes of a file: `kind` is json, csv, svg, pdf, dxf, report or offcuts.
  [[nodiscard]] std::string render(const std::string& kind) const;
  [[nodiscard]] Output render_with(const std::string& kind, const PrintOptions& options) const;
  /// Writes the kind that the extension names, whole or not at all, and never over a file that the job was read from.
  void save(const std::string& path) const;
  /// As `save`, but also refuses each of `files`, unless it holds an earlier result. This is for a job that was made
  /// anew from the contents of another, and so does not know the `files()` of that one.
  void save_sparing(const std::string& path, const std::vector<std::string>& files) const;
  /// As `save_sparing`, and gives the warnings. A report and the offcuts need their `kind`, as no extension names it.
  /// It refuses the extension of another kind, and a `%d` in the name of a drawing.
  [[nodiscard]] std::vector<std::string> save_with(const std::string& path, const PrintOptions& options,
                                                   const std::string& kind = "",
                                                   const std::vector<std::string>& spared = {}) const;

 private:
  friend struct Access;
  struct Data;
  explicit Result(std::shared_ptr<const Data> data);
  std::shared_ptr<const Data> data_;
};

/// Places every item on the least material.
Result pack(const Job& job, const Options& options = {});
/// Do all items fit?
Result fit(const Job& job, const Options& options = {});
/// Gives one sheet or nest the highest value.
Result fill(const Job& job, const Options& options = {});
/// As `pack`, in full-width strips: a print run.
Result strips(const Job& job, const Options& options = {});

/// The first fault of the result's layout, against its own job or against `job`. Nothing if it is valid.
std::optional<std::string> verify(const Result& result);
std::optional<std::string> verify(const Job& job, const Result& result);

/// The text of a certificate, or if that is empty, why there is none.
struct Certificate {
  std::string text, why_not;
};

/// Proves the result's bound or its "no" in a way that can be checked. It takes the budget, the threads and `cancel`.
Certificate certify(const Result& result, const Options& options = {});
/// As `verify`, and the certificate must also prove the result's bound or its "no" about `job`.
std::optional<std::string> verify(const Job& job, const Result& result, const std::string& certificate);

/// The methods, the encodings and their parameters, as `snug methods --json` prints them.
std::string describe_methods();

std::string version();

}  // namespace v1
}  // namespace snug
