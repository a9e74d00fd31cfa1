#include "client/command/arguments.h"

#include <getopt.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/time/time.h"
#include "client/formats/errors.h"
#include "client/formats/spelling.h"
#include "client/formats/text.h"

namespace elbow::command {
namespace {

using formats::BadInput;
using formats::Format;
using formats::Quote;

constexpr std::string_view kHelp = R"(Usage: elbow route FILE [-o OUT] [OPTION...]
       elbow mend FILE [-o OUT | --check] [OPTION...]
       elbow scene FILE [-o OUT] [--page=PAGE] [--current]

Routes the connectors of a diagram. FILE is scene JSON, or a drawing from
Excalidraw or draw.io, even within an SVG or PNG; - is standard input.

  route                 print the routes as JSON, draw them, or reroute a drawing
  mend                  the same, but change only the connectors that are at fault:
                        through a shape or text, detached, or hidden
  scene                 print the scene as JSON

Options:
  -o, --output=OUT      write to OUT, whose ending gives the format:
                        .json, .svg, .excalidraw, or .drawio or .xml
      --format=FORMAT   json, svg, excalidraw or drawio, whatever the ending
      --page=PAGE       a draw.io page, by name or by number from 1, or "all"
                        (default 1, but all when mending into a drawing)
      --style=STYLE     orthogonal, octilinear, polyline, curved, straight, or keep
                        for each arrow's own (default orthogonal; mend keeps)
      --only=ID,...     change only these connectors
      --check           mend: write nothing, and exit 1 if there is something to mend
      --current         scene: include the routes as they stand
  -h, --help            print this help
      --version         print the version

To route on a server, not in this process:
      --server=HOST:PORT
      --timeout=TIME    give up after, say, 500ms or 2m (default 60s)
      --token_file=FILE send the bearer token that FILE holds
      --tls             use TLS, trusting the system's authorities
      --tls_ca=FILE     use TLS, trusting these authorities (PEM)
      --tls_cert=FILE --tls_key=FILE
                        use mutual TLS, with this certificate and key (PEM)

Examples:
  elbow mend plan.drawio -o plan.drawio
  elbow route scene.json -o scene.svg
  elbow route plan.excalidraw -o tidy.excalidraw
  elbow scene plan.drawio --page=2 | elbow route - --server=127.0.0.1:50051

Exit status: 0 on success, even if some routes are blocked or invalid;
1 if reading, routing or writing fails, or --check finds something to mend;
2 for a wrong command line.
)";

// Abseil's flags exit with 1 for both --help and a misspelling, so this uses getopt.
constexpr option kOptions[] = {
    {"output", required_argument, nullptr, 'o'},
    {"format", required_argument, nullptr, 0},
    {"page", required_argument, nullptr, 0},
    {"help", no_argument, nullptr, 'h'},
    {"version", no_argument, nullptr, 0},
    {"server", required_argument, nullptr, 0},
    {"timeout", required_argument, nullptr, 0},
    {"token_file", required_argument, nullptr, 0},
    {"tls", no_argument, nullptr, 0},
    {"tls_ca", required_argument, nullptr, 0},
    {"tls_cert", required_argument, nullptr, 0},
    {"tls_key", required_argument, nullptr, 0},
    {"style", required_argument, nullptr, 0},
    {"only", required_argument, nullptr, 0},
    {"check", no_argument, nullptr, 0},
    {"current", no_argument, nullptr, 0},
    {},
};

struct CommandLine {
  // By long name. No value is empty.
  std::map<std::string, std::string> options;
  std::vector<std::string> words;

