#include <filesystem>

#include "engine/library/inner.hpp"

namespace snug {
inline namespace v1 {
namespace {

constexpr std::string_view kOffcuts = "offcuts";

std::string kind_named_by(const std::string& path) { return replaced(extension_of(path), ".", ""); }

/// Refuses a name that promises another kind of file, or a file for each nest.
void check_file_name(const std::string& path, const std::string& kind) {
  const std::string named = kind_named_by(path);
  std::string proper = kind;
  if (kind == "report") proper = "pdf";
  if (kind == kOffcuts) proper = "json";
  if (find_output_kind(proper) && named != proper && is_one_of(named, "json|csv|svg|pdf|dxf"))
    refuse("{}: the name of a file of the kind {} ends in .{}", path, kind, proper);
  if (is_one_of(kind, "svg|pdf|dxf") && std::filesystem::path(path).filename().string().find("%d") != std::string::npos)
    refuse("{}: only the command line fills in %d; save each nest under a name of its own, with nest=", path);
}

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

void Result::Data::check_spared(const std::string& path, const std::string& kind,
                                const std::vector<std::string>& spared) const {
  std::vector<std::string> own = inputs;
  std::ranges::move(artwork_files(result.job), std::back_inserter(own));
  if (kind != "json") own.push_back(source);
  check_writable(path, own);
  // This comes second, as to look into a pipe would block. Only a result may take the place of a result.
  if (is_own_output(path) && (kind == "json" || is_one_of(kind_named_by(path), "csv|svg|pdf|dxf"))) return;
  check_writable(path, spared);
}

void Result::save_sparing(const std::string& path, const std::vector<std::string>& files) const {
  guarded([&] {
    data_->check_spared(path, kind_named_by(path), files);
    write_file(path, render(kind_named_by(path)));
  });
}

std::vector<std::string> Result::save_with(const std::string& path, const PrintOptions& options,
                                           const std::string& kind, const std::vector<std::string>& spared) const {
  const std::string chosen = kind.empty() ? kind_named_by(path) : kind;
  return guarded([&] {
    check_file_name(path, chosen);
    data_->check_spared(path, chosen, spared);
    Output output = render_with(chosen, options);
    write_file(path, output.bytes);
    return std::move(output.warnings);
  });
}

}  // namespace v1
}  // namespace snug
