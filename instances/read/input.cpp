#include "instances/read/input.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "instances/job/artwork.hpp"
#include "instances/job/orders.hpp"
#include "instances/job/rule_terms.hpp"
#include "instances/job/words.hpp"
#include "instances/read/content.hpp"
#include "instances/read/files/folder.hpp"
#include "instances/read/files/named_files.hpp"
#include "instances/read/job_file.hpp"
#include "instances/read/lists/cut_list.hpp"
#include "instances/read/rule_file.hpp"
#include "instances/read/second_copies.hpp"
#include "instances/read/signatures.hpp"
#include "instances/read/text_file.hpp"

namespace snug {
namespace {

namespace fs = std::filesystem;

struct InputFile {
  std::string path;
  std::string shown;   // in messages
  std::string name;    // within the folder that was given
  bool found = false;  // in a folder, rather than given itself
  bool plain = false;  // a file that can be read twice
  bool parts = false;  // artwork or a drawing, by the look of it
  Reading reading;
};

/// The same for every path that leads to one file.
std::string identity_of(const std::string& path) {
  std::error_code error;
  const fs::path resolved = fs::weakly_canonical(path, error);
  return error ? path : resolved.string();
}

InputFile input_file_at(const std::string& path, const std::string& name, bool found, const ReadOptions& options) {
  std::error_code ignored;
  InputFile source{path,
                   path == "-"             ? "standard input"
                   : options.upload_folder ? fs::path(path).lexically_proximate(*options.upload_folder).string()
                                           : path,
                   name, found, path != "-" && fs::is_regular_file(path, ignored)};
  source.parts = is_one_of(fs::path(path).extension().string(), ".pdf|.ai|.jpg|.jpeg|.png|.tif|.tiff|.svg|.dxf");
  try {
    source.parts = source.parts || (source.plain && artwork_kind(read_bytes(path, 1024)));
  } catch (const InputError&) {
    source.parts = true;  // its turn comes last, and brings the complaint
  }
  return source;
}

/// Everything but the items, as text that can be compared.
std::string settings_of(const Job& job) {
  JsonWriter out;
  write_job(out, job);
  return out.finish();
}

/// A file of rules without items speaks of the items of the other files, so an id that two of them use is unclear.
void refuse_shared_ids(const Job& job, const std::set<std::string>& shared) {
  for (const Rule& rule : job.rules) {
    const auto complain = [](const std::string& id) {
      refuse("a rule names \"{}\", and several files have such an item; give each its own id", id);
    };
    for (const std::vector<std::string>& group : rule.groups) {
      for (const std::string& id : group) {
        if (shared.contains(id)) complain(id);
      }
    }
    if (rule.kind != RuleKind::Smt) continue;
    for (const std::string& id : ids_in_term(rule.term)) {
      if (shared.contains(id)) complain(id);
    }
  }
}

class InputReader {
 public:
  explicit InputReader(ReadOptions options) : options_(std::move(options)) {
    options_.claims = std::make_shared<FileClaims>();
  }

  Reading read(const std::vector<std::string>& paths) {
    for (const std::string& path : paths) met_.insert(identity_of(path));
    for (const std::string& path : paths) add_sources(path);
    return read_sources();
  }

  Reading read_found(const std::vector<std::string>& files) {
    for (const std::string& file : files) {
      const std::string name = fs::path(file).filename().string();
      if (is_litter(name)) continue;
      fs::is_directory(file) ? add_sources(file) : add_found(file, name);
    }
    return read_sources();
  }