  // Removes an option and returns its value, which is empty if it was not given.
  std::string Take(const std::string& name) {
    const auto node = options.extract(name);
    return node ? node.mapped() : "";
  }
};

absl::Status UnknownOption(std::string_view typed) {
  const std::string_view name = typed.substr(0, typed.find('='));
  std::vector<std::string> names;
  for (const option& known : kOptions) {
    if (known.name != nullptr) names.push_back(std::string("--") + known.name);
  }
  if (std::ranges::count(names, name) > 0) return BadInput("{} takes no value", name);
  return BadInput("unknown option {}; {}", Quote(name), formats::SuggestName(name, names));
}

absl::StatusOr<CommandLine> Scan(int argc, char** argv) {
  CommandLine line;
  int index = 0;
  // With the leading "-", words come in order as code 1, and argv is not rearranged.
  for (int at = optind, code; (code = getopt_long(argc, argv, "-:o:h", kOptions, &index)) != -1;
       at = optind) {
    if (code == '?') return UnknownOption(argv[at]);
    if (code == 1) {
      line.words.emplace_back(optarg);
      continue;
    }
    if (code == ':' || (optarg != nullptr && *optarg == 0)) {
      return BadInput("{} needs a value", argv[at]);
    }
    const char* name = code == 'o' ? "output" : code == 'h' ? "help" : kOptions[index].name;
    std::string& value = line.options[name];
    // Lists add up. Of other options, the last counts.
    if (name != std::string_view("only")) value.clear();
    if (!value.empty()) value += ',';
    value += optarg != nullptr ? optarg : "true";
  }
  line.words.insert(line.words.end(), argv + optind, argv + argc);
  return line;
}

absl::StatusOr<Format> OutputFormat(const std::string& named, const std::string& output) {
  const std::string path = absl::AsciiStrToLower(output);
  if (path.ends_with(".drawio.svg") || path.ends_with(".excalidraw.svg")) {
    return BadInput("cannot write a drawing within a picture; use .svg, .excalidraw or .drawio");
  }
  if (named.empty() && path.ends_with(".excalidraw.md")) {
    return BadInput("cannot write Obsidian's .excalidraw.md; use .excalidraw");
  }
  const std::string ending = std::filesystem::path(path).extension();
  const std::string name = !named.empty() ? named : ending.empty() ? "json" : ending.substr(1);
  constexpr std::pair<std::string_view, Format> kFormats[] = {{"json", Format::kJson},
                                                              {"svg", Format::kSvg},
                                                              {"excalidraw", Format::kExcalidraw},
                                                              {"drawio", Format::kDrawio},
                                                              {"xml", Format::kDrawio}};
  for (const auto& [known, format] : kFormats) {
    if (formats::SameName(name, known)) return format;
  }
  return BadInput("cannot write {} files; use .json, .svg, .excalidraw or .drawio, or --format",
                  Quote(name));
}

absl::StatusOr<v1::Style> StyleNamed(const std::string& name) {
  constexpr std::pair<std::string_view, v1::Style> kStyles[] = {
      {"orthogonal", v1::STYLE_ORTHOGONAL}, {"octilinear", v1::STYLE_OCTILINEAR},
      {"polyline", v1::STYLE_POLYLINE},     {"curved", v1::STYLE_CURVED},
      {"straight", v1::STYLE_STRAIGHT},     {"keep", v1::STYLE_UNSPECIFIED}};
  std::vector<std::string> names;
  for (const auto& [known, style] : kStyles) {
    if (formats::SameName(name, known)) return style;
    names.emplace_back(known);
  }
  return BadInput("unknown style {}; {}", Quote(name), formats::SuggestName(name, names));
}

// The options that say which connectors change, and how.
absl::Status TakeChoices(CommandLine& line, Arguments& arguments) {
  if (const std::string name = line.Take("style"); !name.empty()) {
    const absl::StatusOr<v1::Style> style = StyleNamed(name);
    if (!style.ok()) return style.status();
    arguments.style = *style;
  }
  if (const std::string list = line.Take("only"); !list.empty()) {
    arguments.only.emplace();
    for (const std::string_view id : formats::Split(list, ',')) {
      if (!formats::Trim(id).empty()) arguments.only->emplace(formats::Trim(id));
    }
    if (arguments.only->empty()) return BadInput("--only needs the id of a connector");
  }
  if (arguments.action == Action::kMend) arguments.check = !line.Take("check").empty();
  if (arguments.action == Action::kScene) arguments.current = !line.Take("current").empty();
  return absl::OkStatus();
}

absl::StatusOr<ServerArguments> TakeServer(CommandLine& line) {
  ServerArguments server = {.address = line.Take("server")};
  if (server.address.empty()) return server;
  if (const std::string text = line.Take("timeout"); !text.empty()) {
    absl::Duration timeout;
    if (!absl::ParseDuration(text, &timeout) || timeout < absl::Milliseconds(1) ||
        timeout > absl::Hours(24)) {
      return BadInput("--timeout must be from 1ms to 24h, with its unit, not {}", Quote(text));
    }
    server.timeout = absl::ToChronoMilliseconds(timeout);
  }
  server.token_file = line.Take("token_file");
  server.tls_ca = line.Take("tls_ca");
  server.tls_cert = line.Take("tls_cert");
  server.tls_key = line.Take("tls_key");
  server.tls = !line.Take("tls").empty() || !server.tls_ca.empty() || !server.tls_cert.empty();
  if (server.tls_cert.empty() != server.tls_key.empty()) {
    return BadInput("--tls_cert and --tls_key go together");
  }
  return server;
}

}  // namespace

