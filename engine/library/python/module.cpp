#include <pybind11/functional.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <array>
#include <future>
#include <set>
#include <snug/snug.hpp>

namespace py = pybind11;
using namespace pybind11::literals;

namespace {

using Solver = snug::Result (*)(const snug::Job&, const snug::Options&);
using Listener = std::function<py::object(std::optional<double>, std::optional<double>)>;
using Hearer = std::function<void(py::str)>;

/// Every file that a job was read from. A job is a plain dict, whose copies and parts cannot tell where they came from,
/// so `save` spares all of these. The GIL guards it.
std::set<std::string> files_read;

py::object parsed(const std::string& text) { return py::module_::import("json").attr("loads")(text); }

std::string path_of(const py::handle& path) {
  return py::module_::import("os").attr("fsencode")(path).cast<std::string>();
}

snug::Job job_of(const py::dict& job) {
  return snug::Job::from_json(py::module_::import("json").attr("dumps")(job).cast<std::string>());
}

/// A message may hold the name of a file, which need not be UTF-8.
py::str readable(const std::string& message) { return py::bytes(message).attr("decode")("utf-8", "replace"); }

/// Gives each sentence to the caller's function, or else to the logger "snug".
void tell(const std::vector<std::string>& sentences, const Hearer& hearer) {
  for (const std::string& sentence : sentences) {
    const py::str text = readable(sentence);
    if (hearer) {
      hearer(text);
    } else {
      py::module_::import("logging").attr("getLogger")("snug").attr("warning")("%s", text);
    }
  }
}

py::object dict_of(const snug::Job& job, const Hearer& on_note) {
  files_read.insert(job.files().begin(), job.files().end());
  tell(job.notes(), on_note);
  return parsed(job.json());
}

/// Moves keyword arguments into the fields of a struct. None leaves a field as it is.
class Keywords {
 public:
  explicit Keywords(const py::kwargs& given) : left_(given.attr("copy")()) {}

  template <class Field>
  Keywords& take(const char* name, Field& field) {
    py::object value = left_.attr("pop")(name, py::none());
    if (value.is_none()) return *this;
    if (std::is_same_v<Field, std::vector<std::string>> && py::isinstance<py::str>(value))
      value = py::make_tuple(value);
    try {
      field = value.cast<Field>();
    } catch (const py::cast_error&) {
      throw py::type_error(py::str("the argument '{}' cannot be {!r}").format(name, value));
    }
    return *this;
  }

  /// For a word that may look like a number, and so may be given as one.
  Keywords& take_word(const char* name, std::string& field) {
    const py::object value = left_.attr("get")(name);
    if (py::isinstance<py::float_>(value) || (py::isinstance<py::int_>(value) && !py::isinstance<py::bool_>(value)))
      left_[name] = py::str(value);
    return take(name, field);
  }

  void refuse_others() const {
    if (!left_.empty()) throw py::type_error(py::str("unexpected keyword argument {!r}").format(left_.begin()->first));
  }

