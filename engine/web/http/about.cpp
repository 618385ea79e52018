#include "engine/web/http/about.hpp"

#include "engine/flags/inputs.hpp"
#include "engine/flags/outputs.hpp"
#include "engine/flags/search_flags.hpp"
#include "engine/output/method_list.hpp"
#include "engine/version.hpp"
#include "engine/web/pages.hpp"
#include "engine/web/worker/picture.hpp"
#include "engine/web/worker/request.hpp"
#include "instances/generators/generators.hpp"

namespace snug::web {
namespace {

void write_options(JsonWriter& out, const Flags& flags) {
  out.array();
  for (const Flag& flag : options_among(flags)) {
    out.inline_object().key("name").string(flag.name.substr(2));
    out.key("type").string(flag.type).key("help").string(flag.help).end();
  }
  out.end();
}

}  // namespace

std::string about_json(const Limits& limits) {
  constexpr std::string_view kExamples = "examples/";
  JsonWriter out;
  out.object().key("version").string(version()).key("limits").inline_object();
  out.key("workers").number(limits.workers).key("queue").number(limits.queue);
  out.key("upload_bytes").number(static_cast<Count>(limits.upload_megabytes * kMegabyte));
  out.key("job_seconds").number(limits.job_seconds).key("keep_seconds").number(limits.keep_seconds).end();
  out.key("outputs").array();
  for (const std::string_view name : kOutputs) out.string(name);
  out.end().key("extras").array();
  for (const std::string_view name : kExtras) out.string(name);
  out.end().key("pictures").boolean(find_rasteriser().has_value());
  write_options(out.key("options").object().key("read"), input_flags());
  write_options(out.key("job"), completing_flags());
  write_options(out.key("search"), search_flags());
  write_options(out.key("output"), result_file_flags());
  out.end().key("generators").array();
  for (const Generator& generator : generators()) {
    out.object().key("name").string(generator.name).key("summary").string(generator.help).key("parameters").array();
    for (const Parameter& parameter : generator.parameters) write_parameter(out, parameter);
    out.end().end();
  }
  out.end().key("examples").array();
  for (const Page& page : pages()) {
    if (page.path.starts_with(kExamples)) out.string(page.path.substr(kExamples.size()));
  }
  return out.end().end().finish();
}

}  // namespace snug::web
