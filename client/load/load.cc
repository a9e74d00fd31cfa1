#include "client/load/load.h"

#include <algorithm>
#include <future>
#include <memory>
#include <mutex>
#include <random>
#include <thread>
#include <utility>

#include "absl/strings/str_cat.h"
#include "client/load/audit.h"
#include "client/load/drag.h"
#include "client/load/open_loop.h"

namespace elbow::load {
namespace {

using Clock = std::chrono::steady_clock;
using Time = Clock::time_point;

// For each of opens, repeats and health checks.
constexpr int kMostInFlight = 1024;
constexpr std::chrono::milliseconds kInterruptPoll(100);

double Milliseconds(Clock::duration duration) {
  return std::chrono::duration<double, std::milli>(duration).count();
}

// One request and what came of it.
struct Call {
  const char* kind;
  // More than one where frames were folded into one edit.
  std::vector<Time> due;
  Time sent = Clock::now();
  absl::Status status;
  const v1::Summary* summary = nullptr;
  bool resent = false;
};

struct DraggedCanvas {
  std::string id;
  Drag drag;
  Canvas canvas;
  RouteDigest digest;
};

class Run {
 public:
  explicit Run(const Plan& plan) : plan_(plan), audit_(plan.checks) {}

  absl::Status SetUp() {
    ClientOptions options = plan_.client;
    options.on_retry = [this](const absl::Status& status) {
      const std::lock_guard lock(mutex_);
      ++report_.errors[absl::StatusCodeToString(status.code())];
    };
    absl::StatusOr<Client> client = Client::Create(std::move(options));
    if (!client.ok()) return client.status();
    client_ = *std::move(client);

    for (int i = 0; i < plan_.canvases; ++i) {
      if (absl::Status status = OpenCanvas(i); !status.ok()) return status;
    }
    for (size_t i = 0; plan_.repeats > 0 && i < plan_.scenes.size(); ++i) {
      const std::string id = Id("repeat", i);
      if (auto first = client_->Route(Scene(id, i), id); !first.ok()) return first.status();
    }
    // Whatever the plan, a wrong address should fail at once.
    return client_->Route({}).status();
  }

  Report Measure() {
    start_ = Clock::now();
    std::vector<std::future<void>> streams;
    const auto launch = [&](std::function<void()> stream) {
      streams.push_back(std::async(std::launch::async, std::move(stream)));
    };
    for (size_t i = 0; i < canvases_.size(); ++i) launch([this, i] { DragCanvas(i); });
    launch([this] { SendScenes("open", plan_.opens, true); });
    launch([this] { SendScenes("repeat", plan_.repeats, false); });
    launch([this] { CheckHealth(); });

    Time next_progress = start_ + std::chrono::seconds(1);
    for (const std::future<void>& stream : streams) {
      while (stream.wait_until(next_progress) == std::future_status::timeout) {
        plan_.progress(Snapshot());
        next_progress += std::chrono::seconds(1);
      }
    }
    if (plan_.edits == 0) WaitUntil(start_ + plan_.duration);
    Report report = Snapshot();
    audit_.Check(report);
    return report;
  }

 private:
  std::string Id(const char* kind, int64_t number) const {
    return absl::StrCat("load-", absl::Hex(run_id_), "-", kind, "-", number);
  }

  // A last shape without area changes no route, and makes the scene new to the server's cache.
  v1::Scene Scene(const std::string& id, int64_t number) const {
    v1::Scene scene = plan_.scenes[number % plan_.scenes.size()](plan_.seed + number);
    scene.add_shapes()->set_id(id);
    return scene;
  }

  absl::Status OpenCanvas(int number) {
    const std::string id = Id("drag", number);
    const v1::Scene scene = Scene(id, number);
    std::vector<int> candidates;
    for (int i = 0; i + 1 < scene.shapes_size(); ++i) {
      if (plan_.drag.empty() || scene.shapes(i).id() == plan_.drag) candidates.push_back(i);
    }
    if (candidates.empty()) {
      return absl::InvalidArgumentError(
          plan_.drag.empty() ? "a scene has no shape to drag"
                             : absl::StrCat("a scene has no shape with the id ", plan_.drag));
    }
    DraggedCanvas dragged{
        id, Drag(scene, std::move(candidates), plan_.collaborators, plan_.seed + number),
        Canvas(*client_, id)};
    const absl::StatusOr<CanvasUpdate> opened = dragged.canvas.Load(scene);
    if (!opened.ok()) return opened.status();
    dragged.digest.Update(opened->changed);
    canvases_.push_back(std::move(dragged));
    return absl::OkStatus();
  }

  // When event `number` of a series at `rate` a second is due, or the end of the run if sooner.
  Time Due(double number, double rate) const {
    const std::chrono::duration<double> offset(number / rate);
    return offset < plan_.duration ? start_ + std::chrono::duration_cast<Clock::duration>(offset)
                                   : start_ + plan_.duration;
  }

