#include "client/load/print.h"

#include <fmt/core.h>

#include <cmath>
#include <nlohmann/json.hpp>

namespace elbow::load {
namespace {

using Json = nlohmann::ordered_json;

double Rounded(double value) { return std::round(value * 1000) / 1000; }

Json Percentiles(const Histogram& histogram) {
  if (histogram.count() == 0) return nullptr;
  return {{"p50", Rounded(histogram.Percentile(50))},
          {"p90", Rounded(histogram.Percentile(90))},
          {"p99", Rounded(histogram.Percentile(99))},
          {"max", Rounded(histogram.Percentile(100))}};
}

std::string TimeRow(const std::string& kind, const char* name, const Histogram& histogram) {
  if (histogram.count() == 0) return "";
  return fmt::format("{:<8}{:<12}{:>10.2f}{:>10.2f}{:>10.2f}{:>10.2f}\n", kind, name,
                     histogram.Percentile(50), histogram.Percentile(90), histogram.Percentile(99),
                     histogram.Percentile(100));
}

int64_t Total(const Report& report, int64_t Tally::*count) {
  int64_t total = 0;
  for (const auto& [kind, tally] : report.requests) total += tally.*count;
  return total;
}

}  // namespace

std::string ProgressLine(const Report& report) {
  const int64_t answered = Total(report, &Tally::answered);
  return fmt::format("{:.0f} s: {} answered ({:.0f} a second), {} resent, {} lost", report.seconds,
                     answered, answered / report.seconds, Total(report, &Tally::resends),
                     Total(report, &Tally::lost));
}

std::string ReportTable(const Report& report) {
  constexpr std::string_view kCounts = "{:<8}{:>12}{:>10}{:>10}{:>10}{:>10}\n";
  std::string text = fmt::format(kCounts, "", "answered", "a second", "cached", "resent", "lost");
  for (const auto& [kind, tally] : report.requests) {
    text += fmt::format(kCounts, kind, tally.answered,
                        fmt::format("{:.1f}", tally.answered / report.seconds), tally.cache_hits,
                        tally.resends, tally.lost);
  }
  text += fmt::format("\n{:<20}{:>10}{:>10}{:>10}{:>10}\n", "ms", "p50", "p90", "p99", "max");
  for (const auto& [kind, tally] : report.requests) {
    text += TimeRow(kind, "latency", tally.latency) + TimeRow("", "round trip", tally.round_trip) +
            TimeRow("", "compute", tally.compute);
  }
  text += report.errors.empty() ? "\nFailed attempts: none" : "\nFailed attempts:";
  for (const auto& [code, count] : report.errors) text += fmt::format("\n  {} {}", code, count);
  return text + fmt::format("\nChecked against a full run: {}, of which {} wrong\n", report.checked,
                            report.wrong);
}

std::string ReportJson(const Report& report) {
  Json requests = Json::object();
  for (const auto& [kind, tally] : report.requests) {
    requests[kind] = {{"answered", tally.answered},
                      {"per_second", Rounded(tally.answered / report.seconds)},
                      {"cache_hits", tally.cache_hits},
                      {"resends", tally.resends},
                      {"lost", tally.lost},
                      {"latency_ms", Percentiles(tally.latency)},
                      {"round_trip_ms", Percentiles(tally.round_trip)},
                      {"compute_ms", Percentiles(tally.compute)}};
  }
  const Json json = {
      {"seconds", Rounded(report.seconds)},  {"requests", requests},      {"errors", report.errors},
      {"lost", Total(report, &Tally::lost)}, {"checked", report.checked}, {"wrong", report.wrong}};
  return json.dump(2) + "\n";
}

}  // namespace elbow::load
