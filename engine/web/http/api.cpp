#include "engine/web/http/api.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <utility>

#include "engine/output/files.hpp"
#include "engine/output/method_list.hpp"
#include "engine/web/http/about.hpp"
#include "engine/web/pages.hpp"
#include "instances/job/words.hpp"
#include "instances/read/text_file.hpp"

namespace snug::web {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;
using File = std::shared_ptr<std::FILE>;

constexpr std::string_view kPrefix = "/api/v1/";
constexpr auto kLongestTask = 120s;

std::string type_of(std::string_view name) {
  static const std::map<std::string, std::string> kTypes{{".html", "text/html; charset=utf-8"},
                                                         {".js", "text/javascript; charset=utf-8"},
                                                         {".css", "text/css; charset=utf-8"},
                                                         {".csv", "text/csv; charset=utf-8"},
                                                         {".txt", "text/plain; charset=utf-8"},
                                                         {".json", "application/json"},
                                                         {".svg", "image/svg+xml"},
                                                         {".png", "image/png"},
                                                         {".pdf", "application/pdf"},
                                                         {".dxf", "image/vnd.dxf"}};
  const auto found = kTypes.find(extension_of(std::string(name)));
  return found == kTypes.end() ? "application/octet-stream" : found->second;
}

void check_method(const Request& request) {
  const std::string allowed = methods_at(request.path);
  if (allowed.find(request.method) == std::string::npos) throw bad_method(allowed);
}

File open_file(const Path& path, const char* mode) {
  std::FILE* file = std::fopen(path.c_str(), mode);
  if (file == nullptr) throw std::system_error(errno, std::generic_category(), "a temporary file");
  return {file, std::fclose};
}

/// Sends what the file holds beyond what was sent before.
bool send_rest(std::FILE* file, const Sink& sink) {
  std::array<char, 16384> buffer;
  std::size_t count = buffer.size();
  std::clearerr(file);
  while (count == buffer.size()) {
    count = std::fread(buffer.data(), 1, buffer.size(), file);
    if (count > 0 && !sink({buffer.data(), count})) return false;
  }
  return true;
}

/// The file may be removed or replaced as soon as this returns.
Reply file_reply(const Path& path, std::string type) {
  return {200, std::move(type), {}, [file = open_file(path, "rbe")](const Sink& sink) {
            return send_rest(file.get(), sink);
          }};
}

Reply page(const Request& request) {
  const std::string path = request.path == "/" ? "index.html" : request.path.substr(1);
  const auto found = std::ranges::find(pages(), path, &Page::path);
  if (found == pages().end()) throw not_found("address");
  check_method(request);
  return {200, type_of(path), std::string(found->content)};
}

std::string listing(const Folder& upload) {
  JsonWriter out;
  out.object().key("id").string(upload.id()).key("files").array();
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(upload.path())) {
    if (entry.is_regular_file()) out.string(entry.path().lexically_relative(upload.path()).string());
  }
  return out.end().end().finish();
}

}  // namespace

std::string methods_at(std::string_view path) {
  if (!path.starts_with(kPrefix)) return "GET, HEAD";
  const std::vector<std::string_view> route = split(path.substr(kPrefix.size()), '/');
  if (route.empty() || route[0] == "about" || route[0] == "methods") return "GET, HEAD";
  if (route.size() == 1) return "POST";
  if (route.size() == 2) return "GET, HEAD, DELETE";
  return route[0] == "uploads" ? "PUT" : route[2] == "stop" ? "POST" : "GET, HEAD";
}

Api::Api(const Limits& limits) : limits_(limits), uploads_(root_.path(), limits), queue_(limits) {}

Reply Api::answer(const Request& request) {
  if (!request.path.starts_with(kPrefix)) return page(request);
  const std::vector<std::string_view> route = split(std::string_view(request.path).substr(kPrefix.size()), '/');
  if (route.empty()) throw not_found("address");
  if (route[0] == "jobs") return job_route(request, std::span(route).subspan(1));
  if (route[0] == "uploads") return upload_route(request, std::span(route).subspan(1));
  if (route.size() == 1 && (route[0] == "about" || route[0] == "methods")) {
    check_method(request);
    return {.body = route[0] == "about" ? about_json(limits_) : methods_json()};
  }
  if (route.size() != 1 || (route[0] != "read" && route[0] != "generate")) throw not_found("address");
  const auto folder = prepare(request);
  run(std::string(route[0]), *folder);
  return file_reply(*folder / kAnswer, "application/json");
}

void Api::expire() {
  queue_.expire();
  uploads_.expire();
}

Reply Api::upload_route(const Request& request, std::span<const std::string_view> route) {
  const auto upload = route.empty() ? nullptr : uploads_.find(std::string(route[0]));
  check_method(request);
  if (route.empty()) return {.status = 201, .body = listing(*uploads_.create())};
  if (request.method == "GET") return {.body = listing(*upload)};
  if (request.method == "DELETE") {
    uploads_.remove(upload->id());
    return {204};
  }
  const std::string name = joined(std::vector<std::string>(route.begin() + 1, route.end()), "/");
  if (!is_inner_path(name))
    throw ApiError(400, "bad_input", "A file's name has at most 255 bytes, and its folders lie within the upload.");
  const Folder draft(root_.path());
  receive(request, draft / "file");
  std::error_code clash;
  fs::create_directories((*upload / name).parent_path(), clash);
  if (!clash) fs::rename(draft / "file", *upload / name, clash);
  if (clash) throw ApiError(400, "bad_input", "A file and a folder of an upload cannot have the same name.");
  return {204};
}