 private:
  py::dict left_;
};

snug::ReadOptions read_options(const py::kwargs& given, Hearer& on_note) {
  snug::ReadOptions options;
  Keywords(given)
      .take("unit", options.unit)
      .take("columns", options.columns)
      .take("decimal", options.decimal)
      .take("dates", options.dates)
      .take_word("pick", options.pick)
      .take("format", options.format)
      .take("dpi", options.dpi)
      .take("svg_dpi", options.svg_dpi)
      .take("cut", options.cut)
      .take("mark", options.mark)
      .take("omit", options.omit)
      .take("cut_ink", options.cut_ink)
      .take("frame", options.frame)
      .take("duplex", options.duplex)
      .take("tolerance", options.tolerance)
      .take("contour", options.contour)
      .take_word("read_as", options.read_as)
      .take("rotate", options.rotate)
      .take("skip_unreadable", options.skip_unreadable)
      .take("sheet_from_frame", options.sheet_from_frame)
      .take("on_note", on_note)
      .refuse_others();
  return options;
}

snug::PrintOptions print_options(const py::kwargs& given) {
  snug::PrintOptions options;
  Keywords(given)
      .take("cut_lines", options.cut_lines)
      .take("crop_marks", options.crop_marks)
      .take("registration_marks", options.registration_marks)
      .take("labels", options.labels)
      .take("line_ink", options.line_ink)
      .take("mark_distance", options.mark_distance)
      .take("long_pages", options.long_pages)
      .take_word("dxf", options.dxf)
      .take("nest", options.nest)
      .refuse_others();
  return options;
}

/// True gives a switch, False and None give nothing, and a list repeats its flag, unless it is one of angles.
std::vector<snug::Flag> flags_of(const py::kwargs& given) {
  std::vector<snug::Flag> flags;
  for (const auto& [key, entry] : given) {
    const auto name = key.attr("replace")("_", "-").cast<std::string>();
    const bool several = py::isinstance<py::list>(entry) || py::isinstance<py::tuple>(entry);
    const py::tuple values = several ? py::tuple(py::reinterpret_borrow<py::object>(entry)) : py::make_tuple(entry);
    for (const py::handle value : values) {
      if (value.is_none() || value.ptr() == Py_False) continue;
      std::string text;
      if (value.ptr() != Py_True) text = py::hasattr(value, "__fspath__") ? path_of(value) : path_of(py::str(value));
      if (name == "angles" && !flags.empty() && flags.back().name == name) {
        flags.back().value += ',' + text;
      } else {
        flags.push_back({name, text});
      }
    }
  }
  return flags;
}

/// A deep copy of what the JSON parser made. All but its lists and dicts cannot be changed, and is shared.
py::object copy_of(const py::handle& value) {
  if (py::isinstance<py::list>(value)) {
    py::list list;
    for (const py::handle entry : value) list.append(copy_of(entry));
    return list;
  }
  if (!py::isinstance<py::dict>(value)) return py::reinterpret_borrow<py::object>(value);
  py::dict dict;
  for (const auto& [key, entry] : py::reinterpret_borrow<py::dict>(value)) dict[key] = copy_of(entry);
  return dict;
}

/// A result with the fields of its file, which are parsed when the first is asked for.
class Answer : public snug::Result {
 public:
  explicit Answer(snug::Result result) : snug::Result(std::move(result)) {}

  /// The caller owns the copy. A field that the file leaves out is an empty list.
  py::object field(const char* name) {
    if (!fields_) fields_ = parsed(json());
    return copy_of(fields_.attr("get")(name, py::list()));
  }

 private:
  py::object fields_;
};

/// The search runs on a thread of its own, so that this one can see Ctrl-C.
template <class Search>
auto interruptibly(const Search& search, snug::Options options, const Listener& listener) {
  std::atomic<bool> cancel = false;
  std::exception_ptr failure;
  options.cancel = &cancel;
  if (listener) {
    options.progress = [&](const snug::Progress& progress) {
      const py::gil_scoped_acquire python;
      try {
        if (!failure && py::bool_(listener(progress.value, progress.bound))) cancel = true;
      } catch (const py::error_already_set&) {
        failure = std::current_exception();
        cancel = true;
      }
    };
  }
  auto result = std::async(std::launch::async, search, std::cref(options));
  const auto ready = [&] {
    const py::gil_scoped_release python;
    return result.wait_for(std::chrono::milliseconds(50)) == std::future_status::ready;
  };
  while (!ready()) {
    if (failure || PyErr_CheckSignals() == 0) continue;
    failure = std::make_exception_ptr(py::error_already_set());
    cancel = true;
  }
  if (failure) std::rethrow_exception(failure);
  return result.get();
}

void add_solver(py::module_& module, const char* name, Solver solver, const char* help) {
  const auto call = [solver](const py::dict& job, std::optional<double> seconds, std::optional<double> effort,
                             int threads, std::uint64_t seed, const std::string& method, const std::string& encoding,
                             const std::optional<py::dict>& settings, const Listener& progress, bool cost_of_rules,
                             bool compare_setups, bool stats) {
    snug::Options options{seconds, effort, threads, seed, method, encoding};
    for (const auto& [key, value] : settings.value_or(py::dict())) {
      options.settings[py::str(key)] =
          py::isinstance<py::bool_>(value) ? (value.cast<bool>() ? "on" : "off") : std::string(py::str(value));
    }
    snug::Job own = job_of(job);
    own.ask_cost_of_rules(cost_of_rules).ask_compare_setups(compare_setups).ask_statistics(stats);
    return Answer(interruptibly([&](const snug::Options& given) { return solver(own, given); }, options, progress));
  };
  module.def(name, call, help, "job"_a, py::kw_only(), "seconds"_a = py::none(), "effort"_a = py::none(),
             "threads"_a = 0, "seed"_a = 1, "method"_a = "auto", "encoding"_a = "auto", "settings"_a = py::none(),
             "progress"_a = py::none(), "cost_of_rules"_a = false, "compare_setups"_a = false, "stats"_a = false);
}

/// The picture has the material's true size, which no notebook wants.
std::optional<std::string> picture(const Answer& result) {
  if (!result.has_layout()) return std::nullopt;
  const py::object encoded = py::module_::import("base64").attr("b64encode")(py::bytes(result.render("svg")));
  return R"(<img alt="The layout" style="width:48em;max-width:100%" src="data:image/svg+xml;base64,)" +
         encoded.cast<std::string>() + "\">";
}

