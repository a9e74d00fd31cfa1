// Between the API's messages and the router's values.

#ifndef ELBOW_WIRE_CONVERT_H_
#define ELBOW_WIRE_CONVERT_H_

#include "absl/status/statusor.h"
#include "elbow/scene.h"
#include "elbow/v1/router.pb.h"

namespace elbow {

// A validated edit in canonical form, with its defaults filled in, so that messages which mean the
// same give one hash. Fails as Validate does.
absl::StatusOr<Edit> ToEdit(const v1::Scene& scene);
absl::StatusOr<Edit> ToEdit(const v1::Edit& edit);

// Fills an empty message.
void ToProto(const Route& route, v1::Route* message);

}  // namespace elbow

#endif  // ELBOW_WIRE_CONVERT_H_
