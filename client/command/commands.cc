#include "client/command/commands.h"

#include <algorithm>
#include <cstdio>
#include <memory>
#include <numeric>
#include <string>
#include <vector>

#include "absl/strings/numbers.h"
#include "client/command/files.h"
#include "client/command/notes.h"
#include "client/command/routing.h"
#include "client/formats/errors.h"
#include "client/formats/redraw/redraw.h"
#include "client/formats/scene_json.h"
#include "client/formats/svg.h"
#include "client/formats/text.h"

namespace elbow::command {
namespace {

using formats::BadInput;
using formats::Document;
using formats::Format;
using formats::Page;
using formats::Quote;

// What to write, and what to say once it is written.
struct Result {
  std::string bytes;
  Notes notes;
  // Connectors that mending changes.
  size_t mended = 0;
  // The connectors that the request took in.
  formats::Ids picked;
};

bool IsDrawing(Format format) { return format == Format::kExcalidraw || format == Format::kDrawio; }

absl::Status CheckOutput(const Arguments& arguments, Format input) {
  if (arguments.check) return absl::OkStatus();
  if (IsDrawing(arguments.format) && arguments.format != input) {
    return BadInput("{0} output needs {0} input; use .svg or .json",
                    arguments.format == Format::kDrawio ? "draw.io" : "Excalidraw");
  }
  const bool same_kind =
      arguments.format == input && (IsDrawing(input) || arguments.action == Action::kScene);
  if (!same_kind && SameFile(arguments.input, arguments.output)) {
    return BadInput("the output would replace the diagram itself; give it another name");
  }
  return absl::OkStatus();
}

absl::StatusOr<std::vector<size_t>> ChoosePages(const std::vector<std::string>& names,
                                                const std::string& wanted) {
  std::vector<size_t> pages(names.size());
  std::iota(pages.begin(), pages.end(), 0);
  if (wanted == "all") return pages;
  size_t number = 0;
  if (!absl::SimpleAtoi(wanted, &number) || number < 1 || number > names.size()) {
    number = std::ranges::find(names, wanted) - names.begin() + 1;
  }
  if (number <= names.size()) return std::vector{number - 1};
  std::string list;
  for (const size_t i : pages) {
    if (!names[i].empty()) list += fmt::format(", {} {}", i + 1, Quote(names[i]));
  }
  return BadInput("no page {}; there {} {}{}", Quote(wanted), names.size() == 1 ? "is" : "are",
                  Count(names.size(), "page"), list);
}

void WriteRoutes(const Arguments& arguments, const Page& page, const v1::RouteResponse& routes,
                 Result& result) {
  result.bytes = arguments.format == Format::kSvg
                     ? formats::WriteSvg(page.scene, routes, page.captions)
                     : formats::WriteRoutesJson(routes);
}

// Applies --style and --only. A connector that is not picked stays on its current route, if any.
v1::Scene Narrowed(v1::Scene scene, const Arguments& arguments, Result& result) {
  const v1::Style style = arguments.style.value_or(v1::STYLE_UNSPECIFIED);
  for (v1::Connector& connector : *scene.mutable_connectors()) {
    if (!arguments.only || arguments.only->contains(connector.id())) {
      result.picked.insert(connector.id());
      if (style != v1::STYLE_UNSPECIFIED) connector.set_style(style);
    } else if (connector.fixed_route().empty()) {
      connector.mutable_fixed_route()->Swap(connector.mutable_current_route());
    }
  }
  return scene;
}

absl::Status DoScene(const Arguments& arguments, const v1::Scene& scene, Result& result) {
  const Page page = {.scene = Narrowed(scene, arguments, result)};
  if (arguments.action == Action::kScene) {
    result.bytes = formats::WriteSceneJson(page.scene);
    return absl::OkStatus();
  }
  const absl::StatusOr<v1::RouteResponse> routes = RouteScene(page.scene, arguments.server);
  if (!routes.ok()) return routes.status();
  WriteRoutes(arguments, page, *routes, result);
  if (arguments.action == Action::kMend) {
    result.mended =
        NoteMendedScene(page.scene, *routes, result.picked, arguments.check, result.notes);
  }
  NoteFailedRoutes(*routes, result.notes);
  return absl::OkStatus();
}

formats::Request RequestOf(const Arguments& arguments) {
  const bool mend = arguments.action == Action::kMend || arguments.current;
  return {mend, arguments.style.value_or(mend ? v1::STYLE_UNSPECIFIED : v1::STYLE_ORTHOGONAL),
          arguments.only};
}

// The routes of a page that has been mended.
absl::Status ShowMended(const Arguments& arguments, const Document& document, size_t index,
                        const formats::Report& report, Result& result) {
  const absl::StatusOr<formats::Study> study = formats::StudyPage(document, index);
  if (!study.ok()) return study.status();
  const Page page = formats::FirstPage(*study, {.only = formats::Ids()});
  absl::StatusOr<v1::RouteResponse> routes = RouteScene(page.scene, arguments.server);
  if (!routes.ok()) return routes.status();
  formats::Ids changed;
  for (const formats::ArrowReport& arrow : report.arrows) {
    if (arrow.changed) changed.insert(arrow.id);
  }
  for (v1::Route& route : *routes->mutable_routes())
    route.set_kept(!changed.contains(route.connector()));
  WriteRoutes(arguments, page, *routes, result);
  if (!changed.empty()) {
    result.notes.push_back("the drawing itself is not changed; name it, or a copy, after -o");
  }
  return absl::OkStatus();
}

// Changes a page. `title` starts the note that sums it up.
absl::Status RedrawPage(const Arguments& arguments, Document& document, size_t index,
                        const std::string& title, Result& result) {
  const absl::StatusOr<formats::Report> report =
      formats::Redraw(document, index, RequestOf(arguments),
                      [&](const v1::Scene& scene) { return RouteScene(scene, arguments.server); });
  if (!report.ok()) return report.status();
  for (const formats::ArrowReport& arrow : report->arrows) result.picked.insert(arrow.id);
  if (arguments.action == Action::kRoute) {
    NoteRerouted(title, *report, result.notes);
    return absl::OkStatus();
  }
  result.mended += NoteMended(title, *report, arguments.check, result.notes);
  if (arguments.check || IsDrawing(arguments.format)) return absl::OkStatus();
  return ShowMended(arguments, document, index, *report, result);
}

// Prints a page's scene, or the routes of that scene.
absl::Status ShowPage(const Arguments& arguments, const Document& document, size_t index,
                      Result& result) {
  const absl::StatusOr<formats::Study> study = formats::StudyPage(document, index);
  if (!study.ok()) return study.status();
  const Page page = formats::FirstPage(*study, RequestOf(arguments));
  if (arguments.action == Action::kScene) {
    result.bytes = formats::WriteSceneJson(page.scene);
  } else {
    const absl::StatusOr<v1::RouteResponse> routes = RouteScene(page.scene, arguments.server);
    if (!routes.ok()) return routes.status();
    WriteRoutes(arguments, page, *routes, result);
    NoteFailedRoutes(*routes, result.notes);
  }
  const formats::Report report = formats::ReportAsItIs(*study, RequestOf(arguments));
  for (const formats::ArrowReport& arrow : report.arrows) result.picked.insert(arrow.id);
  NoteLeft(report, result.notes);
  return absl::OkStatus();
}

absl::Status DoPage(const Arguments& arguments, Document& document, size_t index,
                    const std::string& title, Result& result) {
  if (document.scene() != nullptr) return DoScene(arguments, *document.scene(), result);
  if (arguments.action == Action::kMend || IsDrawing(arguments.format)) {
    return RedrawPage(arguments, document, index, title, result);
  }
  return ShowPage(arguments, document, index, result);
}

absl::StatusOr<Result> DoFile(const Arguments& arguments, std::string_view bytes) {
  const absl::StatusOr<std::unique_ptr<Document>> opened = formats::OpenDocument(bytes);
  if (!opened.ok()) return opened.status();
  Document& document = **opened;
  if (absl::Status status = CheckOutput(arguments, document.format()); !status.ok()) return status;
  const std::vector<std::string> names = document.page_names();
  const absl::StatusOr<std::vector<size_t>> pages =
      ChoosePages(names, arguments.page.value_or("1"));
  if (!pages.ok()) return pages.status();

  Result result;
  for (const size_t index : *pages) {
    const std::string title =
        names.size() > 1 ? fmt::format("page {} {}", index + 1, Quote(names[index])) : "";
    const absl::Status status = DoPage(arguments, document, index, title, result);
    if (!status.ok()) return title.empty() ? status : formats::At(title, status);
  }
  for (const std::string& id : arguments.only.value_or(formats::Ids())) {
    if (result.picked.contains(id)) continue;
    return BadInput("--only names {}, but there is no such connector{}", Quote(id),
                    pages->size() < names.size() ? " on this page" : "");
  }
  if (IsDrawing(arguments.format)) result.bytes = document.Write();
  if (names.size() > 1 && !arguments.page) {
    result.notes.push_back(
        fmt::format("left {} alone; {}", Count(names.size() - 1, "other page"),
                    IsDrawing(arguments.format) ? "--page=all reroutes all" : "--page picks one"));
  }
  return result;
}

}  // namespace

absl::StatusOr<bool> Run(const Arguments& arguments) {
  Result result;
  if (arguments.action == Action::kHelp) {
    result.bytes = Help();
  } else if (arguments.action == Action::kVersion) {
    result.bytes = "elbow " ELBOW_VERSION "\n";
  } else {
    const absl::StatusOr<std::string> bytes = ReadFile(arguments.input);
    if (!bytes.ok()) return bytes.status();
    absl::StatusOr<Result> done = DoFile(arguments, *bytes);
    if (!done.ok()) return formats::At(InputName(arguments.input), done.status());
    result = *std::move(done);
  }
  if (!arguments.check) {
    if (absl::Status status = WriteFile(arguments.output, result.bytes); !status.ok())
      return status;
  }
  for (const std::string& note : result.notes) Say(note);
  return !arguments.check || result.mended == 0;
}

void Say(std::string_view message) {
  std::fprintf(stderr, "elbow: %s\n", formats::Printable(message).c_str());
}

}  // namespace elbow::command
