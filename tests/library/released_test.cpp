#include <gtest/gtest.h>

#include <snug/snug.hpp>
#include <type_traits>

// The interface of the first release. A later one may add calls and types, but must leave all this true.
namespace snug {
namespace {

using std::int64_t;
using std::optional;
using std::string;
using std::vector;
using Real = optional<double>;

static_assert(std::is_same_v<Job, v1::Job>);
static_assert(std::is_convertible_v<Error*, std::runtime_error*>);
static_assert(kAny == -1 && std::is_same_v<decltype(kAny), const int64_t>);
static_assert(Status{0} == Status::Optimal && Status{1} == Status::Feasible && Status{2} == Status::Infeasible &&
              Status{3} == Status::Unknown);
static_assert(std::is_default_constructible_v<Job> && std::is_constructible_v<Job, string>);
static_assert(std::copyable<Job> && std::copyable<Result>);
static_assert(!std::is_convertible_v<string, Job> && std::is_constructible_v<Error, string>);

// A program that was built against that release has these sizes compiled in.
static_assert(sizeof(Job) == sizeof(std::unique_ptr<int>) && sizeof(Result) == sizeof(std::shared_ptr<int>));
static_assert(sizeof(Error) == sizeof(std::runtime_error) && std::is_same_v<std::underlying_type_t<Status>, int>);

// A caller may pass any of these to std::async or std::bind, which an overload would make ambiguous.
template <auto... calls>
constexpr bool kNotOverloaded = sizeof...(calls) > 0;
static_assert(
    kNotOverloaded<&Job::from_json, &Job::read, &Job::add_item, &Job::add_sheet, &Job::add_roll, &Job::set_bleed,
                   &Job::set_guillotine, &Job::set_sheets, &Job::json, &Job::notes, &Result::from_json, &Result::status,
                   &Result::has_layout, &Result::value, &Result::bound, &Result::coverage, &Result::nests,
                   &Result::unplaced, &Result::reason, &Result::conflict, &Result::summary, &Result::json,
                   &Result::render, &Result::save, &pack, &fit, &fill, &strips, &version>);

/// The struct has these fields, of these types, so a caller may give them by position or by name. It has no more, as
/// the library would read past the end of an earlier program's.
template <class Struct, class... Field>
void expect_fields(std::type_identity_t<Field> Struct::*... fields) {
  const Struct value{Field{}...};
  std::size_t offset = 0;
  const auto expect_next = [&]<class Type>(const Type& field) {
    offset = (offset + alignof(Type) - 1) / alignof(Type) * alignof(Type);
    EXPECT_EQ(static_cast<const void*>(&field), reinterpret_cast<const char*>(&value) + offset)
        << typeid(Struct).name() << " at byte " << offset;
    offset += sizeof(Type);  // NOLINT(bugprone-sizeof-expression): a field may be a pointer.
  };
  (expect_next(value.*fields), ...);
  EXPECT_EQ(sizeof(Struct), (offset + alignof(Struct) - 1) / alignof(Struct) * alignof(Struct))
      << typeid(Struct).name();
}

/// Taking the address needs the exact signature, and makes the linker look for the call in the library.
template <class Signature>
void expect_call(Signature* call) {
  EXPECT_TRUE(call != nullptr);
}

template <class Signature, class Class>
void expect_call(Signature Class::*call) {
  EXPECT_TRUE(call != nullptr);
}

TEST(Released, FieldsKeepTheirTypesAndOrder) {
  expect_fields<Point, double, double>(&Point::x, &Point::y);
  expect_fields<Rectangle, double, double, double, double>(&Rectangle::x, &Rectangle::y, &Rectangle::width,
                                                           &Rectangle::height);
  expect_fields<Position, double, double, double>(&Position::x, &Position::y, &Position::rotation);
  expect_fields<Item, string, double, double, int64_t, bool, vector<Point>, vector<vector<Point>>, vector<double>, Real,
                Real, string, int64_t, optional<Position>>(
      &Item::id, &Item::width, &Item::height, &Item::quantity, &Item::rotate, &Item::outline, &Item::holes,
      &Item::angles, &Item::value, &Item::bleed, &Item::material, &Item::min_quantity, &Item::at);
  expect_fields<Sheet, double, double, optional<int64_t>, Real, string, string, vector<Rectangle>>(
      &Sheet::width, &Sheet::height, &Sheet::quantity, &Sheet::cost, &Sheet::id, &Sheet::material, &Sheet::defects);
  expect_fields<Roll, double, Real, Real, string, string>(&Roll::width, &Roll::max_length, &Roll::cost, &Roll::id,
                                                          &Roll::material);
  expect_fields<Progress, Real, Real>(&Progress::value, &Progress::bound);
  expect_fields<Options, Real, Real, int, std::uint64_t, string, string, std::map<string, string>,
                std::function<void(const Progress&)>, const std::atomic<bool>*>(
      &Options::seconds, &Options::effort, &Options::threads, &Options::seed, &Options::method, &Options::encoding,
      &Options::settings, &Options::progress, &Options::cancel);
  expect_fields<Placement, string, double, double, double>(&Placement::item, &Placement::x, &Placement::y,
                                                           &Placement::rotation);
  expect_fields<Nest, string, double, int64_t, vector<Placement>>(&Nest::medium, &Nest::length, &Nest::repeat,
                                                                  &Nest::placements);
  expect_fields<Tally, string, int64_t>(&Tally::item, &Tally::quantity);
}

TEST(Released, CallsKeepTheirSignatures) {
  expect_call<Job(const string&)>(&Job::from_json);
  expect_call<Job(const vector<string>&)>(&Job::read);
  expect_call<Job&(const Item&)>(&Job::add_item);
  expect_call<Job&(const Sheet&)>(&Job::add_sheet);
  expect_call<Job&(const Roll&)>(&Job::add_roll);
  expect_call<Job&(double), Job>(&Job::set_gap);
  expect_call<Job&(double, double), Job>(&Job::set_gap);
  expect_call<Job&(double), Job>(&Job::set_margin);
  expect_call<Job&(double, double, double, double), Job>(&Job::set_margin);
  expect_call<Job&(double)>(&Job::set_bleed);
  expect_call<Job&(optional<int64_t>)>(&Job::set_guillotine);
  expect_call<Job&(int64_t)>(&Job::set_sheets);
  expect_call<string() const>(&Job::json);
  expect_call<const vector<string>&() const>(&Job::notes);

  expect_call<Result(const string&)>(&Result::from_json);
  expect_call<Status() const>(&Result::status);
  expect_call<bool() const>(&Result::has_layout);
  expect_call<Real() const>(&Result::value);
  expect_call<Real() const>(&Result::bound);
  expect_call<double() const>(&Result::coverage);
  expect_call<vector<Nest>() const>(&Result::nests);
  expect_call<vector<Tally>() const>(&Result::unplaced);
  expect_call<string() const>(&Result::reason);
  expect_call<vector<Tally>() const>(&Result::conflict);
  expect_call<string() const>(&Result::summary);
  expect_call<string() const>(&Result::json);
  expect_call<string(const string&) const>(&Result::render);
  expect_call<void(const string&) const>(&Result::save);

  using Solver = Result(const Job&, const Options&);
  for (Solver* solver : std::initializer_list<Solver*>{&pack, &fit, &fill, &strips}) expect_call(solver);
  expect_call<optional<string>(const Result&)>(&verify);
  expect_call<optional<string>(const Job&, const Result&)>(&verify);
  expect_call<string()>(&version);
}

TEST(Released, DefaultsAndTheOrderOfArgumentsStay) {
  Job built;
  built.add_sheet({20, 30}).add_item({"", 2, 3}).set_gap(1, 2).set_margin(3, 4, 5, 6).set_guillotine();
  EXPECT_EQ(built.json(), Job::from_json(R"({"unit": "mm", "guillotine": true, "gap": {"x": 1, "y": 2},
      "margin": {"left": 3, "right": 4, "bottom": 5, "top": 6},
      "media": [{"id": "sheet 1", "kind": "sheet", "width": 20, "height": 30}],
      "items": [{"id": "1", "width": 2, "height": 3, "quantity": 1, "rotate": true}]})")
                              .json());
  for (const Result& result : {pack(built), fit(built), fill(built), strips(built)}) EXPECT_TRUE(result.has_layout());
  const Options options;
  EXPECT_EQ(std::tie(options.seconds, options.effort, options.threads, options.seed, options.method, options.encoding),
            std::tuple(Real(), Real(), 0, 1U, "auto", "auto"));
  EXPECT_TRUE(options.settings.empty() && !options.progress && options.cancel == nullptr);
  EXPECT_EQ(Nest().repeat, 1);
}

TEST(Released, EveryFieldMeansWhatItDid) {
  Job built("in");
  built.add_sheet({20, 30, 2, 9.5, "ply", "oak", {{1, 2, 3, 4}}});
  built.add_item({"card", 2, 3, kAny, false, {}, {}, {}, 7, 0.5, "oak", 1});
  built.add_item({"flag",
                  0,
                  0,
                  1,
                  true,
                  {{0, 0}, {9, 0}, {0, 9}},
                  {{{1, 1}, {2, 1}, {1, 2}}},
                  {0, 180},
                  {},
                  {},
                  "",
                  0,
                  Position{5, 6, 180}});
  built.set_gap(1).set_margin(2).set_bleed(0.25).set_sheets(2);
  Job assigned;
  assigned = built;
  EXPECT_EQ(assigned.json(), Job::from_json(R"({"unit": "in", "gap": 1, "margin": 2, "bleed": 0.25, "sheets": 2,
      "media": [{"id": "ply", "kind": "sheet", "width": 20, "height": 30, "quantity": 2, "cost": 9.5, "material": "oak",
                 "defects": [{"x": 1, "y": 2, "width": 3, "height": 4}]}],
      "items": [{"id": "card", "width": 2, "height": 3, "quantity": "any", "rotate": false, "value": 7, "bleed": 0.5,
                 "material": "oak", "min_quantity": 1},
                {"id": "flag", "outline": [[0, 0], [9, 0], [0, 9]], "holes": [[[1, 1], [2, 1], [1, 2]]],
                 "angles": [0, 180], "at": {"x": 5, "y": 6, "rotation": 180}}]})")
                                 .json());
  EXPECT_EQ(
      Job().add_roll({40, 50, 6, "vinyl", "film"}).add_item({"a", 1, 1}).set_guillotine(2).json(),
      Job::from_json(R"({"guillotine": true, "stages": 2, "items": [{"id": "a", "width": 1, "height": 1}], "media":
      [{"id": "vinyl", "kind": "roll", "width": 40, "max_length": 50, "cost": 6, "material": "film"}]})")
          .json());
}

}  // namespace
}  // namespace snug
