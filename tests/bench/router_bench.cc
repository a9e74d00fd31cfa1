// The router with no server round it: each stage, each style, whole scenes, threads and drags.

#include <chrono>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "benchmark/benchmark.h"
#include "client/load/generate.h"
#include "elbow/router.h"
#include "pool/pool.h"
#include "router/pipeline/intake.h"
#include "router/pipeline/stages.h"

namespace elbow {
namespace {

constexpr int kSeed = 1;

// Times one of the steps of a full run of canvas:1000.
void OneStage(benchmark::State& state, size_t timed) {
  const Edit scene = GenerateScene(SceneKind::kCanvas, 1000, kSeed);
  const RunOptions run;
  while (state.KeepRunning()) {
    DrawingVersion version(std::make_shared<Meter>(), Options());
    Revision revision(version);
    Chooser chooser(revision);
    Workers workers(run);
    const std::vector<std::function<void()>> steps = {
        [&] {
          TakeIn(scene, version, revision, chooser);
          revision.set_depth(0);
          chooser.Run(workers);
        },
        [&] { PlanRoutes(revision, workers, [](std::span<RouteRecord* const>) {}); },
        [&] {
          for (int pass = 0; pass < kNegotiationPasses; ++pass)
            NegotiateRoutes(pass, revision, workers);
        },
        [&] {
          for (Axis axis : {0, 1}) SpaceRoutes(axis, revision, workers);
        },
        [&] { StyleRoutes(revision, workers); },
        [&] { FinishRoutes(revision, workers); },
    };
    for (size_t step = 0; step < timed; ++step) steps[step]();
    const Clock::time_point start = Clock::now();
    steps[timed]();
    state.SetIterationTime(std::chrono::duration<double>(Clock::now() - start).count());
  }
}

void StageSettings(benchmark::internal::Benchmark* benchmark) {
  benchmark->UseManualTime()->Iterations(20)->Unit(benchmark::kMillisecond);
}
BENCHMARK_CAPTURE(OneStage, intake, 0)->Apply(StageSettings);
BENCHMARK_CAPTURE(OneStage, plan, 1)->Apply(StageSettings);
BENCHMARK_CAPTURE(OneStage, negotiate, 2)->Apply(StageSettings);
BENCHMARK_CAPTURE(OneStage, space, 3)->Apply(StageSettings);
BENCHMARK_CAPTURE(OneStage, style, 4)->Apply(StageSettings);
BENCHMARK_CAPTURE(OneStage, finish, 5)->Apply(StageSettings);

// The argument is the number of shapes.
void Whole(benchmark::State& state, SceneKind kind, Style style = Style::kOrthogonal,
           int threads = 1) {
  Edit scene = GenerateScene(kind, static_cast<int>(state.range()), kSeed);
  scene.options = {.style = style};
  Pool pool(threads);
  while (state.KeepRunning()) {
    const Drawing drawing = Drawing().Apply(scene, {.executor = &pool}).value().drawing;
    state.counters["bytes_each"] =
        1.0 * drawing.family_bytes() / (drawing.shape_count() + drawing.connector_count());
  }
}

void InMilliseconds(benchmark::internal::Benchmark* benchmark) {
  benchmark->UseRealTime()->Unit(benchmark::kMillisecond);
}
using enum SceneKind;
BENCHMARK_CAPTURE(Whole, canvas, kCanvas)
    ->RangeMultiplier(10)
    ->Range(10, 10'000)
    ->Apply(InMilliseconds);
BENCHMARK_CAPTURE(Whole, two_threads, kCanvas, Style::kOrthogonal, 2)
    ->Arg(10'000)
    ->Apply(InMilliseconds);
BENCHMARK_CAPTURE(Whole, hub, kHub)->Arg(50)->Arg(200)->Apply(InMilliseconds);
BENCHMARK_CAPTURE(Whole, tangle, kTangle)->Arg(50)->Arg(200)->Apply(InMilliseconds);
BENCHMARK_CAPTURE(Whole, mess, kMess)->Arg(60)->Apply(InMilliseconds);
BENCHMARK_CAPTURE(Whole, octilinear, kCanvas, Style::kOctilinear)->Arg(1000)->Apply(InMilliseconds);
BENCHMARK_CAPTURE(Whole, polyline, kCanvas, Style::kPolyline)->Arg(1000)->Apply(InMilliseconds);
BENCHMARK_CAPTURE(Whole, curved, kCanvas, Style::kCurved)->Arg(1000)->Apply(InMilliseconds);
BENCHMARK_CAPTURE(Whole, straight, kCanvas, Style::kStraight)->Arg(1000)->Apply(InMilliseconds);

// One frame. On a canvas each moves another shape, and in a hub each moves the hub.
void DragFrame(benchmark::State& state, SceneKind kind) {
  Edit scene = GenerateScene(kind, static_cast<int>(state.range()), kSeed);
  Drawing drawing = Drawing().Apply(scene).value().drawing;
  for (size_t frame = 0; state.KeepRunning(); ++frame) {
    Shape& held = scene.put_shapes[kind == kHub ? 0 : frame / 2 * 7 % scene.put_shapes.size()];
    held.x += frame % 2 == 0 ? 3 : -3;
    drawing = drawing.Apply({.put_shapes = {held}}).value().drawing;
  }
}
BENCHMARK_CAPTURE(DragFrame, canvas, kCanvas)->Arg(100)->Arg(10'000)->Apply(InMilliseconds);
BENCHMARK_CAPTURE(DragFrame, hub, kHub)->Arg(50)->Apply(InMilliseconds);

}  // namespace
}  // namespace elbow
