#include "engine/cli/arguments.hpp"

#include <CLI/CLI.hpp>
#include <cmath>

#include "instances/error.hpp"
#include "instances/job/words.hpp"

namespace snug {
namespace {

constexpr const char* kIntroduction =
    R"(Snug places rectangles on sheets and rolls with the least material, and says how good its answer is.

Examples:
  snug pack list.csv --roll 1600 --gap 5 -o layout.svg    the shortest piece of a roll
  snug pack list.csv --sheet 2440x1220 --margin 10        the fewest sheets
  snug fit --sheet A3 --item A5x3 --item 100x140x2        does it fit, and if not, why?
  snug fill --sheet SRA3 --item 85x55xany --bleed 2       how many go on one sheet?
  snug strips stickers.csv --roll 1370x2000 --gap 3       a print run, with its job ticket

A cut list is a CSV file with the columns id,width,height,quantity,rotate.
)";

constexpr const char* kExitStatus =
    "Exit status: 0 a layout (or a valid one); 1 proved impossible (or invalid); 2 bad input or usage;\n"
    "3 no answer within the budget; 4 a failure of the program or the machine.";

void add_repeated(CLI::App& command, const std::string& name, std::vector<std::string>& values, const std::string& type,
                  const std::string& help, const std::string& group) {
  command.add_option(name, values, help)->type_name(type)->allow_extra_args(false)->group(group);
}

void add_outputs(CLI::App& command, Arguments& arguments, const std::string& help) {
  add_repeated(command, "-o,--output", arguments.outputs, "FILE", help, "Output");
}

void add_job(CLI::App& command, Arguments& arguments) {
  const auto add = [&](const std::string& name, Arguments::Text& value, const std::string& type,
                       const std::string& help) {
    command.add_option(name, value, help)->type_name(type)->group("Job");
  };
  command.add_option("input", arguments.inputs, "Job files or cut lists; - is standard input")->type_name("FILE");
  add_repeated(command, "--sheet", arguments.sheets, "WxH", "Sheets of this size, such as 700x1000, 48x96in or A3",
               "Job");
  add_repeated(command, "--roll", arguments.rolls, "W[xMAXLENGTH]", "A roll, and the longest nest on it", "Job");
  add_repeated(command, "--item", arguments.items, "WxH[xQUANTITY]", "An item; may be repeated", "Job");
  add("--gap", arguments.gap, "LENGTH", "The least distance between two items");
  add("--margin", arguments.margin, "LENGTH", "Kept clear at each edge");
  add("--bleed", arguments.bleed, "LENGTH", "Added on all sides of each item");
  add("--unit", arguments.unit, "UNIT", "Of the result, and of lengths that name none: mm, cm, m, in, pt or none");
  add("--sheets", arguments.sheet_count, "N", "How many sheets or nests fit and fill may use");
  add("--overrun", arguments.overrun, "PERCENT", "Extra copies that are allowed if they save set-ups");
  add("--max-strip-height", arguments.max_strip_height, "LENGTH", "The highest strip of a print run");
  add("--setup-cost", arguments.setup_cost, "AMOUNT",
      "The length, or the sheets, that one distinct nest fewer is worth");
  command.add_flag("--no-rotate", arguments.no_rotate, "No item may turn")->group("Job");
  command.add_flag("--guillotine", arguments.guillotine)->group("");
}

void add_encoding(CLI::App& command, Arguments& arguments) {
  command.add_option("--encoding", arguments.encoding, "How Z3 is asked; see snug methods")
      ->type_name("NAME")
      ->group("Search");
  add_repeated(command, "--set", arguments.settings, "KEY=VALUE", "A parameter; may be repeated", "Search");
}

void add_result(CLI::App& command, Arguments& arguments) {
  add_outputs(command, arguments, "Write .json, .csv or .svg; may be repeated");
  command.add_flag("--json", arguments.json, "Print the result as JSON, and nothing else")->group("Output");
}

void add_solving(CLI::App& command, Arguments& arguments) {
  add_job(command, arguments);
  command.add_option("--method", arguments.method, "See snug methods; the default is auto")
      ->type_name("NAME")
      ->group("Search");
  add_encoding(command, arguments);
  command
      .add_option("--effort", arguments.effort,
                  "Counted work, which always gives the same layout; 1000 is about 1 s of one core")
      ->type_name("N")
      ->group("Search");
  command.add_option("--time", arguments.time, "A cap on the clock; alone, search until proved or out of time")
      ->type_name("SECONDS")
      ->group("Search");
  command.add_option("--threads", arguments.threads, "The default is all cores")
      ->check(CLI::Range(1, 256).description(""))
      ->type_name("N")
      ->group("Search");
  command.add_option("--seed", arguments.seed, "For the random choices")->type_name("N")->group("Search");
  add_result(command, arguments);
  command.add_flag("--stats", arguments.stats, "Report the size and time of each call of Z3")->group("Output");
  command.add_option("--trace", arguments.trace, "Write the search's progress as JSON Lines")
      ->type_name("FILE")
      ->group("Output");
}

void add_query(CLI::App& command, Arguments& arguments) {
  add_job(command, arguments);
  add_encoding(command, arguments);
  command
      .add_option("--question", arguments.question, "fit, pack or fill; the default is fit, or pack on an endless roll")
      ->type_name("COMMAND")
      ->group("Search");
  command
      .add_option("--limit", arguments.limit,
                  "The most length or sheets, or the least value; the default is a greedy layout's")
      ->type_name("AMOUNT")
      ->group("Search");
}

void add_commands(CLI::App& app, Arguments& arguments) {
  const auto add = [&](const std::string& name, const std::string& help, const std::string& example) -> CLI::App& {
    return *app.add_subcommand(name, help)->footer("Example:\n  snug " + name + " " + example)->group("Commands");
  };
  add_solving(add("pack", "Place every item on the least material", "list.csv --roll 1600 --gap 5 -o layout.svg"),
              arguments);
  add_solving(add("fit", "Do all items fit on one sheet, and if not, why?", "--sheet A3 --item A5x3 --item 100x140x2"),
              arguments);
  add_solving(add("fill", "Give one sheet the highest value", "--sheet SRA3 --item 85x55xany --bleed 2"), arguments);
  add_solving(add("strips", "Plan a print run in strips and repeated nests", "stickers.csv --roll 1370x2000 --gap 3"),
              arguments);
  CLI::App& verify = add("verify", "Check a saved result", "result.json");
  CLI::App& render = add("render", "Draw a saved result", "result.json -o layout.svg");
  for (CLI::App* command : {&verify, &render}) {
    command->add_option("files", arguments.inputs, "The result, after its job if it is to be checked against that")
        ->type_name("[JOB] RESULT")
        ->expected(1, 2)
        ->required();
  }
  add_outputs(render, arguments, "Write .svg, .csv or .json; may be repeated");
  CLI::App& convert = add("convert", "Write any input as a job file", "list.csv --roll 1600 -o job.json");
  add_job(convert, arguments);
  add_outputs(convert, arguments, "The job file; the default is standard output");
  CLI::App& encode = add("encode", "Write a question as SMT-LIB 2 or DIMACS", "job.json --encoding order -o job.cnf");
  add_query(encode, arguments);
  add_outputs(encode, arguments, "Write .smt2 or .cnf; the default is standard output");
  encode.add_flag("--dimacs", arguments.dimacs, "Print DIMACS instead of SMT-LIB")->group("Output");
  CLI::App& decode =
      add("decode", "Turn a solver's model into a verified layout", "job.json --encoding order --model answer.txt");
  add_query(decode, arguments);
  decode.add_option("--model", arguments.model, "What the solver printed; - is standard input")
      ->type_name("FILE")
      ->required();
  add_result(decode, arguments);
  CLI::App& methods = add("methods", "List the methods, encodings and parameters", "skyline-sa");
  methods.add_option("name", arguments.inputs, "Explain this method")->type_name("NAME")->expected(0, 1);
  methods.add_flag("--json", arguments.json, "Print the whole table as JSON");
}

void check_budget(const std::optional<double>& amount, std::string_view flag) {
  if (amount && (std::isnan(*amount) || *amount <= 0 || *amount > 1e9))
    refuse("{}: {} is not above 0 and at most 10^9", flag, *amount);
}

}  // namespace

std::optional<Arguments> parse_arguments(int count, const char* const* words) {
  Arguments arguments;
  CLI::App app(kIntroduction, "snug");
  app.footer(kExitStatus)->require_subcommand(0, 1)->set_version_flag("--version", "snug " SNUG_VERSION);
  app.get_formatter()->column_width(32);
  add_commands(app, arguments);
  std::vector<std::string> commands;
  for (const CLI::App* command : app.get_subcommands({})) commands.push_back(command->get_name());
  if (count > 1 && words[1][0] != '-' && std::ranges::count(commands, words[1]) == 0) {
    refuse("there is no command \"{}\"{}", words[1], hint(words[1], commands));
  }
  try {
    app.parse(count, words);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    refuse("{}; see --help", error.what());
  }
  if (app.get_subcommands().empty()) refuse("give a command\n\n{}", app.help());
  arguments.command = app.get_subcommands().front()->get_name();
  check_budget(arguments.effort, "--effort");
  check_budget(arguments.time, "--time");
  return arguments;
}

}  // namespace snug
