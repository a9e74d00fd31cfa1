#include "client/command/commands.h"

#include <algorithm>
#include <cstdio>
#include <memory>
#include <numeric>
#include <string>
#include <vector>

#include "absl/strings/numbers.h"
#include "client/command/files.h"
#include "client/command/routing.h"
#include "client/formats/errors.h"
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
  std::vector<std::string> notes;
};

bool IsDrawing(Format format) { return format == Format::kExcalidraw || format == Format::kDrawio; }

std::string Count(size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

absl::Status CheckOutput(const Arguments& arguments, Format input) {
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

// Notes the arrows that were left and the routes that went wrong.
void NoteProblems(const Page& page, const v1::RouteResponse& response, Result& result) {
  constexpr size_t kMaxNotes = 20;
  std::vector<std::string> notes;
  for (const v1::Route& route : response.routes()) {
    if (route.outcome() < v1::OUTCOME_BLOCKED) continue;
    notes.push_back(fmt::format("connector {} is {}: {}", Quote(route.connector()),
                                route.outcome() == v1::OUTCOME_BLOCKED ? "blocked" : "invalid",
                                route.problem()));
  }
  for (const formats::LeftArrow& arrow : page.left) {
    notes.push_back(fmt::format("left arrow {} as it was: {}", Quote(arrow.id), arrow.reason));
  }
  if (notes.size() > kMaxNotes + 1) {
    notes[kMaxNotes] = fmt::format("and {} more like these", notes.size() - kMaxNotes);
    notes.resize(kMaxNotes + 1);
  }
  result.notes.insert(result.notes.end(), notes.begin(), notes.end());
}

// Does the command's work on one page. `title` starts the note that sums it up.
absl::Status DoPage(const Arguments& arguments, Document& document, size_t index,
                    const std::string& title, Result& result) {
  const absl::StatusOr<Page> page = document.ReadPage(index);
  if (!page.ok()) return page.status();
  if (arguments.action == Action::kScene) {
    result.bytes = formats::WriteSceneJson(page->scene);
    NoteProblems(*page, {}, result);
    return absl::OkStatus();
  }

  const absl::StatusOr<v1::RouteResponse> routes = RouteScene(page->scene, arguments.server);
  if (!routes.ok()) return routes.status();
  if (arguments.format == Format::kJson) {
    result.bytes = formats::WriteRoutesJson(*routes);
  } else if (arguments.format == Format::kSvg) {
    result.bytes = formats::WriteSvg(page->scene, *routes, page->captions);
  } else {
    const absl::StatusOr<int> changed = document.Reroute(index, *routes);
    if (!changed.ok()) return changed.status();
    result.notes.push_back(
        fmt::format("{}rerouted {}; {} needed no change; left {} alone",
                    title.empty() ? "" : title + ": ", Count(*changed, "connector"),
                    routes->routes_size() - *changed, Count(page->left.size(), "arrow")));
  }
  NoteProblems(*page, *routes, result);
  return absl::OkStatus();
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
  if (IsDrawing(arguments.format)) result.bytes = document.Write();
  if (names.size() > 1 && !arguments.page) {
    result.notes.push_back(
        fmt::format("left {} alone; {}", Count(names.size() - 1, "other page"),
                    IsDrawing(arguments.format) ? "--page=all reroutes all" : "--page picks one"));
  }
  return result;
}

}  // namespace

absl::Status Run(const Arguments& arguments) {
  if (arguments.action == Action::kHelp) return WriteFile("-", Help());
  if (arguments.action == Action::kVersion) return WriteFile("-", "elbow " ELBOW_VERSION "\n");

  const absl::StatusOr<std::string> bytes = ReadFile(arguments.input);
  if (!bytes.ok()) return bytes.status();
  const absl::StatusOr<Result> result = DoFile(arguments, *bytes);
  if (!result.ok()) return formats::At(InputName(arguments.input), result.status());
  if (absl::Status status = WriteFile(arguments.output, result->bytes); !status.ok()) return status;
  for (const std::string& note : result->notes) Say(note);
  return absl::OkStatus();
}

void Say(std::string_view message) {
  std::fprintf(stderr, "elbow: %s\n", formats::Printable(message).c_str());
}

}  // namespace elbow::command
