// The HTTP port, through curl and through bare sockets; and how the program starts.

#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "gmock/gmock.h"
#include "google/protobuf/util/json_util.h"
#include "tests/server/harness.h"
#include "tests/server/messages.h"

namespace elbow {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;
using Arguments = std::vector<std::string>;

constexpr char kGrpcWebPath[] = "/elbow.v1.RouterService/Route";

struct Response {
  int status;  // 0 if the exchange failed.
  std::string headers;
  std::string body;
};

Response Curl(const std::string& url, Arguments arguments = {}) {
  const Folder folder;
  arguments.insert(arguments.begin(),
                   {"curl", "-s", "--noproxy", "*", "--path-as-is", "-w", "%{http_code}", "-D",
                    folder.Path("headers"), "-o", folder.Path("body"), url});
  const Ran ran = RunProgram(arguments);
  return {ran.exit_code == 0 ? std::stoi(ran.output) : 0, folder.Read("headers"),
          folder.Read("body")};
}

Response Post(const std::string& url, const std::string& body, Arguments arguments = {}) {
  const Folder folder;
  arguments.insert(arguments.end(), {"--data-binary", "@" + folder.Write("body", body)});
  return Curl(url, arguments);
}

std::string Json(const v1::RouteRequest& request) {
  std::string json;
  google::protobuf::util::MessageToJsonString(request, &json);
  return json;
}

v1::RouteResponse FromJson(const Response& response) {
  v1::RouteResponse message;
  EXPECT_TRUE(google::protobuf::util::JsonStringToMessage(response.body, &message).ok());
  return message;
}

std::string Framed(const v1::RouteRequest& request) {
  std::string frame(1, '\0');
  for (int shift : {24, 16, 8, 0}) frame += static_cast<char>(request.ByteSizeLong() >> shift);
  return frame + request.SerializeAsString();
}

std::vector<std::string> Frames(std::string_view body) {
  std::vector<std::string> frames;
  while (body.size() >= 5) {
    size_t size = 0;
    for (char byte : body.substr(1, 4)) size = size << 8 | static_cast<uint8_t>(byte);
    EXPECT_EQ(body[0], body.size() == 5 + size ? '\x80' : '\0');
    frames.emplace_back(body.substr(5, size));
    body = body.substr(5 + size);
  }
  return frames;
}

std::string Head(const std::string& path, size_t length, const std::string& more = "") {
  return absl::StrCat("POST ", path,
                      " HTTP/1.1\r\nHost: a\r\nContent-Type: application/grpc-web\r\n", more,
                      "Content-Length: ", length, "\r\n\r\n");
}

TEST(Http, JsonGivesOneMergedResponse) {
  const TestServer server;
  const std::string url = server.http_address() + "/v1/route";
  v1::RouteRequest pair = Pair();
  pair.set_preview(true);
  const v1::RouteResponse small = FromJson(Post(url, "\xEF\xBB\xBF" + Json(pair)));
  ASSERT_EQ(small.routes_size(), 1);
  EXPECT_EQ(small.routes(0).points(1).x(), 200);
  EXPECT_TRUE(FromJson(Post(url, R"({"scene": {}})")).has_summary());

  for (const Arguments& how :
       {Arguments{"-H", "Expect: 100-continue"}, Arguments{"-H", "Transfer-Encoding: chunked"},
        Arguments{"--http1.0"}}) {
    const v1::RouteResponse large = FromJson(Post(url, Json(Dangling(600)), how));
    EXPECT_EQ(large.routes_size(), 600);
    EXPECT_TRUE(large.has_summary());
  }
  EXPECT_EQ(server.Metric("elbow_cache_hits_total"), 2);
}

TEST(Http, JsonErrorsHaveAStatusACodeAndTheCause) {
  const TestServer server({"--max_shapes=1"});
  const std::string url = server.http_address() + "/v1/route";
  const auto error = [&](const std::string& body, const Arguments& arguments = {}) {
    const Response response = Post(url, body, arguments);
    return absl::StrCat(response.status, " ", response.body);
  };
  EXPECT_THAT(error(R"({"scene": {"shaeps": []}})"),
              AllOf(StartsWith(R"(400 {"code":"INVALID_ARGUMENT")"), HasSubstr("shaeps")));
  EXPECT_THAT(error("{\"\xff"), StartsWith("400 "));
  EXPECT_THAT(error(R"({"scene": {"options": {"style": 99}}})"), HasSubstr("unknown enum"));
  EXPECT_THAT(error(R"({"edit": {"baseHash": "x"}})"), StartsWith(R"(404 {"code":"NOT_FOUND")"));
  EXPECT_THAT(error(Json(Pair())), AllOf(StartsWith("413 "), HasSubstr("max_shapes")));
  EXPECT_THAT(error("{}", {"-H", "grpc-timeout: soon"}), HasSubstr("grpc-timeout"));
  EXPECT_THAT(error("{}", {"-H", "Content-Encoding: gzip"}), StartsWith("415 "));
  EXPECT_EQ(Curl(url).status, 405);
  EXPECT_EQ(Curl(server.http_address() + "/").status, 404);
}

TEST(Http, GrpcWebStreamsBatchesAndThenTrailers) {
  const TestServer server;
  const std::string url = server.http_address() + kGrpcWebPath;
  const Arguments binary = {"-H", "Content-Type: application/grpc-web+proto"};
  std::vector<std::string> frames = Frames(Post(url, Framed(Dangling(600)), binary).body);
  ASSERT_GT(frames.size(), 2);
  EXPECT_EQ(frames.back(), "grpc-status:0\r\n");
  frames.pop_back();
  v1::RouteResponse merged;
  for (const std::string& frame : frames) EXPECT_TRUE(merged.MergeFromString(frame));
  EXPECT_EQ(merged.routes_size(), 600);

  const std::string faulty = Framed(RequestOf("scene { shapes { id: 'é%' x: inf } }"));
  EXPECT_THAT(Frames(Post(url, faulty, binary).body).at(0),
              StartsWith("grpc-status:3\r\ngrpc-message:shape \"%C3%A9%25\": x"));
  EXPECT_THAT(Post(url, faulty + faulty, binary).body, HasSubstr("not exactly one"));
  EXPECT_THAT(Post(url, "", binary).body, HasSubstr("not exactly one"));
  EXPECT_EQ(Post(url, faulty).status, 415);

  const std::string text =
      absl::Base64Escape(faulty.substr(0, 5)) + absl::Base64Escape(faulty.substr(5));
  std::string decoded;
  ASSERT_TRUE(absl::Base64Unescape(
      Post(url, text, {"-H", "Content-Type: application/grpc-web-text"}).body, &decoded));
  EXPECT_THAT(Frames(decoded).at(0), HasSubstr("x is not a finite number"));
  EXPECT_EQ(
      Post(url, faulty, {binary[0], binary[1], "-H", "Accept: application/grpc-web-text"}).body,
      absl::Base64Escape(decoded));
}

TEST(Http, OneConnectionServesRequestsInTurn) {
  const TestServer server;
  const Socket socket(server.http_address());
  const std::string call = Head(kGrpcWebPath, Framed(Pair()).size()) + Framed(Pair());
  socket.Send(call + "HEAD /healthz HTTP/1.1\r\nHost: a\r\n\r\n" + call + "nonsense\r\n\r\n");
  const std::string all = socket.ReadUntil();
  size_t from = 0;
  for (const char* part : {"grpc-status:0", "\r\n\r\nHTTP/1.1 200", "grpc-status:0", " 400 "}) {
    from = all.find(part, from + 1);
    ASSERT_NE(from, std::string::npos) << part;
  }
}

TEST(Http, KeepsToTheRulesForDatesTargetsAndHosts) {
  const TestServer server;
  const auto answer_to = [&](const std::string& head) {
    const Socket socket(server.http_address());
    socket.Send(head + "\r\nConnection: close\r\n\r\n");
    return socket.ReadUntil();
  };
  EXPECT_THAT(answer_to("GET HTTP://a:1/healthz?b/c HTTP/1.1\r\nHost: a:1"),
              AllOf(StartsWith("HTTP/1.1 200"),
                    testing::ContainsRegex("Date: ..., [0-9]{2} ... [0-9]{4} [0-9:]{8} GMT\r\n")));
  EXPECT_THAT(answer_to("GET http://a?/healthz HTTP/1.1\r\nHost: a"), StartsWith("HTTP/1.1 404"));
  EXPECT_THAT(answer_to("POST http://a/v1/route HTTP/1.1\r\nHost: b\r\nOrigin: http://b"),
              StartsWith("HTTP/1.1 403"));
  EXPECT_THAT(answer_to("GET /healthz HTTP/1.1"), StartsWith("HTTP/1.1 400"));
  EXPECT_THAT(answer_to("GET /healthz HTTP/1.1\r\nHost: a\r\nHost: b"), StartsWith("HTTP/1.1 400"));
  EXPECT_THAT(answer_to("GET /healthz HTTP/1.0"), StartsWith("HTTP/1.1 200"));
}

TEST(Http, OnlyAnOriginListedByNameMaySendCredentials) {
  const TestServer server({"--cors_origins=https://a.example,*"});
  for (const char* method : {"OPTIONS", "POST"}) {
    const auto headers_for = [&](const std::string& origin) {
      return Post(server.http_address() + "/v1/route", Json(Pair()),
                  {"-X", method, "-H", "Origin: " + origin})
          .headers;
    };
    EXPECT_THAT(headers_for("https://a.example"), HasSubstr("Allow-Credentials: true\r\n"));
    EXPECT_THAT(headers_for("https://b.example"),
                AllOf(HasSubstr("Allow-Origin"), Not(HasSubstr("Credentials"))));
  }
}

TEST(Http, CorsIsClosedUnlessAnOriginIsListed) {
  const TestServer closed;
  const TestServer open({"--cors_origins=https://a.example,https://b.example/"});
  const auto from = [](const TestServer& server, const std::string& origin) {
    return Post(server.http_address() + "/v1/route", Json(Pair()), {"-H", "Origin: " + origin});
  };
  EXPECT_EQ(from(closed, "https://a.example").status, 403);
  EXPECT_EQ(from(closed, "http://" + closed.http_address()).status, 200);
  EXPECT_THAT(from(open, "https://a.example.org").headers,
              AllOf(HasSubstr(" 403 "), Not(HasSubstr("Access-Control"))));
  EXPECT_THAT(from(open, "https://b.example").headers,
              AllOf(HasSubstr(" 200 "), HasSubstr("Allow-Origin: https://b.example\r\n")));
  EXPECT_THAT(Curl(open.http_address() + kGrpcWebPath,
                   {"-X", "OPTIONS", "-H", "Origin: https://a.example", "-H",
                    "Access-Control-Request-Headers: authorization,x-grpc-web"})
                  .headers,
              AllOf(HasSubstr(" 204 "), HasSubstr("Allow-Headers: authorization,x-grpc-web")));
}

TEST(Http, OversizedRequestsAreRefusedBeforeTheyArrive) {
  const TestServer server({"--max_request_mb=1"});
  const auto answer_to = [&](const std::string& bytes) {
    const Socket socket(server.http_address());
    socket.Send(bytes);
    return socket.ReadUntil();
  };
  EXPECT_THAT(answer_to(Head("/v1/route", size_t{1} << 40)), StartsWith("HTTP/1.1 413"));
  EXPECT_THAT(answer_to(Head(kGrpcWebPath, 2 << 20)), HasSubstr("grpc-status:8"));
  const std::string chunked =
      "POST /v1/route HTTP/1.1\r\nHost: a\r\nTransfer-Encoding: chunked\r\n\r\n";
  EXPECT_THAT(answer_to(chunked + "ffffffffff\r\n" + std::string(2 << 20, ' ')),
              StartsWith("HTTP/1.1 413"));
  EXPECT_THAT(answer_to(chunked + "1;" + std::string(99'999, 'x')), StartsWith("HTTP/1.1 431"));
  EXPECT_THAT(answer_to("GET /" + std::string(99'999, 'x')), StartsWith("HTTP/1.1 431"));
}

TEST(Http, SlowClientsAreCutOff) {
  const TestServer server({"--stall_timeout=1s"});
  const Socket silent(server.http_address());
  const Socket slow_head(server.http_address());
  const Socket slow_body(server.http_address());
  const Socket hurried(server.http_address());
  const Socket slow_reader(server.http_address());
  slow_head.Send("GET /healthz HT");
  slow_body.Send(Head("/v1/route", 100) + "{");
  hurried.Send(Head(kGrpcWebPath, 100, "grpc-timeout: 5m\r\n"));
  const std::string large = Framed(Dangling(20'000));
  slow_reader.Send(Head(kGrpcWebPath, large.size()) + large);
  EXPECT_THAT(hurried.ReadUntil(), HasSubstr("grpc-status:4\r\ngrpc-message:the deadline"));
  EXPECT_EQ(silent.ReadUntil(), "");
  EXPECT_EQ(slow_head.ReadUntil(), "");
  EXPECT_THAT(slow_body.ReadUntil(), StartsWith("HTTP/1.1 408"));
  EXPECT_TRUE(Eventually([&] { return server.Metric("elbow_pending_bytes") == 0; }));
  EXPECT_THAT(slow_reader.ReadUntil(), Not(HasSubstr("grpc-status:0")));
}

TEST(Http, CallsShareAdmissionAndTheDrain) {
  const TestServer server({"--max_calls=1", "--drain_delay=3s"});
  const std::string url = server.http_address() + "/v1/route";
  const std::string body = Json(Pair());
  const auto open_call = [&](const Socket& socket) {
    socket.Send(Head("/v1/route", body.size(), "Expect: 100-continue\r\n"));
    EXPECT_THAT(socket.ReadUntil("\r\n\r\n"), StartsWith("HTTP/1.1 100"));
  };
  {
    const Socket leaver(server.http_address());
    open_call(leaver);
    EXPECT_THAT(Post(url, body).headers, AllOf(HasSubstr(" 503 "), HasSubstr("Retry-After")));
  }
  ASSERT_TRUE(Eventually([&] { return server.Metric("elbow_open_calls") == 0; }));
  EXPECT_EQ(server.Metric(R"(elbow_calls_total{code="CANCELLED",door="json"})"), 1);

  const Socket socket(server.http_address());
  open_call(socket);
  server.Terminate();
  EXPECT_TRUE(Eventually([&] { return Curl(server.http_address() + "/healthz").status == 503; }));
  EXPECT_EQ(Curl(server.http_address() + "/accepting").status, 404);
  socket.Send(body);
  EXPECT_THAT(socket.ReadUntil(), HasSubstr("sceneHash"));
}

TEST(Http, CallsNeedTheTokenAndACertificateButProbesDoNot) {
  const Folder folder;
  for (const char* name : {"server", "client", "stranger"}) folder.MakeCertificate(name);
  const TestServer server(
      {"--tls_cert=" + folder.Path("server.pem"), "--tls_key=" + folder.Path("server.key"),
       "--tls_client_ca=" + folder.Path("client.pem"), "--token_file=" + folder.Write("t", "key")});
  const std::string site = "https://" + server.http_address();
  const auto status = [&](const std::string& name, const std::string& token) {
    Arguments arguments = {"--cacert", folder.Path("server.pem"), "--oauth2-bearer", token};
    if (!name.empty()) {
      arguments.insert(arguments.end(),
                       {"--cert", folder.Path(name + ".pem"), "--key", folder.Path(name + ".key")});
    }
    return Post(site + "/v1/route", Json(Dangling(600)), arguments).status;
  };
  EXPECT_EQ(status("client", "key"), 200);
  EXPECT_EQ(status("client", "wrong"), 401);
  EXPECT_EQ(status("", "key"), 401);
  EXPECT_EQ(status("stranger", "key"), 0);
  EXPECT_EQ(Curl(site + "/healthz", {"--cacert", folder.Path("server.pem")}).status, 200);
  EXPECT_EQ(Curl(server.http_address() + "/healthz").status, 0);
}

TEST(Http, ServesTheStaticFolderAndNothingBeyondIt) {
  const Folder folder;
  const std::string script(300'000, ';');
  folder.Write("site/index.html", "<p>");
  folder.Write("site/assets/a b.js", script);
  folder.Write("site/.hidden", "private");
  std::filesystem::create_symlink(folder.Write("site-private", "private"), folder.Path("site/out"));
  const TestServer server({"--static_dir=" + folder.Path("site")});
  const Response index = Curl(server.http_address() + "/?sample=hub");
  EXPECT_EQ(index.body, "<p>");
  EXPECT_THAT(index.headers, HasSubstr("text/html"));
  EXPECT_TRUE(Curl(server.http_address() + "/assets/a%20b.js").body == script);
  for (const std::string& path :
       Arguments{"/assets", "/.hidden", "/out", "/../site-private", "/%2e%2e%2fsite-private",
                 "/index.html%00", "/" + folder.Path("site-private")}) {
    EXPECT_EQ(Curl(server.http_address() + path).status, 404) << path;
  }
}

TEST(Program, SaysWhyItCannotStart) {
  const Folder folder;
  const TestServer other;
  const std::string junk = folder.Write("junk", "junk");
  const std::vector<std::pair<Arguments, std::string>> cases = {
      {{"--listen=50051"}, "--listen must be HOST:PORT"},
      {{"--cache_mb=-1"}, "--cache_mb must be from 0"},
      {{"--cors_origins=example.com"}, "--cors_origins takes origins"},
      {{"--token_file=" + folder.Write("empty", "\n")}, "empty file"},
      {{"--token_file=" + folder.Path("missing")}, "No such file"},
      {{"--tls_client_ca=" + junk}, "needs --tls_cert"},
      {{"--tls_cert=" + junk, "--tls_key=" + junk}, "certificate"},
      {{"--listen=" + other.grpc_address()}, "cannot listen for gRPC"},
      {{"--http=" + other.http_address()}, "cannot listen for HTTP"},
  };
  for (auto [arguments, reason] : cases) {
    arguments.insert(arguments.begin(), {ELBOW_SERVER, "--listen=127.0.0.1:0"});
    const Ran ran = RunProgram(arguments);
    EXPECT_GT(ran.exit_code, 0);
    EXPECT_THAT(ran.output, HasSubstr(reason));
  }
  EXPECT_THAT(
      RunProgram({"env", "ELBOW_THREADS=many", ELBOW_SERVER, "--listen=127.0.0.1:0"}).output,
      HasSubstr("ELBOW_THREADS"));
  const Ran help = RunProgram({ELBOW_SERVER, "--help"});
  EXPECT_EQ(help.exit_code, 0);
  EXPECT_THAT(help.output, HasSubstr("--listen=127.0.0.1:50051"));
}

}  // namespace
}  // namespace elbow