  // False if the run is over by then.
  bool WaitUntil(Time due) const {
    while (!plan_.interrupted() && Clock::now() < due) {
      std::this_thread::sleep_until(std::min(due, Clock::now() + kInterruptPoll));
    }
    return !plan_.interrupted() && due < start_ + plan_.duration;
  }

  // An edit needs the answer to the one before, so the frames that come due meanwhile are folded
  // into one, as a canvas would fold them. Each frame's wait is still counted.
  void DragCanvas(size_t number) {
    DraggedCanvas& dragged = canvases_[number];
    const double phase = static_cast<double>(number) / canvases_.size();
    const auto due = [&](int64_t frame) {
      return plan_.fps > 0 ? Due(frame + phase, plan_.fps) : Clock::now();
    };
    Drag::Moved shown;
    for (int64_t frame = 0, edits = 0; plan_.edits == 0 || edits < plan_.edits; ++frame, ++edits) {
      std::vector<Time> frames = {due(frame)};
      if (!WaitUntil(frames[0])) return;
      const Time now = std::min(Clock::now(), start_ + plan_.duration);
      while (plan_.fps > 0 && due(frame + 1) < now) frames.push_back(due(++frame));

      const Drag::Moved moved = dragged.drag.At(frame);
      v1::Edit edit = dragged.drag.Between(shown, moved);
      Call call{"drag", std::move(frames)};
      const absl::StatusOr<CanvasUpdate> update = dragged.canvas.Apply(std::move(edit));
      call.status = update.status();
      call.summary = update.ok() ? &update->summary : nullptr;
      call.resent = update.ok() && update->resent;
      Record(call);
      if (!update.ok()) continue;
      shown = moved;
      audit_.Offer({dragged.id, [&drag = dragged.drag, moved] { return drag.SceneWith(moved); },
                    update->summary.scene_hash(), dragged.digest.Update(update->changed).value()});
    }
  }

  // Calls `prepare` ahead of time, and what it returns when the request is due.
  void SendAtRate(const char* kind, double rate,
                  const std::function<std::function<void(Call)>(int64_t)>& prepare) {
    if (rate == 0) return;
    RunOpenLoop(kMostInFlight, [&](int64_t number) -> std::function<void()> {
      const Time due = Due(number, rate);
      if (due == start_ + plan_.duration) return nullptr;
      // A backlog must not keep the run going for ever.
      if (Clock::now() > due + plan_.client.timeout) {
        return [=, this] {
          Record({.kind = kind, .status = absl::DeadlineExceededError("elbow-load fell behind")});
        };
      }
      std::function<void(Call)> send = prepare(number);
      if (!WaitUntil(due)) return nullptr;
      return [send = std::move(send), kind, due] { send({kind, {due}}); };
    });
  }

  void SendScenes(const char* kind, double rate, bool each_new) {
    SendAtRate(kind, rate, [&](int64_t request) {
      const int64_t number = each_new ? request : request % plan_.scenes.size();
      const std::string id = Id(kind, number);
      return [this, id, number, scene = Scene(id, number)](Call call) mutable {
        const absl::StatusOr<v1::RouteResponse> response = client_->Route(std::move(scene), id);
        call.status = response.status();
        call.summary = response.ok() ? &response->summary() : nullptr;
        Record(call);
        if (!response.ok()) return;
        audit_.Offer({id, [this, id, number] { return Scene(id, number); },
                      response->summary().scene_hash(),
                      RouteDigest().Update(response->routes()).value()});
      };
    });
  }

  void CheckHealth() {
    SendAtRate("health", plan_.health_checks, [this](int64_t) {
      return [this](Call call) {
        call.status = client_->CheckHealth();
        Record(call);
      };
    });
  }

  void Record(const Call& call) {
    const Time now = Clock::now();
    const std::lock_guard lock(mutex_);
    Tally& tally = report_.requests[call.kind];
    if (!call.status.ok()) {
      ++tally.lost;
      ++report_.errors[absl::StatusCodeToString(call.status.code())];
      if (report_.problem.empty()) {
        report_.problem = absl::StrCat("a lost ", call.kind, ": ", call.status.ToString());
      }
      return;
    }
    ++tally.answered;
    tally.resends += call.resent;
    for (const Time due : call.due) tally.latency.Add(Milliseconds(now - due));
    tally.round_trip.Add(Milliseconds(now - call.sent));
    if (call.summary != nullptr) {
      tally.cache_hits += call.summary->cache_hit();
      tally.compute.Add(call.summary->compute_ms());
    }
  }

  Report Snapshot() {
    const std::lock_guard lock(mutex_);
    report_.seconds = Milliseconds(Clock::now() - start_) / 1000;
    return report_;
  }

  const Plan& plan_;
  const uint32_t run_id_ = std::random_device()();
  std::optional<Client> client_;
  std::vector<DraggedCanvas> canvases_;
  Time start_;
  Audit audit_;
  std::mutex mutex_;
  Report report_;  // Guarded by mutex_.
};

}  // namespace

absl::StatusOr<Report> RunLoad(const Plan& plan) {
  Run run(plan);
  if (absl::Status status = run.SetUp(); !status.ok()) return status;
  return run.Measure();
}

}  // namespace elbow::load
