// What `elbow` says of its work, on standard error.

#ifndef ELBOW_CLIENT_COMMAND_NOTES_H_
#define ELBOW_CLIENT_COMMAND_NOTES_H_

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "client/formats/redraw/redraw.h"

namespace elbow::command {

using Notes = std::vector<std::string>;

// "1 page", "2 pages".
std::string Count(size_t count, std::string_view noun);

// Those that are blocked or invalid.
void NoteFailedRoutes(const v1::RouteResponse& routes, Notes& notes);

// One by one if they are few, and otherwise by reason.
void NoteLeft(const formats::Report& report, Notes& notes);

// `title` names the page, and may be empty.
void NoteRerouted(const std::string& title, const formats::Report& report, Notes& notes);

// These return how many connectors were mended, or with `check`, would be.
size_t NoteMended(const std::string& title, const formats::Report& report, bool check,
                  Notes& notes);
size_t NoteMendedScene(const v1::Scene& scene, const v1::RouteResponse& routes,
                       const formats::Ids& picked, bool check, Notes& notes);

}  // namespace elbow::command

#endif  // ELBOW_CLIENT_COMMAND_NOTES_H_
