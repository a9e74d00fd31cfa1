// The scenes that the simulated canvases hold.

#ifndef ELBOW_CLIENT_LOAD_SCENES_H_
#define ELBOW_CLIENT_LOAD_SCENES_H_

#include <cstdint>
#include <functional>
#include <string>

#include "absl/status/statusor.h"
#include "elbow/v1/router.pb.h"

namespace elbow::load {

// Gives the same scene for the same seed. A file's scene ignores the seed.
using SceneSource = std::function<v1::Scene(uint64_t seed)>;

// `spec` is KIND:SHAPES, as in canvas:100, or the path of a scene JSON file.
absl::StatusOr<SceneSource> OpenSceneSource(const std::string& spec);

}  // namespace elbow::load

#endif  // ELBOW_CLIENT_LOAD_SCENES_H_