 private:
  Reading read_sources() {
    // Lists go first, as the artwork that they name is not to be read a second time.
    for (InputFile& source : sources_) {
      if (!source.parts) read_source(source);
    }
    for (InputFile& source : sources_) {
      if (source.parts && !named_.contains(identity_of(source.path))) read_source(source);
    }
    all_.job.unit = options_.unit;
    if (sources_.size() > 1) separate_ids();
    for (InputFile& source : sources_) merge(source);
    if (numbered_) all_.notes.emplace_back("items that share an id were numbered");
    all_.job.name = std::move(name_);
    all_.job.bars = bars_;
    all_.job.duplex = options_.duplex ? options_.duplex : duplex_;
    all_.job.rules = std::move(rules_);
    all_.job.items = std::move(items_);
    std::ranges::move(left_out_, std::back_inserter(all_.notes));
    return std::move(all_);
  }

  void add_sources(const std::string& path) {
    std::error_code ignored;
    if (path == "-" || !fs::is_directory(path, ignored)) {
      sources_.push_back(input_file_at(path, path == "-" ? "" : fs::path(path).filename().string(), false, options_));
      return;
    }
    const FolderListing listing = at_place(path, [&] { return list_folder(path); });
    if (listing.files.empty()) refuse("{}: the folder holds no files", path);
    for (const std::string& note : listing.notes) left_out_.push_back(fmt::format("{}: {}", path, note));
    for (const std::string& name : listing.files) add_found((fs::path(path) / name).string(), name);
  }

  void add_found(const std::string& file, const std::string& name) {
    if (is_own_output(file)) {
      left_out_.push_back(fmt::format("{} is not read: it is a result of Snug's", file));
    } else if (met_.insert(identity_of(file)).second) {
      sources_.push_back(input_file_at(file, name, true, options_));
    } else {
      left_out_.push_back(fmt::format("{} is read only once", file));
    }
  }

  void read_source(InputFile& source) {
    all_.files.push_back(identity_of(source.path));
    try {
      source.reading = in_file(source.shown, [&] {
        return read_one(read_bytes(source.path), source.plain ? source.path : "", source.name, options_);
      });
    } catch (const CellError&) {
      throw;
    } catch (const InputError& error) {
      const bool paperwork = source.found && !source.parts && is_paperwork(source.path);
      if (paperwork || options_.skip_unreadable) return left_out_.push_back(fmt::format("left out {}", error.what()));
      if (source.found) refuse("{}\n--skip-unreadable goes on without it.", error.what());
      throw;
    }
    Reading& reading = source.reading;
    if (!std::exchange(options_.unit_given, true)) adopt_unit(reading.job.unit);
    reading.stock = converted({{reading.job.unit}, reading.stock}, options_.unit).media;
    reading.job = at_place(source.shown, [&] { return converted(std::move(reading.job), options_.unit); });
    if (source.parts && !named_.empty()) reading.notes.emplace_back("no list names it, so it is added by itself");
    for (const std::string& file : reading.files) {
      named_.insert(identity_of(file));
      all_.files.push_back(file);
    }
    if (source.found) refuse_second_copy(source);
  }

  void adopt_unit(Unit unit) {
    options_.unit_adopted = true;
    if (options_.tolerance && unit != Unit::None)
      options_.tolerance = convert(*options_.tolerance, options_.unit, unit);
    options_.unit = unit;
  }

  void refuse_second_copy(const InputFile& source) {
    if (const auto first = second_copies_.add(source.shown, source.reading.job.items, source.parts))
      refuse("{} holds the same items as {}; remove one, or give both by name if both are meant", source.shown, *first);
  }

  /// Gives the items of all files ids of their own. The rules of a file go on naming that file's items.
  void separate_ids() {
    std::vector<Item> all;
    for (const InputFile& source : sources_) {
      for (const Item& item : source.reading.job.items) all.push_back({.id = item.id, .order = item.order});
    }
    settle_orders(all);
    if (name_by_orders(all)) all_.notes.emplace_back("items that share an id have their order added to it");
    numbered_ = number_repeated_ids(all);
    std::set<std::string> shared;
    auto next = all.begin();
    for (InputFile& source : sources_) {
      Successors successors;
      for (Item& item : source.reading.job.items) {
        if (item.id != next->id) successors[*shared.insert(item.id).first] = {next->id};
        item.order = next->order;
        item.id = next++->id;
      }
      at_place(source.shown, [&] { follow_items(source.reading.job, successors); });
    }
    for (const InputFile& source : sources_) {
      if (source.reading.job.items.empty())
        at_place(source.shown, [&] { refuse_shared_ids(source.reading.job, shared); });
    }
  }

