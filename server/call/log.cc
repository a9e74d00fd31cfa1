#include "server/call/log.h"

#include <algorithm>
#include <array>
#include <memory>
#include <string>

#include "absl/strings/ascii.h"
#include "server/call/text.h"
#include "spdlog/async.h"
#include "spdlog/sinks/stdout_sinks.h"

namespace elbow {
namespace {

constexpr size_t kQueuedLines = 2048;

struct Logging {
  bool json = false;
  std::shared_ptr<spdlog::details::thread_pool> writer;
  std::shared_ptr<spdlog::logger> logger;
};

// Never destroyed: gRPC's threads may log while the process exits.
Logging& State() {
  static auto* const state = new Logging;
  return *state;
}

spdlog::level::level_enum ToSpdlog(LogLevel level) {
  constexpr std::array kLevels = {spdlog::level::debug, spdlog::level::info, spdlog::level::warn,
                                  spdlog::level::err};
  return kLevels[static_cast<size_t>(level)];
}

std::string Format(std::string_view text) {
  const bool is_word = std::all_of(text.begin(), text.end(), [](char byte) {
    return absl::ascii_isgraph(byte) && byte != '"' && byte != '\\' && byte != '=';
  });
  if (!is_word) return Quoted(text);
  return State().json ? fmt::format("\"{}\"", text) : std::string(text);
}

std::string Format(double number) { return fmt::format("{:.3f}", number); }
std::string Format(int64_t number) { return fmt::to_string(number); }
std::string Format(bool truth) { return fmt::to_string(truth); }

}  // namespace

void StartLogging(bool json, LogLevel level) {
  Logging& state = State();
  state.json = json;
  state.writer = std::make_shared<spdlog::details::thread_pool>(kQueuedLines, 1);
  state.logger = std::make_shared<spdlog::async_logger>(
      "elbow", std::make_shared<spdlog::sinks::stderr_sink_mt>(), state.writer,
      spdlog::async_overflow_policy::overrun_oldest);
  state.logger->set_level(ToSpdlog(level));
  state.logger->set_pattern(
      json ? R"({"time":"%Y-%m-%dT%H:%M:%S.%eZ","level":"%l",%v})" : "%Y-%m-%dT%H:%M:%S.%eZ %l %v",
      spdlog::pattern_time_type::utc);
}

void StopLogging() {
  State().logger->set_level(spdlog::level::off);
  State().writer.reset();
}

bool IsLogged(LogLevel level) {
  return State().logger && State().logger->should_log(ToSpdlog(level));
}

void Log(LogLevel level, std::string_view message, std::initializer_list<LogField> fields) {
  if (!IsLogged(level)) return;
  const bool json = State().json;
  std::string line = json ? "\"message\":" + Format(message) : std::string(message);
  for (const auto& [name, value] : fields) {
    const auto* text = std::get_if<std::string_view>(&value);
    if (text != nullptr && text->empty()) continue;
    const std::string formatted = std::visit([](auto held) { return Format(held); }, value);
    line +=
        json ? fmt::format(",\"{}\":{}", name, formatted) : fmt::format(" {}={}", name, formatted);
  }
  State().logger->log(ToSpdlog(level), line);
}

}  // namespace elbow