const char* status_of(const Answer& result) {
  constexpr std::array kNames{"optimal", "feasible", "infeasible", "unknown"};
  return kNames.at(static_cast<int>(result.status()));
}

/// As in a result file, a lack of memory counts as an interruption.
const char* why_stopped(const Answer& result) {
  constexpr std::array kNames{"proved", "done", "effort", "time", "interrupt", "interrupt"};
  return kNames.at(static_cast<int>(result.stopped()));
}

py::list production_of(const Answer& result) {
  py::list rows;
  for (const snug::Production& row : result.production()) {
    const py::object ordered = row.ordered == snug::kAny ? py::cast("any") : py::cast(row.ordered);
    rows.append(py::dict("item"_a = row.item, "ordered"_a = ordered, "made"_a = row.made));
  }
  return rows;
}

py::list saw_steps_of(const Answer& result, int nest) {
  constexpr std::array kUses{"waste", "shave", "offcut", "rough_offcut", "item", "print", "step"};
  py::list steps;
  for (const snug::SawStep& step : result.saw_steps(nest)) {
    py::list parts;
    for (const snug::SawPart& part : step.parts) {
      const py::dict shown("width"_a = part.width, "use"_a = kUses.at(static_cast<int>(part.use)));
      if (part.use == snug::SawPart::Use::Item) shown["item"] = part.item;
      if (part.step) shown["step"] = *part.step;
      parts.append(shown);
    }
    steps.append(py::dict("width"_a = step.width, "height"_a = step.height, "pieces"_a = step.pieces,
                          "vertical"_a = step.vertical, "rip"_a = step.rip, "marks"_a = step.marks, "parts"_a = parts,
                          "text"_a = step.text));
  }
  return steps;
}

py::bytes render(const Answer& result, const std::string& kind, const Hearer& on_warning, const py::kwargs& options) {
  const snug::Output output = result.render_with(kind, print_options(options));
  tell(output.warnings, on_warning);
  return output.bytes;
}

void save(const Answer& result, const py::object& path, const std::optional<std::string>& kind,
          const Hearer& on_warning, const py::kwargs& options) {
  const std::vector<std::string> spared(files_read.begin(), files_read.end());
  const std::string name = path_of(path);
  // The first release took such a name literally, and had no keywords.
  if (!kind && !on_warning && options.empty() && name.find("%d", name.rfind('/') + 1) != std::string::npos)
    return result.save_sparing(name, spared);
  tell(result.save_with(name, print_options(options), kind.value_or(""), spared), on_warning);
}

Answer saved_result(const py::object& path) {
  Answer result(snug::Result::read(path_of(path)));
  files_read.insert(path_of(py::module_::import("os.path").attr("realpath")(path)));
  return result;
}

void add_result(py::module_& module) {
  using snug::Result;
  py::class_<Answer> type(module, "Result", "An answer. A notebook shows its layout.");
  for (const char* name : {"job", "nests", "strips", "unplaced", "extra", "conflict", "remedies", "remedy_edits",
                           "cost_of_rules", "trade", "searches", "solver_calls"})
    type.def_property_readonly(name, [name](Answer& result) { return result.field(name); });
  type.def_static(
          "from_json", [](const std::string& text) { return Answer(Result::from_json(text)); }, "text"_a)
      .def_static("read", saved_result, "path"_a)
      .def_property_readonly("command", &Result::command)
      .def_property_readonly("unit", &Result::unit)
      .def_property_readonly("notes", &Result::notes)
      .def_property_readonly("status", status_of)
      .def_property_readonly("stopped", why_stopped)
      .def_property_readonly("out_of_memory",
                             [](const Answer& result) { return result.stopped() == snug::Stopped::Memory; })
      .def_property_readonly("method", &Result::method)
      .def_property_readonly("found_by", &Result::found_by)
      .def_property_readonly("bound_by", &Result::bound_by)
      .def_property_readonly("has_layout", &Result::has_layout)
      .def_property_readonly("objective", &Result::objective)
      .def_property_readonly("value", &Result::value)
      .def_property_readonly("bound", &Result::bound)
      .def_property_readonly("coverage", &Result::coverage)
      .def_property_readonly("setups", &Result::setups)
      .def_property_readonly("production", production_of)
      .def_property_readonly("total", &Result::total)
      .def_property_readonly("total_bound", &Result::total_bound)
      .def_property_readonly("total_bound_by", &Result::total_bound_by)
      .def_property_readonly("reason", &Result::reason)
      .def_property_readonly("conflict_rules", &Result::conflict_rules)
      .def("saw_steps", saw_steps_of, "The steps in which a nest, from 0, is sawn.", "nest"_a)
      .def("json", &Result::json)
      .def("summary", &Result::summary)
      .def("render", render, "The bytes of a file. Other keywords are the flags for printer and cutter, and nest.",
           "kind"_a, py::kw_only(), "on_warning"_a = py::none())
      .def("save", save, "Write a file, but never over an input. It takes the keywords of render.", "path"_a,
           py::kw_only(), "kind"_a = py::none(), "on_warning"_a = py::none())
      .def("__repr__", &Result::summary)
      .def("_repr_html_", picture);
}

