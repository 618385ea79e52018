#include "engine/library/inner.hpp"

namespace snug {
inline namespace v1 {
namespace {

constexpr std::string_view kOffcuts = "offcuts";

}  // namespace

std::string Result::summary() const {
  return guarded([&] { return snug::summary(data_->result); });
}
std::string Result::json() const {
  return guarded([&] { return result_json(data_->result); });
}

std::string Result::statistics() const {
  return data_->result.statistics ? statistics_text(*data_->result.statistics) : "";
}

std::string Result::render(const std::string& kind) const { return render_with(kind, {}).bytes; }

Output Result::render_with(const std::string& kind, const PrintOptions& options) const {
  const std::optional<OutputKind> known = find_output_kind(kind);
  if (!known && kind != kOffcuts)
    throw Error(fmt::format("\"{}\" is none of json, csv, svg, pdf, dxf, report and offcuts", kind));
  return guarded([&]() -> Output {
    OutputOptions chosen = output_options(print_arguments(options));
    if (known == OutputKind::Json) return {json(), {}};
    const inner::Result& result = data_->valid();
    if (!known) {
      if (!result.job.min_offcut)
        refuse("offcuts need the least size that is worth keeping; solve the job with a min_offcut");
      return {stock_json(result), {}};
    }
    if (options.nest) chosen.nest = &data_->nest(*options.nest) - result.plan.nests.data();
    auto output = result_output(result, *known, chosen);
    return {std::move(output.bytes), std::move(output.warnings)};
  });
}

void Result::save(const std::string& path) const { save_sparing(path, {}); }

void Result::save_sparing(const std::string& path, const std::vector<std::string>& files) const {
  std::ignore = save_with(path, {}, "", files);
}

std::vector<std::string> Result::save_with(const std::string& path, const PrintOptions& options,
                                           const std::string& kind, const std::vector<std::string>& spared) const {
  std::vector<std::string> inputs = data_->inputs;
  std::ranges::move(artwork_files(data_->result.job), std::back_inserter(inputs));
  return guarded([&] {
    check_writable(path, inputs);
    // This comes second, as to look into a pipe would block.
    if (!is_own_output(path)) check_writable(path, spared);
    Output output = render_with(kind.empty() ? replaced(extension_of(path), ".", "") : kind, options);
    write_file(path, output.bytes);
    return std::move(output.warnings);
  });
}

}  // namespace v1
}  // namespace snug