  void merge(InputFile& source) {
    Reading& reading = source.reading;
    for (const std::string& note : reading.notes) all_.notes.push_back(fmt::format("{}: {}", source.shown, note));
    if (!all_.command) all_.command = reading.command;
    all_.from_result = all_.from_result || reading.from_result;
    all_.dpi_use.add(reading.dpi_use);
    all_.stock.insert(all_.stock.end(), reading.stock.begin(), reading.stock.end());
    std::ranges::move(std::exchange(reading.job.items, {}), std::back_inserter(items_));
    std::ranges::move(std::exchange(reading.job.rules, {}), std::back_inserter(rules_));
    if (std::string name = std::exchange(reading.job.name, ""); name_.empty()) name_ = std::move(name);
    bars_ = std::exchange(reading.job.bars, false) || bars_;
    if (const auto edge = std::exchange(reading.job.duplex, std::nullopt)) {
      if (duplex_ && duplex_ != edge && !options_.duplex)
        refuse("{}: its sheets turn about another edge than those of an earlier file; say which with --duplex",
               source.shown);
      duplex_ = edge;
    }
    reading.job.unit = options_.unit;
    const std::string plain = settings_of({options_.unit});
    if (settings_of(all_.job) == plain) {
      all_.job = std::move(reading.job);
    } else if (settings_of(reading.job) != plain && settings_of(reading.job) != settings_of(all_.job)) {
      refuse("{}: its media or spacings differ from those of an earlier file", source.shown);
    }
  }

  ReadOptions options_;
  std::vector<InputFile> sources_;
  std::set<std::string> met_, named_;
  SecondCopies second_copies_;
  std::vector<std::string> left_out_;
  std::vector<Item> items_;
  std::vector<Rule> rules_;
  std::string name_;  // the first that a file gives
  std::optional<TurningEdge> duplex_;
  bool numbered_ = false, bars_ = false;
  Reading all_;  // its job has no items or rules until the end
};

/// `--dpi` scales drawings in pixels too, but where there are images it is meant for those.
Reading with_dpi_for_one_kind(ReadOptions options, const std::function<Reading(const ReadOptions&)>& read) {
  Reading reading = read(options);
  if (!reading.dpi_use.images || !reading.dpi_use.drawings || options.first_release) return reading;
  options.dpi_for_images = true;
  reading = read(options);
  reading.notes.emplace_back("--dpi was taken for the images only; --svg-dpi sets the scale of drawings");
  return reading;
}

}  // namespace

Reading read_inputs(const std::vector<std::string>& paths, const ReadOptions& options) {
  return with_dpi_for_one_kind(options, [&](const ReadOptions& tried) { return InputReader(tried).read(paths); });
}

Reading read_folder_files(const std::vector<std::string>& files, const ReadOptions& options) {
  return with_dpi_for_one_kind(options, [&](const ReadOptions& tried) { return InputReader(tried).read_found(files); });
}

Reading read_content(std::string_view bytes, const ReadOptions& options) {
  Reading reading = read_one(bytes, "", "", options);
  if (options.unit_given) reading.job = converted(std::move(reading.job), options.unit);
  if (options.duplex) reading.job.duplex = options.duplex;
  return reading;
}

void locate_artwork(Job& job, const std::string& folder, const ReadOptions& options) {
  NamedFiles files(folder, options);
  for (Item& item : job.items) rename_files(item, [&](const std::string& file) { return files.locate(file); });
}

}  // namespace snug
