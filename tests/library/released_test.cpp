#include <gtest/gtest.h>

#include <snug/snug.hpp>
#include <type_traits>

// The interface of the first release. A later one may add calls, and fields at the end, but must leave all this true.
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

/// The struct begins with these fields, of these types, so a caller may give them by position or by name.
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
}

}  // namespace
}  // namespace snug