absl::StatusOr<Arguments> ParseArguments(int argc, char** argv) {
  absl::StatusOr<CommandLine> line = Scan(argc, argv);
  if (!line.ok()) return line.status();
  if (line->options.contains("help")) return Arguments{.action = Action::kHelp};
  if (line->options.contains("version")) return Arguments{.action = Action::kVersion};

  const std::vector<std::string>& words = line->words;
  if (words.empty()) return BadInput("give a command: elbow mend, route or scene, and then a file");
  if (words[0] == "help") return Arguments{.action = Action::kHelp};
  if (words[0] != "route" && words[0] != "mend" && words[0] != "scene") {
    return BadInput("unknown command {}; {}", Quote(words[0]),
                    formats::SuggestName(words[0], {"route", "mend", "scene"}));
  }
  if (words.size() < 2) return BadInput("give a file to read, or - for standard input");
  if (words.size() > 2) return BadInput("unexpected {}; an output goes after -o", Quote(words[2]));

  const bool route = words[0] != "scene";
  const bool mend = words[0] == "mend";
  Arguments arguments = {.action = mend    ? Action::kMend
                                   : route ? Action::kRoute
                                           : Action::kScene,
                         .input = words[1]};
  if (absl::Status status = TakeChoices(*line, arguments); !status.ok()) return status;
  if (std::string output = line->Take("output"); !output.empty() && output != "/dev/stdout") {
    arguments.output = std::move(output);
  }
  const absl::StatusOr<Format> format = OutputFormat(line->Take("format"), arguments.output);
  if (!format.ok()) return format.status();
  arguments.format = *format;
  if (!route && *format != Format::kJson) return BadInput("elbow scene writes only JSON");

  if (std::string page = line->Take("page"); !page.empty()) arguments.page = std::move(page);
  const bool many_pages =
      arguments.check || *format == Format::kExcalidraw || *format == Format::kDrawio;
  if (mend && many_pages && !arguments.page) arguments.page = "all";
  if (arguments.page == "all" && !many_pages) {
    return BadInput("--page=all needs a drawing as the output; JSON and SVG hold one page");
  }

  if (route) {
    absl::StatusOr<ServerArguments> server = TakeServer(*line);
    if (!server.ok()) return server.status();
    arguments.server = *std::move(server);
  }
  if (!line->options.empty()) {
    const std::string& name = line->options.begin()->first;
    if (route && name != "check" && name != "current") return BadInput("--{} needs --server", name);
    return BadInput("--{} does not go with elbow {}", name, words[0]);
  }
  return arguments;
}

std::string_view Help() { return kHelp; }

}  // namespace elbow::command
