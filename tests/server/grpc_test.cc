#include <algorithm>
#include <chrono>
#include <memory>
#include <optional>
#include <random>
#include <set>
#include <string>
#include <vector>

#include "gmock/gmock.h"
#include "grpcpp/grpcpp.h"
#include "tests/server/harness.h"
#include "tests/server/messages.h"
#include "tests/server/raw_call.h"
#include "wire/local.h"

namespace elbow {
namespace {

using grpc::StatusCode;
using testing::HasSubstr;
using testing::Not;

constexpr char kRoute[] = "/elbow.v1.RouterService/Route";

Reply Ask(const Channel& channel, const v1::RouteRequest& request,
          const RawCall::Prepare& prepare = nullptr) {
  return RawCall(channel, kRoute, prepare).Send(request.SerializeAsString()).Finish();
}

RawCall::Prepare With(const std::string& name, const std::string& value) {
  return [=](grpc::ClientContext& context) { context.AddMetadata(name, value); };
}

bool IsServing(const Channel& channel) {
  const std::string service =
      "\x0a\x16"
      "elbow.v1.RouterService";
  const Reply reply = RawCall(channel, "/grpc.health.v1.Health/Check").Send(service).Finish();
  EXPECT_EQ(reply.code, StatusCode::OK);
  return reply.messages == std::vector<std::string>{"\x08\x01"};
}

bool HasOpenCalls(const TestServer& server, int count) {
  return Eventually([&] { return server.Metric("elbow_open_calls") == count; });
}

// Pairs of shapes, each joined round a corner.
v1::RouteRequest Pairs(int count) {
  v1::RouteRequest request;
  for (int i = 0; i < 2 * count; ++i) {
    v1::Shape* shape = request.mutable_scene()->add_shapes();
    shape->set_id(std::to_string(i));
    shape->set_x(i % 100 * 200);
    const int row = i / 100 * 3 + i % 2;
    shape->set_y(row * 100);
    shape->set_width(60);
    shape->set_height(40);
    if (i % 2 == 0) continue;
    v1::Connector* connector = request.mutable_scene()->add_connectors();
    connector->set_id(std::to_string(i));
    connector->mutable_source()->set_shape(std::to_string(i - 1));
    connector->mutable_target()->set_shape(std::to_string(i));
  }
  return request;
}

TEST(Grpc, RoutesScenesAndEditsAsTheLibraryDoes) {
  const TestServer server;
  const Channel channel = Connect(server);
  const v1::RouteResponse first = Ask(channel, Pair()).Merged();
  const v1::RouteResponse local = *RouteLocally(Pair().scene());
  ASSERT_EQ(first.routes_size(), 1);
  EXPECT_EQ(first.routes(0).DebugString(), local.routes(0).DebugString());
  EXPECT_EQ(first.summary().scene_hash(), local.summary().scene_hash());
  EXPECT_GT(first.summary().compute_ms(), 0);
  EXPECT_FALSE(first.summary().cache_hit());
  EXPECT_TRUE(Ask(channel, Pair()).Merged().summary().cache_hit());

  v1::RouteRequest edit = RequestOf("edit { remove_shapes: ['secret-a', 'unknown'] }");
  EXPECT_EQ(Ask(channel, edit).code, StatusCode::NOT_FOUND);
  edit.mutable_edit()->set_base_hash(first.summary().scene_hash());
  EXPECT_EQ(Ask(channel, edit).Merged().routes(0).outcome(), v1::OUTCOME_INVALID);

  EXPECT_EQ(server.Metric(R"(elbow_calls_total{code="OK",door="grpc"})"), 3);
  EXPECT_EQ(server.Metric(R"(elbow_calls_total{code="NOT_FOUND",door="grpc"})"), 1);
  EXPECT_EQ(server.Metric(R"(elbow_routes_total{outcome="clear"})"), 2);
  EXPECT_EQ(server.Metric(R"(elbow_call_duration_seconds_count{input="edit"})"), 1);
  EXPECT_EQ(server.Metric("elbow_cache_hits_total"), 1);
}

TEST(Grpc, ALargeAnswerComesInBatchesAfterItsPreview) {
  const TestServer server;
  v1::RouteRequest request = Pairs(1500);
  request.set_preview(true);
  const Reply reply = Ask(Connect(server), request);
  ASSERT_EQ(reply.code, StatusCode::OK);
  EXPECT_GT(reply.messages.size(), 2);
  const v1::RouteResponse merged = reply.Merged();
  EXPECT_TRUE(merged.routes(0).provisional());
  std::set<std::string> finished;
  for (const v1::Route& route : merged.routes()) {
    EXPECT_FALSE(finished.contains(route.connector()));
    if (!route.provisional()) finished.insert(route.connector());
  }
  EXPECT_EQ(finished.size(), 1500);
}

TEST(Grpc, BadRequestsGetClearErrors) {
  const TestServer server({"--max_request_mb=1", "--max_pending_mb=2"}, {"ELBOW_MAX_SHAPES=1"});
  const Channel channel = Connect(server);
  EXPECT_THAT(RawCall(channel, kRoute).Send("\xff").Finish().error, HasSubstr("not a well-formed"));
  EXPECT_THAT(RawCall(channel, kRoute).SendNothing().Finish().error, HasSubstr("no request"));
  EXPECT_EQ(Ask(channel, {}).code, StatusCode::INVALID_ARGUMENT);
  EXPECT_THAT(Ask(channel, Pair()).error, HasSubstr("limit of 1 shapes"));
  EXPECT_THAT(Ask(channel, Dangling(1000)).error, HasSubstr("max_pending_mb"));
  EXPECT_THAT(Ask(channel, Dangling(4500)).error, HasSubstr("max_request_mb"));
  EXPECT_EQ(Ask(channel, Dangling(9000)).code, StatusCode::RESOURCE_EXHAUSTED);
  const auto gzip = [](auto& context) { context.set_compression_algorithm(GRPC_COMPRESS_GZIP); };
  EXPECT_EQ(Ask(channel, Dangling(10), gzip).code, StatusCode::UNIMPLEMENTED);
  EXPECT_EQ(Ask(channel, Dangling(10)).code, StatusCode::OK);

  EXPECT_TRUE(Eventually([&] {
    return server.Metric(R"(elbow_calls_total{code="UNIMPLEMENTED",door="grpc"})") == 1;
  }));
  EXPECT_EQ(server.Metric(R"(elbow_calls_total{code="CANCELLED",door="grpc"})"), 0);
  for (const char* limit : {"limit=max_shapes", "limit=max_pending_mb", "limit=max_request_mb"}) {
    EXPECT_TRUE(Eventually([&] { return server.log().find(limit) != std::string::npos; })) << limit;
  }
}

TEST(Grpc, AMetricCountsTheRoutesThatRanOutOfBudget) {
  const TestServer server;
  const Channel channel = Connect(server);
  v1::RouteRequest request = Pairs(200);
  v1::Connector& winding = *request.mutable_scene()->mutable_connectors(0);
  std::minstd_rand random(1);
  for (int i = 0; i < 256; ++i) {
    v1::Via& via = *winding.add_vias();
    via.set_x(static_cast<double>(random() % 20'000) + 0.5);
    via.set_y(static_cast<double>(random() % 1'000) + 0.5);
  }
  EXPECT_EQ(server.Metric("elbow_routes_out_of_budget_total"), 0);
  const v1::RouteResponse response = Ask(channel, request).Merged();
  const auto out_of_budget = std::ranges::count_if(response.routes(), [](const v1::Route& route) {
    return route.problem().find("work budget") != std::string::npos;
  });
  EXPECT_GT(out_of_budget, 0);
  EXPECT_TRUE(Ask(channel, request).Merged().summary().cache_hit());
  EXPECT_EQ(server.Metric("elbow_routes_out_of_budget_total"), out_of_budget);
}

TEST(Grpc, HealthCanBeWatchedAndKnowsOnlyItsOwnService) {
  constexpr char kCheck[] = "/grpc.health.v1.Health/Check";
  constexpr char kWatch[] = "/grpc.health.v1.Health/Watch";
  constexpr char kOtherService[] = "\x0a\x01x";
  const TestServer server;
  const Channel channel = Connect(server);
  EXPECT_EQ(RawCall(channel, kCheck).Send(kOtherService).Finish().code, StatusCode::NOT_FOUND);
  RawCall other(channel, kWatch);
  EXPECT_EQ(other.Send(kOtherService).Receive(), "\x08\x03");  // SERVICE_UNKNOWN
  other.context.TryCancel();
  RawCall whole(channel, kWatch);
  EXPECT_EQ(whole.Send("").Receive(), "\x08\x01");  // SERVING
  server.Terminate();
  EXPECT_EQ(whole.Receive(), "\x08\x02");  // NOT_SERVING
}

TEST(Grpc, EveryMethodRefusesJunkAndLetsGoOfACancelledCall) {
  const TestServer server({"--threads=4"});  // Two network threads.
  const Channel channel = Connect(server);
  EXPECT_EQ(RawCall(channel, "/no/such").Send("").Finish().code, StatusCode::UNIMPLEMENTED);
  for (const char* method : {kRoute, "/grpc.health.v1.Health/Check", "/grpc.health.v1.Health/Watch",
                             "/grpc.reflection.v1.ServerReflection/ServerReflectionInfo"}) {
    RawCall silent(channel, method);
    EXPECT_EQ(RawCall(channel, method).Send("\xff").Finish().code, StatusCode::INVALID_ARGUMENT);
    // The server could not exit if it still held these.
    silent.context.TryCancel();
    RawCall(channel, method).Send("").context.TryCancel();
  }
}

TEST(Grpc, ReflectionDescribesEveryServiceThatItLists) {
  for (const char* method : {"/grpc.reflection.v1.ServerReflection/ServerReflectionInfo",
                             "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo"}) {
    const TestServer server;
    const auto reflect = [&](char tag, const std::string& text) {
      const std::string request = std::string{tag, static_cast<char>(text.size())} + text;
      return RawCall(Connect(server), method).Send(request).Finish().messages.at(0);
    };
    constexpr char kFileByFilename = 3 << 3 | 2;
    constexpr char kFileContainingSymbol = 4 << 3 | 2;
    constexpr char kListServices = 7 << 3 | 2;
    EXPECT_THAT(reflect(kFileContainingSymbol, "grpc.health.v1.Health.Check"),
                HasSubstr("NOT_SERVING"));
    for (const auto& [service, part] :
         {std::pair("elbow.v1.RouterService", "base_hash"),
          std::pair("grpc.health.v1.Health", "NOT_SERVING"),
          std::pair("grpc.reflection.v1.ServerReflection", "list_services"),
          std::pair("grpc.reflection.v1alpha.ServerReflection", "list_services")}) {
      EXPECT_THAT(reflect(kListServices, "*"), HasSubstr(service));
      EXPECT_THAT(reflect(kFileContainingSymbol, service), HasSubstr(part));
    }
    EXPECT_THAT(reflect(kFileByFilename, "elbow/v1/router.proto"), HasSubstr("baseHash"));
    EXPECT_THAT(reflect(kFileContainingSymbol, "nothing"), HasSubstr("no such"));
  }
}

TEST(Grpc, AFullServerRefusesAtOnceAndRecovers) {
  const TestServer server({"--max_calls=1"});
  const Channel channel = Connect(server);
  RawCall held(channel, kRoute);
  ASSERT_TRUE(HasOpenCalls(server, 1));
  EXPECT_EQ(Ask(channel, Pair()).code, StatusCode::UNAVAILABLE);
  EXPECT_TRUE(IsServing(channel));
  held.context.TryCancel();
  ASSERT_TRUE(HasOpenCalls(server, 0));
  EXPECT_EQ(Ask(channel, Pair()).code, StatusCode::OK);
}

TEST(Grpc, AStockRetryPolicyRetriesARefusal) {
  const TestServer server({"--max_calls=1"});
  RawCall held(Connect(server), kRoute);
  ASSERT_TRUE(HasOpenCalls(server, 1));
  grpc::ChannelArguments arguments;
  arguments.SetServiceConfigJSON(R"({"methodConfig": [{"name": [{}], "retryPolicy": {
      "maxAttempts": 3, "initialBackoff": "0.001s", "maxBackoff": "0.001s",
      "backoffMultiplier": 1, "retryableStatusCodes": ["UNAVAILABLE"]}}]})");
  const Channel channel = Connect(server, grpc::InsecureChannelCredentials(), arguments);
  EXPECT_EQ(Ask(channel, Pair()).code, StatusCode::UNAVAILABLE);
  EXPECT_EQ(server.Metric(R"(elbow_calls_total{code="UNAVAILABLE",door="grpc"})"), 3);
  held.context.TryCancel();
}

TEST(Grpc, ACallWithoutADeadlineGetsTheServersAndItsWorkStops) {
  const TestServer server({"--default_deadline=10ms", "--threads=1"});
  const Channel channel = Connect(server);
  EXPECT_EQ(RawCall(channel, kRoute).Finish().code, StatusCode::DEADLINE_EXCEEDED);
  EXPECT_EQ(Ask(channel, Pairs(20'000)).code, StatusCode::DEADLINE_EXCEEDED);
  EXPECT_TRUE(Eventually([&] { return server.Metric("elbow_pending_bytes") == 0; }));
  EXPECT_EQ(server.Metric("elbow_cache_scenes"), 0);

  RawCall patient(channel, kRoute, [](grpc::ClientContext& context) {
    constexpr int64_t kThousandYears = int64_t{1000} * 365 * 24 * 3600;
    context.set_deadline(gpr_time_from_seconds(kThousandYears, GPR_TIMESPAN));
  });
  EXPECT_EQ(RawCall(channel, kRoute).Finish().code, StatusCode::DEADLINE_EXCEEDED);
  EXPECT_EQ(patient.Send(Pair().SerializeAsString()).Finish().code, StatusCode::OK);
}

TEST(Grpc, CallsCancelledAtEveryStageLeaveNothingBehind) {
  const TestServer server({"--cache_mb=0"});
  const Channel channel = Connect(server);
  v1::RouteRequest request = Pairs(300);
  request.set_preview(true);
  for (int step = 0; step < 40; ++step) {
    const Reply reply = Ask(channel, request, [&](grpc::ClientContext& context) {
      context.set_deadline(std::chrono::system_clock::now() +
                           std::chrono::microseconds(20 * step * step));
    });
    EXPECT_THAT(reply.code, testing::AnyOf(StatusCode::OK, StatusCode::DEADLINE_EXCEEDED,
                                           StatusCode::UNAVAILABLE));
  }
  EXPECT_TRUE(HasOpenCalls(server, 0));
  EXPECT_TRUE(Eventually([&] { return server.Metric("elbow_pending_bytes") == 0; }));
}

TEST(Grpc, AClientThatStopsReadingHoldsNoWorkerAndIsCutOff) {
  const TestServer server({"--threads=1", "--stall_timeout=2s"});
  const Channel channel = Connect(server);
  RawCall stalled(channel, kRoute);
  stalled.Send(Dangling(4000).SerializeAsString()).AwaitHeaders();
  EXPECT_EQ(Ask(channel, Dangling(600)).code, StatusCode::OK);
  EXPECT_TRUE(HasOpenCalls(server, 0));
  EXPECT_EQ(stalled.Finish().code, StatusCode::CANCELLED);
  EXPECT_EQ(server.Metric(R"(elbow_calls_total{code="DEADLINE_EXCEEDED",door="grpc"})"), 1);
}

TEST(Grpc, SigtermTurnsHealthOffWhileCallsAreStillTaken) {
  const TestServer server({"--drain_delay=3s"});
  const Channel channel = Connect(server);
  EXPECT_TRUE(IsServing(channel));
  server.Terminate();
  EXPECT_TRUE(Eventually([&] { return !IsServing(channel); }));
  EXPECT_EQ(Ask(channel, Pair()).code, StatusCode::OK);
}

TEST(Grpc, ADrainSendsClientsAwayAndLetsOpenCallsFinish) {
  const TestServer server;
  const Channel channel = Connect(server);
  RawCall open(channel, kRoute);
  ASSERT_TRUE(HasOpenCalls(server, 1));
  server.Terminate();
  EXPECT_TRUE(channel->WaitForStateChange(
      GRPC_CHANNEL_READY, std::chrono::system_clock::now() + std::chrono::seconds(10)));
  EXPECT_EQ(open.Send(Pair().SerializeAsString()).Finish().code, StatusCode::OK);
}

TEST(Grpc, AStalledClientDoesNotHoldTheDrain) {
  std::optional<TestServer> server(
      std::vector<std::string>{"--drain_timeout=1h", "--stall_timeout=1h"});
  RawCall upload(Connect(*server), kRoute);
  RawCall watch(Connect(*server), "/grpc.health.v1.Health/Watch");
  watch.Send("").AwaitHeaders();
  const Socket silent(server->grpc_address());
  ASSERT_TRUE(HasOpenCalls(*server, 1));
  server.reset();
  EXPECT_EQ(upload.Finish().code, StatusCode::UNAVAILABLE);
}

TEST(Grpc, CallsThatOutlastTheDrainAreToldToRetry) {
  const TestServer server({"--drain_timeout=10ms"});
  RawCall open(Connect(server), kRoute);
  ASSERT_TRUE(HasOpenCalls(server, 1));
  server.Terminate();
  EXPECT_EQ(open.Finish().code, StatusCode::UNAVAILABLE);
}

TEST(Grpc, TheTokenGuardsRouteButNotHealth) {
  const Folder folder;
  const TestServer server({"--token_file=" + folder.Write("token", "sesame\n")});
  const Channel channel = Connect(server);
  EXPECT_TRUE(IsServing(channel));
  EXPECT_EQ(Ask(channel, Pair()).code, StatusCode::UNAUTHENTICATED);
  for (const char* wrong : {"sesame", "Bearer sesam", "Bearer sesame1", "Bearer Sesame"}) {
    EXPECT_EQ(Ask(channel, Pair(), With("authorization", wrong)).code, StatusCode::UNAUTHENTICATED);
  }
  EXPECT_EQ(Ask(channel, Pair(), With("authorization", "bearer sesame")).code, StatusCode::OK);
}

TEST(Grpc, MutualTlsAdmitsOnlyKnownClients) {
  const Folder folder;
  for (const char* name : {"server", "client", "stranger"}) folder.MakeCertificate(name);
  const auto ask_as = [&](const TestServer& server, const std::string& name) {
    const grpc::SslCredentialsOptions options{folder.Read("server.pem"), folder.Read(name + ".key"),
                                              folder.Read(name + ".pem")};
    return Ask(Connect(server, grpc::SslCredentials(options)), Pair()).code;
  };
  std::vector<std::string> flags = {"--tls_cert=" + folder.Path("server.pem"),
                                    "--tls_key=" + folder.Path("server.key")};
  const TestServer plain_tls(flags);
  EXPECT_EQ(ask_as(plain_tls, "nobody"), StatusCode::OK);
  EXPECT_EQ(Ask(Connect(plain_tls), Pair()).code, StatusCode::UNAVAILABLE);
  flags.push_back("--tls_client_ca=" + folder.Path("client.pem"));
  const TestServer mutual(flags);
  EXPECT_EQ(ask_as(mutual, "client"), StatusCode::OK);
  EXPECT_EQ(ask_as(mutual, "nobody"), StatusCode::UNAVAILABLE);
  EXPECT_EQ(ask_as(mutual, "stranger"), StatusCode::UNAVAILABLE);
}

TEST(Grpc, ARefusedCallNeedNeverSendItsRequest) {
  const Folder folder;
  const TestServer server({"--token_file=" + folder.Write("token", "sesame")});
  const Channel channel = Connect(server);
  std::vector<std::unique_ptr<RawCall>> calls(40);
  for (auto& call : calls) call = std::make_unique<RawCall>(channel, kRoute);
  for (auto& call : calls) EXPECT_EQ(call->Finish().code, StatusCode::UNAUTHENTICATED);
}

TEST(Grpc, SighupTakesUpNewSecretsAndKeepsTheOldIfTheyAreBad) {
  const Folder folder;
  for (const char* name : {"old", "new"}) folder.MakeCertificate(name);
  const auto install = [&](const std::string& name) {
    return std::vector{"--tls_cert=" + folder.Write("cert", folder.Read(name + ".pem")),
                       "--tls_key=" + folder.Write("key", folder.Read(name + ".key")),
                       "--tls_client_ca=" + folder.Write("ca", folder.Read(name + ".pem")),
                       "--token_file=" + folder.Write("token", name)};
  };
  const TestServer server(install("old"));
  const auto connect_as = [&](const std::string& name) {
    const std::string certificate = folder.Read(name + ".pem");
    return Connect(server,
                   grpc::SslCredentials({certificate, folder.Read(name + ".key"), certificate}));
  };
  const auto doors_open_to = [&](const std::string& name) {
    const std::string certificate = folder.Path(name + ".pem");
    const Ran http =
        RunProgram({"curl", "-sf", "--noproxy", "*", "--cacert", certificate, "--cert", certificate,
                    "--key", folder.Path(name + ".key"), "--oauth2-bearer", name, "-d",
                    R"({"scene": {}})", "https://" + server.http_address() + "/v1/route"});
    const Reply grpc = Ask(connect_as(name), Pair(), With("authorization", "Bearer " + name));
    return (http.exit_code == 0) + (grpc.code == StatusCode::OK);
  };
  const Channel lasting = connect_as("old");
  EXPECT_TRUE(IsServing(lasting));

  for (const auto& [file, bad] : std::vector<std::pair<std::string, std::string>>{
           {"cert", "junk"}, {"key", folder.Read("old.key")}, {"ca", "junk"}, {"token", ""}}) {
    install("new");
    folder.Write(file, bad);
    EXPECT_FALSE(server.Reload()) << file;
    EXPECT_EQ(doors_open_to("old"), 2) << file;
  }
  install("new");
  EXPECT_TRUE(server.Reload());
  EXPECT_EQ(doors_open_to("new"), 2);
  EXPECT_EQ(doors_open_to("old"), 0);
  EXPECT_EQ(Ask(lasting, Pair(), With("authorization", "Bearer old")).code,
            StatusCode::UNAUTHENTICATED);
  EXPECT_EQ(Ask(lasting, Pair(), With("authorization", "Bearer new")).code, StatusCode::OK);
}

TEST(Grpc, LogsCarryIdsAndNothingOfTheScene) {
  const TestServer server({"--log_format=json", "--log_level=debug"}, {"ELBOW_LOG_FORMAT=text"});
  const Channel channel = Connect(server);
  Ask(channel, Pair(),
      With("traceparent", "00-4bf92f3577b34da6a3ce929d0e0e4736-00f067aa0ba902b7-01"));
  Ask(channel, Pair(), With("traceparent", "00-secret"));
  RawCall faulty(channel, kRoute, With("x-request-id", "quote\"d"));
  faulty.Send(RequestOf("scene { shapes { id: 'secret' x: nan } }").SerializeAsString()).Finish();
  EXPECT_EQ(faulty.context.GetServerTrailingMetadata().find("x-request-id")->second, "quote\"d");

  for (const char* part :
       {R"("trace_id":"4bf92f3577b34da6a3ce929d0e0e4736")", R"("cache_hit":true)",
        R"("request_id":"quote\"d")", R"("code":"INVALID_ARGUMENT")"}) {
    EXPECT_TRUE(Eventually([&] { return server.log().find(part) != std::string::npos; })) << part;
  }
  EXPECT_THAT(server.log(), Not(HasSubstr("secret")));
  EXPECT_EQ(RunProgram({"jq", ".", Folder().Write("log", server.log())}).exit_code, 0);
}

}  // namespace
}  // namespace elbow
