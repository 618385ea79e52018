#pragma once

#include "engine/certify/certify.hpp"
#include "engine/output/files.hpp"
#include "engine/output/formats.hpp"
#include "engine/output/result_file.hpp"
#include "engine/output/run_text.hpp"
#include "engine/output/summary.hpp"
#include "engine/solve/solve.hpp"
#include "engine/verify/verify.hpp"
#include "engine/version.hpp"
#include "instances/job/artwork.hpp"
#include "instances/job/order_rules.hpp"
#include "instances/job/orders.hpp"
#include "instances/job/overhangs.hpp"
#include "instances/job/rule_words.hpp"
#include "instances/read/input.hpp"
#include "instances/read/job_file.hpp"
#include "instances/read/rule_file.hpp"
#include "instances/read/text_file.hpp"

/// The public header gives some names a second meaning in `snug`, so the engine's own are noted before it is read.
namespace snug::inner {
using snug::Certificate;
using snug::Item;
using snug::Job;
using snug::Options;
using snug::Progress;
using snug::Result;
using snug::Status;
using snug::Tally;
inline std::string version() { return snug::version(); }
}  // namespace snug::inner

#include "engine/library/snug/snug.hpp"

namespace snug {
inline namespace v1 {

struct Job::Data {
  Reading reading;
  bool cost_of_rules = false, compare_setups = false;
};

struct Result::Data {
  inner::Result result;
  std::vector<std::string> inputs;
};

struct Access {
  static Reading& reading(const Job& job) { return job.data_->reading; }
  static bool asks_cost_of_rules(const Job& job) { return job.data_->cost_of_rules; }
  static bool asks_compare_setups(const Job& job) { return job.data_->compare_setups; }
  static const inner::Result& inside(const Result& result) { return result.data_->result; }
  static Result wrapped(inner::Result result, std::vector<std::string> inputs) {
    return Result(std::make_shared<const Result::Data>(Result::Data{std::move(result), std::move(inputs)}));
  }
};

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
