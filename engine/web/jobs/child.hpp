#pragma once

#include <chrono>
#include <functional>
#include <optional>

#include "engine/web/api_error.hpp"
#include "engine/web/jobs/folder.hpp"

namespace snug::web {

/// What the server and a child process leave each other, in the folder of their task.
constexpr std::string_view kUploads = "files";
constexpr std::string_view kRequest = "request.json";
constexpr std::string_view kJob = "job.json";
constexpr std::string_view kResult = "result.json";
constexpr std::string_view kAnswer = "answer";
constexpr std::string_view kWarnings = "warnings";
constexpr std::string_view kEvents = "events";
constexpr std::string_view kError = "error.json";

enum class Order { GoOn, Stop, Kill };

/// Does a task of worker/tasks.hpp in a new process of this program, so that no input can crash the server or keep its
/// memory. `order` is asked again and again, with the time so far. Returns the error, if there is one.
std::optional<ApiError> run_child(const std::string& task, const Folder& folder, int megabytes,
                                  const std::function<Order(std::chrono::seconds)>& order);

}  // namespace snug::web
