// Structured logs on standard error. They are written by a thread of their own, and dropped if it
// falls behind, so a blocked log never holds up a call. Nothing from a scene belongs in them.

#ifndef ELBOW_SERVER_CALL_LOG_H_
#define ELBOW_SERVER_CALL_LOG_H_

#include <cstdint>
#include <initializer_list>
#include <string_view>
#include <variant>

namespace elbow {

enum class LogLevel : uint8_t { kDebug, kInfo, kWarning, kError };

struct LogField {
  const char* name;
  // Empty text is left out.
  std::variant<std::string_view, int64_t, double, bool> value;
};

// Before any other thread starts.
void StartLogging(bool json, LogLevel level);
// Writes what is queued. Later lines are dropped.
void StopLogging();

bool IsLogged(LogLevel level);
void Log(LogLevel level, std::string_view message, std::initializer_list<LogField> fields = {});

}  // namespace elbow

#endif  // ELBOW_SERVER_CALL_LOG_H_
