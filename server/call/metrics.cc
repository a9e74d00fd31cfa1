#include "server/call/metrics.h"

#include <array>
#include <chrono>
#include <ctime>
#include <vector>

#include "prometheus/counter.h"
#include "prometheus/gauge.h"
#include "prometheus/histogram.h"
#include "prometheus/registry.h"
#include "prometheus/text_serializer.h"

namespace elbow {
namespace {

using prometheus::Counter;
using prometheus::Histogram;
using prometheus::Registry;

constexpr size_t kCodeCount = 17;

auto& Counters(Registry& registry, const char* name, const char* help) {
  return prometheus::BuildCounter().Name(name).Help(help).Register(registry);
}

auto& Gauges(Registry& registry, const char* name, const char* help) {
  return prometheus::BuildGauge().Name(name).Help(help).Register(registry);
}

// By Input. Only answered calls are timed, so there is none for kUnknown.
std::array<Histogram*, kInputNames.size()> Timers(Registry& registry, const char* name,
                                                  const char* help) {
  const Histogram::BucketBoundaries seconds = {0.00025, 0.0005, 0.001, 0.002, 0.004, 0.008,
                                               0.016,   0.032,  0.064, 0.125, 0.25,  0.5,
                                               1,       2,      4,     8,     16,    32};
  auto& family = prometheus::BuildHistogram().Name(name).Help(help).Register(registry);
  return {nullptr, &family.Add({{"input", kInputNames[1]}}, seconds),
          &family.Add({{"input", kInputNames[2]}}, seconds)};
}

double Seconds(Clock::duration time) { return std::chrono::duration<double>(time).count(); }

// What is read at the moment of the scrape.
std::vector<prometheus::MetricFamily> Readings(Engine& engine, const Admission& admission) {
  Registry registry;
  const auto gauge = [&](const char* name, const char* help, double value) {
    Gauges(registry, name, help).Add({}).Set(value);
  };
  gauge("elbow_open_calls", "Calls admitted and not yet ended.", admission.calls());
  gauge("elbow_pending_bytes", "Memory reserved for open calls.", admission.bytes());
  auto& queued = Gauges(registry, "elbow_queued_jobs", "Jobs waiting for a thread.");
  auto& wait = Gauges(registry, "elbow_queue_wait_seconds", "The wait so far of the next job.");
  for (const Lane* lane : engine.lanes().all()) {
    queued.Add({{"lane", lane->name}}).Set(lane->pool.queued());
    wait.Add({{"lane", lane->name}}).Set(Seconds(lane->pool.head_wait()));
  }
  const Cache::Stats cache = engine.cache().stats();
  gauge("elbow_cache_bytes", "Memory held by cached scenes.", cache.bytes);
  gauge("elbow_cache_capacity_bytes", "The cache's bound.", engine.cache().capacity());
  gauge("elbow_cache_scenes", "Cached scenes, each frame of a drag included.", cache.versions);
  Counters(registry, "elbow_cache_evictions_total", "Scenes dropped from the cache.")
      .Add({})
      .Increment(cache.evictions);
  gauge("process_resident_memory_bytes", "Resident memory.", ResidentBytes());
  Counters(registry, "process_cpu_seconds_total", "User and system CPU time.")
      .Add({})
      .Increment(static_cast<double>(std::clock()) / CLOCKS_PER_SEC);
  return registry.Collect();
}

}  // namespace

struct Metrics::Series {
  Registry registry;
  prometheus::Family<Counter>& call_family =
      Counters(registry, "elbow_calls_total", "Route calls that have ended.");
  // By door and code. Null for codes that the server is not known to give.
  std::array<std::array<Counter*, kCodeCount>, kDoorNames.size()> calls{};
  std::array<Counter*, kOutcomeNames.size()> routes{};
  Counter& out_of_budget = Counters(registry, "elbow_routes_out_of_budget_total",
                                    "Routes whose search ran out of its work budget.")
                               .Add({});
  Counter& hits =
      Counters(registry, "elbow_cache_hits_total", "Calls answered without routing.").Add({});
  Counter& misses =
      Counters(registry, "elbow_cache_misses_total", "Calls answered by routing.").Add({});
  std::array<Histogram*, kInputNames.size()> duration =
      Timers(registry, "elbow_call_duration_seconds", "From a call's start to its last batch.");
  std::array<Histogram*, kInputNames.size()> compute =
      Timers(registry, "elbow_compute_seconds", "The work on a call, waiting aside.");

  Counter& Calls(size_t door, absl::StatusCode code) {
    return call_family.Add({{"door", kDoorNames[door]}, {"code", absl::StatusCodeToString(code)}});
  }
};

Metrics::Metrics() : series_(std::make_unique<Series>()) {
  // A series that starts at zero lets an alert see its first increase.
  using enum absl::StatusCode;
  for (size_t door = 0; door < kDoorNames.size(); ++door) {
    for (absl::StatusCode code :
         {kOk, kCancelled, kInvalidArgument, kDeadlineExceeded, kNotFound, kResourceExhausted,
          kUnimplemented, kUnavailable, kUnauthenticated}) {
      series_->calls[door][static_cast<size_t>(code)] = &series_->Calls(door, code);
    }
  }
  auto& routes = Counters(series_->registry, "elbow_routes_total", "Final routes sent.");
  for (size_t outcome = 0; outcome < kOutcomeNames.size(); ++outcome) {
    series_->routes[outcome] = &routes.Add({{"outcome", kOutcomeNames[outcome]}});
  }
}

Metrics::~Metrics() = default;

void Metrics::Count(const CallRecord& record) {
  const auto door = static_cast<size_t>(record.door);
  Counter* calls = series_->calls[door].at(static_cast<size_t>(record.code));
  (calls != nullptr ? *calls : series_->Calls(door, record.code)).Increment();
  if (record.code != absl::StatusCode::kOk) return;
  (record.cache_hit ? series_->hits : series_->misses).Increment();
  series_->out_of_budget.Increment(record.routes_out_of_budget);
  series_->duration[static_cast<size_t>(record.input)]->Observe(Seconds(record.duration));
  series_->compute[static_cast<size_t>(record.input)]->Observe(Seconds(record.compute));
  for (size_t outcome = 0; outcome < kOutcomeNames.size(); ++outcome) {
    series_->routes[outcome]->Increment(record.routes[outcome]);
  }
}

std::string Metrics::Render(Engine& engine, const Admission& admission) {
  const prometheus::TextSerializer serializer;
  return serializer.Serialize(series_->registry.Collect()) +
         serializer.Serialize(Readings(engine, admission));
}

}  // namespace elbow
