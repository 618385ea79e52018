#pragma once

#include <mutex>

#include "engine/certify/certify.hpp"
#include "engine/flags/advice.hpp"
#include "engine/flags/angle_flag.hpp"
#include "engine/flags/inputs.hpp"
#include "engine/flags/job_flags.hpp"
#include "engine/flags/outputs.hpp"
#include "engine/flags/prepress_flags.hpp"
#include "engine/flags/rule_flags.hpp"
#include "engine/output/cutting/offcuts.hpp"
#include "engine/output/cutting/steps.hpp"
#include "engine/output/files.hpp"
#include "engine/output/formats.hpp"
#include "engine/output/method_list.hpp"
#include "engine/output/result_file.hpp"
#include "engine/output/run_text.hpp"
#include "engine/output/summary.hpp"
#include "engine/solve/solve.hpp"
#include "engine/verify/verify.hpp"
#include "engine/version.hpp"
#include "instances/job/artwork.hpp"
#include "instances/job/cutting.hpp"
#include "instances/job/order_rules.hpp"
#include "instances/job/orders.hpp"
#include "instances/job/overhangs.hpp"
#include "instances/job/rule_words.hpp"
#include "instances/job/sides.hpp"
#include "instances/read/artwork_fields.hpp"
#include "instances/read/files/folder.hpp"
#include "instances/read/files/named_files.hpp"
#include "instances/read/input.hpp"
#include "instances/read/job_file.hpp"
#include "instances/read/lists/cut_list.hpp"
#include "instances/read/rule_file.hpp"
#include "instances/read/text_file.hpp"

/// The public header gives some names a second meaning in `snug`, so the engine's own are noted before it is read.
namespace snug::inner {
using snug::Certificate;
using snug::Item;
using snug::Job;
using snug::JobEdit;
using snug::Options;
using snug::Progress;
using snug::Result;
using snug::Status;
using snug::Stopped;
using snug::Tally;
inline std::string version() { return snug::version(); }
}  // namespace snug::inner

#include "engine/library/snug/snug.hpp"

namespace snug {
inline namespace v1 {

struct Job::Data {
  Reading reading;
  bool cost_of_rules = false, compare_setups = false, statistics = false;
  bool bleed_chosen = false;    // so that no item gets one for the lines that reach past its edge
  bool unit_from_file = false;  // so that the caller may not know it
};

struct Result::Data {
  inner::Result result;
  std::vector<std::string> inputs, notes;
  std::string source;  // the file that the result was read from
  mutable std::once_flag checked;
  mutable std::string fault;

  /// For what can only be worked out from a valid layout, which one from a file need not be.
  [[nodiscard]] const inner::Result& valid() const;
  /// Refuses an index that is no nest's.
  [[nodiscard]] const PlannedNest& nest(int index) const;
  /// Refuses a path at which a file of this kind would replace an input.
  void check_spared(const std::string& path, const std::string& kind, const std::vector<std::string>& spared) const;
};

struct Access {
  static Reading& reading(const Job& job) { return job.data_->reading; }
  static Job::Data& inside(Job& job) { return *job.data_; }
  static const Job::Data& inside(const Job& job) { return *job.data_; }
  static const inner::Result& inside(const Result& result) { return result.data_->result; }
  static Result wrapped(inner::Result result, std::vector<std::string> inputs = {}, std::vector<std::string> notes = {},
                        std::string source = {}) {
    return Result(std::shared_ptr<const Result::Data>(
        new Result::Data{std::move(result), std::move(inputs), std::move(notes), std::move(source)}));
  }
};

/// The shortest decimal that gives the double, and back.
Decimal exact(double number);
std::optional<Decimal> exact(const std::optional<double>& number);
double real(Decimal number);
std::optional<double> real(const std::optional<Decimal>& number);

/// The indexes of the items that get a bleed for their overhanging lines, unless the job's bleed was chosen.
std::vector<std::size_t> items_short_of_bleed(const inner::Job& job);

/// The command line that the options stand for, so that the same code reads and checks both.
Arguments print_arguments(const PrintOptions& options);

/// Runs `step`, and gives its complaints their public type.
template <class Step>
auto guarded(const Step& step) {
  try {
    return step();
  } catch (const InputError& error) {
    throw Error(error.what());
  } catch (const StrangeLayout& error) {
    throw Error(error.what());
  }
}

}  // namespace v1
}  // namespace snug
