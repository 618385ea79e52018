#include "engine/library/inner.hpp"

namespace snug {
inline namespace v1 {
namespace {

/// Collects the options that are given, under the names of their flags.
class GivenFlags {
 public:
  GivenFlags& texts(const char* flag, const std::vector<std::string>& values) {
    for (const std::string& value : values) arguments_.values[flag].push_back(value);
    return *this;
  }
  GivenFlags& text(const char* flag, const std::string& value) { return when(!value.empty(), flag, value); }
  GivenFlags& number(const char* flag, std::optional<double> value) {
    return value ? text(flag, exact(*value).text()) : *this;
  }
  GivenFlags& when(bool given, const char* flag, const std::string& value = "") {
    return given ? texts(flag, {value}) : *this;
  }

  [[nodiscard]] Arguments arguments() const { return arguments_; }

 private:
  Arguments arguments_;
};

/// Refuses what the command line's parser would.
Arguments checked_job_flags(const std::vector<Flag>& flags) {
  static const Flags kKnown = job_flags() + prepress_flags();
  Arguments arguments;
  for (const Flag& flag : flags) {
    const std::string name = "--" + flag.name;
    const auto known = std::ranges::find(kKnown, name, &Flags::value_type::name);
    if (known == kKnown.end()) {
      std::vector<std::string> names;
      for (const auto& other : kKnown) names.push_back(other.name.substr(2));
      refuse("a job takes no flag \"{}\"{}", flag.name, hint(flag.name, names));
    }
    if (known->type.empty() && !flag.value.empty()) refuse("{} takes no value", name);
    if (!known->type.empty() && flag.value.empty()) refuse("{} needs a value: {}", name, known->type);
    if (!known->repeated && arguments.has(name)) refuse("{} takes only one value: {}", name, known->type);
    arguments.values[name].push_back(flag.value);
  }
  return arguments;
}

void add_notes(Reading& reading, std::vector<std::string> notes) {
  std::ranges::move(notes, std::back_inserter(reading.notes));
}

/// The steps of `assemble_job`, but for those that wait until the job is solved, as more calls may still change it.
Reading with_job_flags(Reading reading, const Arguments& arguments) {
  inner::Job& job = reading.job;
  if (job.items.empty() && (arguments.has("--sheet") || arguments.has("--roll"))) job.bars = false;
  apply_job_flags(arguments, job);
  if (arguments.has("--item") && number_repeated_ids(job.items))
    reading.notes.emplace_back("items that share an id were numbered");
  for (const std::string& path : arguments.all("--stock")) reading.files.push_back(full_path(path));
  add_notes(reading, apply_angle_flag(arguments, job));
  add_notes(reading, apply_rule_flags(arguments, job));
  if (arguments.has("--tile")) {
    // Tiling counts on sound sizes, and a job that was built by calls has not been checked yet.
    validate(job);
    add_notes(reading, apply_prepress_flags(arguments, job));
  } else if (std::ranges::any_of(prepress_flags(), [&](const auto& flag) { return arguments.has(flag.name); })) {
    // Only panels need the turning edge and the margins settled before the job is solved.
    inner::Job settled = job;
    apply_prepress_flags(arguments, settled);
    job.centre = settled.centre;
    job.make_bleed = settled.make_bleed;
  }
  return reading;
}

/// For a setter, whose length is in the job's unit by its contract and needs no note on that.
Job& with_length(Job& job, const char* flag, double length) {
  Reading& reading = Access::reading(job);
  reading = guarded([&] { return with_job_flags(reading, GivenFlags().number(flag, length).arguments()); });
  return job;
}

Arguments reading_arguments(const ReadOptions& options) {
  return GivenFlags()
      .text("--unit", options.unit)
      .text("--columns", options.columns)
      .text("--decimal", options.decimal)
      .text("--dates", options.dates)
      .text("--pick", options.pick)
      .text("--format", options.format)
      .number("--dpi", options.dpi)
      .number("--svg-dpi", options.svg_dpi)
      .texts("--cut", options.cut)
      .texts("--mark", options.mark)
      .texts("--omit", options.omit)
      .texts("--cut-ink", options.cut_ink)
      .text("--frame", options.frame)
      .text("--duplex", options.duplex)
      .number("--tolerance", options.tolerance)
      .number("--contour", options.contour)
      .text("--read-as", options.read_as)
      .when(options.rotate, "--rotate")
      .when(options.skip_unreadable, "--skip-unreadable")
      .arguments();
}

}  // namespace

Arguments print_arguments(const PrintOptions& options) {
  return GivenFlags()
      .when(options.cut_lines, "--cut-lines")
      .when(options.crop_marks, "--crop-marks")
      .when(options.registration_marks, "--registration-marks")
      .when(options.labels, "--labels")
      .text("--line-ink", options.line_ink)
      .number("--mark-distance", options.mark_distance)
      .text("--long-pages", options.long_pages)
      .text("--dxf", options.dxf)
      .arguments();
}

Job Job::read(const std::vector<std::string>& paths) { return read_with(paths, {}); }

Job Job::read_with(const std::vector<std::string>& paths, const ReadOptions& options) {
  Job job;
  job.data_->reading = guarded([&] { return read_inputs(paths, read_options(reading_arguments(options))); });
  job.data_->unit_from_file = options.unit.empty();
  if (options.sheet_from_frame) take_stock(job.data_->reading);
  return job;
}

Job& Job::apply(const std::vector<Flag>& flags) {
  const Arguments arguments = guarded([&] { return checked_job_flags(flags); });
  data_->reading = guarded([&] { return with_job_flags(data_->reading, arguments); });
  data_->bleed_chosen = data_->bleed_chosen || arguments.has("--bleed");
  if (data_->unit_from_file) {
    // An empty job draws only the advice on the unit. The rest waits until the job is solved.
    inner::Job empty;
    empty.unit = data_->reading.job.unit;
    add_notes(data_->reading, advice_on(arguments, empty));
  }
  return *this;
}

Job& Job::add_order_rules(const OrderRules& wishes) {
  const Arguments arguments = GivenFlags()
                                  .when(wishes.together, "--orders", "together")
                                  .when(wishes.apart, "--orders", "apart")
                                  .when(wishes.in_turn, "--orders", "in-turn")
                                  .when(wishes.by_due, "--by-due")
                                  .text("--dates", wishes.dates)
                                  .arguments();
  add_notes(data_->reading, guarded([&] { return apply_rule_flags(arguments, data_->reading.job); }));
  return *this;
}

Job& Job::set_angles(const std::vector<double>& angles) {
  std::vector<std::string> texts;
  texts.reserve(angles.size());
  for (const double angle : angles) texts.push_back(exact(angle).text());
  return apply({{"angles", joined(texts, ",")}});
}

Job& Job::add_stock(const std::string& path) { return apply({{"stock", path}}); }
Job& Job::set_first_cut(const std::string& way) { return apply({{"first-cut", way}}); }
Job& Job::set_kerf(double kerf) { return with_length(*this, "--kerf", kerf); }
Job& Job::forbid_rotation() { return apply({{"no-rotate"}}); }
Job& Job::tile(double overlap) { return with_length(*this, "--tile", overlap); }

}  // namespace v1
}  // namespace snug
