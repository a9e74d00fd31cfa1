// Between the API's messages and the router's values.

#ifndef ELBOW_SERVER_CONVERT_H_
#define ELBOW_SERVER_CONVERT_H_

#include "absl/status/statusor.h"
#include "elbow/scene.h"
#include "elbow/v1/router.pb.h"

namespace elbow {

// A validated edit in canonical form, so that messages which mean the same give equal values, and
// so one hash and one drawing: defaults are filled in, -0 is 0, sizes are not negative, rotations
// lie in (-180, 180], and headings are sorted without repeats. Fails as Validate does.
absl::StatusOr<Edit> ToEdit(const v1::Scene& scene);
absl::StatusOr<Edit> ToEdit(const v1::Edit& edit);

// Fills an empty message.
void ToProto(const Route& route, v1::Route* message);

}  // namespace elbow

#endif  // ELBOW_SERVER_CONVERT_H_