Reply Api::job_route(const Request& request, std::span<const std::string_view> route) {
  if (route.empty()) return submit(request);
  if (route.size() > 2) throw not_found("address");
  const auto job = queue_.find(std::string(route[0]));
  const std::string_view part = route.size() == 2 ? route[1] : "";
  check_method(request);
  if (request.method == "DELETE") {
    queue_.remove(job);
    return {204};
  }
  if (part == "stop") queue_.stop(job);
  if (part == "stop" || part.empty()) return {.body = job->status() + '\n'};
  return part == "events" ? events(job) : output(*job, part, request);
}

Reply Api::submit(const Request& request) {
  // The body is taken even from a client who will hear "busy", as it could not hear that while it is still sending.
  auto folder = prepare(request);
  run("check", *folder);
  std::string description = read_bytes(*folder / kAnswer);
  open_file(*folder / kEvents, "ae");
  return {.status = 202, .body = queue_.add(std::move(folder), std::move(description))->status() + '\n'};
}

Reply Api::events(const std::shared_ptr<QueuedJob>& job) {
  const File file = open_file(*job->folder / kEvents, "rbe");
  const auto seat = streams_.take(0s);
  if (!seat) throw busy("too many clients follow events");
  return {200, "text/event-stream", {}, [this, job, file, seat](const Sink& sink) {
            if (!sink(fmt::format("event: status\ndata: {}\n\n", job->status()))) return false;
            long sent = 0;
            for (int quiet = 1; !closing_; ++quiet) {
              const bool over = job->over();
              if (!send_rest(file.get(), sink)) return false;
              if (over) return sink(fmt::format("\nevent: end\ndata: {}\n\n", job->status()));
              if (const long before = std::exchange(sent, std::ftell(file.get())); before != sent) quiet = 1;
              // Only a write tells that the client has gone.
              if (quiet % 200 == 0 && !sink(":\n\n")) return false;
              std::this_thread::sleep_for(10ms);
            }
            return false;
          }};
}

Reply Api::output(const QueuedJob& job, std::string_view name, const Request& request) {
  if (name == kJob) return file_reply(*job.folder / kJob, type_of(name));
  if (std::ranges::count(kOutputs, name) + std::ranges::count(kExtras, name) == 0) throw not_found("output");
  if (!fs::exists(*job.folder / kResult)) throw ApiError(409, "no_result", "The job has no result so far.");
  if (name == kResult) return file_reply(*job.folder / kResult, type_of(name));
  const Folder folder(root_.path());
  fs::create_directory(folder / kUploads);
  link_files(*job.folder / kUploads, folder / kUploads);
  // A running job may replace its result at any moment, which a link, unlike an open file, could miss.
  const File copy = open_file(folder / kResult, "wbe");
  send_rest(open_file(*job.folder / kResult, "rbe").get(),
            [&](std::string_view bytes) { return std::fwrite(bytes.data(), bytes.size(), 1, copy.get()) == 1; });
  std::fflush(copy.get());
  JsonWriter out;
  out.object().key("output").string(name).key("options").object();
  for (const auto& [key, value] : request.query) out.key(key).string(value);
  write_file(folder / kRequest, out.end().end().finish());
  run("render", folder);
  Reply reply = file_reply(folder / kAnswer, type_of(name));
  if (fs::exists(folder / kWarnings)) reply.warnings = read_bytes(folder / kWarnings);
  return reply;
}

void Api::receive(const Request& request, const Path& file) {
  const std::uintmax_t disk = limits_.disk_megabytes * kMegabyte;
  const std::uintmax_t room = disk - std::min(disk, root_.bytes());
  const std::uintmax_t most = limits_.upload_megabytes * kMegabyte;
  const File out = open_file(file, "wbe");
  std::uintmax_t size = 0;
  // What is too much is still read, up to a point, since most clients listen only when they have sent all.
  const bool whole = request.read_body([&](std::string_view bytes) {
    size += bytes.size();
    if (size <= std::min(most, room)) std::fwrite(bytes.data(), 1, bytes.size(), out.get());
    return size <= 4 * most;
  });
  if (size > most)
    throw ApiError(413, "too_large", fmt::format("A request may have at most {} MB.", limits_.upload_megabytes));
  if (size > room) throw busy("its room for files is used up");
  if (!whole) throw ApiError(400, "bad_input", "The request broke off.");
  if (std::fflush(out.get()) != 0 || std::ferror(out.get()) != 0) throw busy("its disk is full");
}

std::unique_ptr<Folder> Api::prepare(const Request& request) {
  check_method(request);
  auto folder = std::make_unique<Folder>(root_.path());
  receive(request, *folder / kRequest);
  fs::create_directory(*folder / kUploads);
  if (const auto upload = request.query.find("upload"); upload != request.query.end())
    link_files(uploads_.find(upload->second)->path(), *folder / kUploads);
  return folder;
}

void Api::run(const std::string& task, const Folder& folder) {
  const auto seat = tasks_.take(10s);
  if (!seat) throw busy("it is reading or writing other files");
  const auto error = run_child(task, folder, limits_.memory_megabytes, [&](std::chrono::seconds age) {
    return closing_ || age > kLongestTask ? Order::Kill : Order::GoOn;
  });
  if (error) throw ApiError(*error);
}

}  // namespace snug::web