void add_error(py::module_& module) {
  // The module keeps it until the process ends.
  static const py::handle kType = py::exception<snug::Error>(module, "Error", PyExc_ValueError).release();
  // NOLINTNEXTLINE(performance-unnecessary-value-param): pybind11 sets the signature.
  py::register_exception_translator([](std::exception_ptr thrown) {
    try {
      if (thrown) std::rethrow_exception(thrown);
    } catch (const snug::Error& error) {
      PyErr_SetObject(kType.ptr(), readable(error.what()).ptr());
    }
  });
}

void add_job_makers(py::module_& module) {
  module.def(
      "read",
      [](const py::args& paths, const py::kwargs& options) {
        std::vector<std::string> names;
        for (const py::handle path : paths) names.push_back(path_of(path));
        Hearer on_note;
        const snug::Job job = snug::Job::read_with(names, read_options(options, on_note));
        return dict_of(job, on_note);
      },
      "Read job files, cut lists, artwork, drawings or folders into a job. Keywords are the flags for input, and "
      "on_note.");
  module.def(
      "with_flags",
      [](const py::dict& job, const Hearer& on_note, const py::kwargs& flags) {
        return dict_of(job_of(job).apply(flags_of(flags)), on_note);
      },
      "A copy of the job, changed as by the command line's flags, such as sheet='A3' or tile=20.", "job"_a,
      py::kw_only(), "on_note"_a = py::none());
  module.def(
      "with_order_rules",
      [](const py::dict& job, bool together, bool apart, bool in_turn, bool by_due,
         const std::optional<std::string>& dates, const Hearer& on_note) {
        return dict_of(job_of(job).add_order_rules({together, apart, in_turn, by_due, dates.value_or("")}), on_note);
      },
      "A copy of the job, with rules for the orders and dues of its items.", "job"_a, py::kw_only(),
      "together"_a = false, "apart"_a = false, "in_turn"_a = false, "by_due"_a = false, "dates"_a = py::none(),
      "on_note"_a = py::none());
}

void add_checks(py::module_& module) {
  module.def(
      "verify",
      [](const Answer& result, const std::optional<py::dict>& job, const std::optional<std::string>& certificate) {
        if (certificate) return snug::verify(job ? job_of(*job) : result.job(), result, *certificate);
        return job ? snug::verify(job_of(*job), result) : snug::verify(result);
      },
      "The first fault of a layout or of its certificate, or None.", "result"_a, "job"_a = py::none(), py::kw_only(),
      "certificate"_a = py::none());
  module.def(
      "certify",
      [](const Answer& result, std::optional<double> seconds, std::optional<double> effort, int threads) {
        const auto search = [&](const snug::Options& given) { return snug::certify(result, given); };
        const snug::Certificate made = interruptibly(search, {seconds, effort, threads}, {});
        if (made.text.empty()) throw snug::Error("there is no certificate: " + made.why_not);
        return made.text;
      },
      "A certificate of the result's bound or its no. Error says why there is none.", "result"_a, py::kw_only(),
      "seconds"_a = py::none(), "effort"_a = py::none(), "threads"_a = 0);
}

}  // namespace

PYBIND11_MODULE(_snug, module) {
  module.attr("__version__") = snug::version();
  add_error(module);
  add_result(module);
  add_job_makers(module);
  add_solver(module, "pack", snug::pack, "Place every item on the least material.");
  add_solver(module, "fit", snug::fit, "Do all items fit, and if not, why?");
  add_solver(module, "fill", snug::fill, "Give one sheet or nest the highest value.");
  add_solver(module, "strips", snug::strips, "Plan a print run in strips and repeated nests.");
  add_checks(module);
  module.def(
      "methods", [] { return parsed(snug::describe_methods()); }, "The methods, the encodings and their parameters.");
}
