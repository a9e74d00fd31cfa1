// What the server adds to the router's time: its stages on a small scene, and the round trip of a
// cache hit beside that of a health check.

#include <algorithm>
#include <chrono>
#include <span>
#include <string>
#include <vector>

#include "benchmark/benchmark.h"
#include "client/load/scenes.h"
#include "elbow/v1/router.grpc.pb.h"
#include "grpcpp/grpcpp.h"
#include "grpcpp/impl/client_unary_call.h"
#include "server/codec/codec.h"
#include "tests/server/harness.h"
#include "wire/survey.h"

namespace elbow {
namespace {

v1::RouteRequest Canvas(int64_t shapes) {
  v1::RouteRequest request;
  *request.mutable_scene() = (*load::OpenSceneSource("canvas:" + std::to_string(shapes)))(1);
  return request;
}

Edit CanvasEdit(int64_t shapes) { return DecodeRequest(Canvas(shapes).SerializeAsString())->edit; }

void Decode(benchmark::State& state) {
  const std::string bytes = Canvas(state.range()).SerializeAsString();
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(SurveyRequest(bytes, Limits()));
    benchmark::DoNotOptimize(DecodeRequest(bytes));
  }
}
BENCHMARK(Decode)->Arg(30)->Arg(10'000);

void HashScene(benchmark::State& state) {
  const Edit scene = CanvasEdit(state.range());
  while (state.KeepRunning()) benchmark::DoNotOptimize(SceneHash().Apply(scene).Hex());
}
BENCHMARK(HashScene)->Arg(30)->Arg(10'000);

void HashEdit(benchmark::State& state) {
  const SceneHash base = SceneHash().Apply(CanvasEdit(state.range()));
  const Edit move{.put_shapes = {{"s7", 1, 2, 3, 4}}};
  while (state.KeepRunning()) benchmark::DoNotOptimize(base.Apply(move).Hex());
}
BENCHMARK(HashEdit)->Arg(30)->Arg(10'000);

void Encode(benchmark::State& state) {
  const Update update = *Drawing().Apply(CanvasEdit(state.range()));
  while (state.KeepRunning()) {
    for (std::span<const Route* const> rest = update.changed; !rest.empty();) {
      benchmark::DoNotOptimize(EncodeBatch(rest, /*provisional=*/false));
    }
  }
}
BENCHMARK(Encode)->Arg(30)->Arg(10'000);

// The two calls alternate, so that both meet the same machine.
void CacheHitBesideHealthCheck(benchmark::State& state) {
  const TestServer server;
  const auto channel =
      grpc::CreateChannel(server.grpc_address(), grpc::InsecureChannelCredentials());
  const auto stub = v1::RouterService::NewStub(channel);
  const v1::RouteRequest request = Canvas(17);  // 20 connectors.
  const auto hit = [&] {
    grpc::ClientContext context;
    const auto stream = stub->Route(&context, request);
    for (v1::RouteResponse response; stream->Read(&response);) {
    }
    return stream->Finish();
  };
  const auto health_check = [&] {
    grpc::ClientContext context;
    const grpc::Slice empty;
    grpc::ByteBuffer response;
    return grpc::internal::BlockingUnaryCall(
        channel.get(), {"/grpc.health.v1.Health/Check", grpc::internal::RpcMethod::NORMAL_RPC},
        &context, grpc::ByteBuffer(&empty, 1), &response);
  };
  std::vector<double> hits;
  std::vector<double> checks;
  const auto time = [&](const auto& call, std::vector<double>& times) {
    const Clock::time_point start = Clock::now();
    if (!call().ok()) state.SkipWithError("a call failed");
    times.push_back(std::chrono::duration<double, std::micro>(Clock::now() - start).count());
  };
  while (state.KeepRunning()) {
    time(hit, hits);
    time(health_check, checks);
  }
  std::sort(hits.begin(), hits.end());
  std::sort(checks.begin(), checks.end());
  state.counters["hit_p50_us"] = hits[hits.size() / 2];
  state.counters["health_p50_us"] = checks[checks.size() / 2];
}
BENCHMARK(CacheHitBesideHealthCheck)->Iterations(3000)->UseRealTime();

}  // namespace
}  // namespace elbow
