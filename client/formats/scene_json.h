// Scenes and routes as JSON.

#ifndef ELBOW_CLIENT_FORMATS_SCENE_JSON_H_
#define ELBOW_CLIENT_FORMATS_SCENE_JSON_H_

#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "elbow/v1/router.pb.h"

namespace elbow::formats {

// Reads proto3 JSON, and also what people type and editors save: any Unicode encoding, comments,
// names in any case with or without underscores, enum values without their prefix, numbers as
// strings or as ids, and a lone item in place of a list. Anything else is an error that gives the
// place and, for a misspelling, the likely name.
absl::StatusOr<v1::Scene> ReadSceneJson(std::string_view bytes);

// Proto3 JSON, with one shape, connector or route a line. Coordinates of zero are written out.
std::string WriteSceneJson(const v1::Scene& scene);
std::string WriteRoutesJson(const v1::RouteResponse& response);

}  // namespace elbow::formats

#endif  // ELBOW_CLIENT_FORMATS_SCENE_JSON_H_
