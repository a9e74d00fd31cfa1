#ifndef ELBOW_TESTS_FUZZ_SERVER_SCENE_DUMP_H_
#define ELBOW_TESTS_FUZZ_SERVER_SCENE_DUMP_H_

#include <string>

#include "tests/server/scene_model.h"

namespace elbow {

// One line that `elbow route` reads.
std::string SceneJson(const SceneModel& scene);

}  // namespace elbow

#endif  // ELBOW_TESTS_FUZZ_SERVER_SCENE_DUMP_H_
