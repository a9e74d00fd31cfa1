// Routes the connectors of a scene, and reroutes what an edit touches.
//
//   absl::StatusOr<Update> first = Drawing().Apply({.put_shapes = ..., .put_connectors = ...});
//   absl::StatusOr<Update> next = first->drawing.Apply({.put_shapes = {moved}});
//
// Routes are a pure function of the scene: the order of its elements, the edits that led to it and
// the number of threads change nothing.

#ifndef ELBOW_ROUTER_H_
#define ELBOW_ROUTER_H_

#include <cstddef>
#include <functional>
#include <memory>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "elbow/scene.h"

namespace elbow {

// Lends threads to one call.
class Executor {
 public:
  virtual ~Executor() = default;
  // The most threads that ParallelFor uses, the caller's included.
  virtual int concurrency() const = 0;
  // Calls task(0) to task(count - 1), on any threads, and returns when all have returned.
  virtual void ParallelFor(size_t count, absl::FunctionRef<void(size_t)> task) = 0;
};

// How a call runs. None of it changes a route.
struct RunOptions {
  // Null keeps the work on the calling thread.
  Executor* executor = nullptr;
  // Polled often, from any of the call's threads. Once it returns true, the call ends as CANCELLED.
  std::function<bool()> cancelled;
  // Receives batches of provisional routes, on the calling thread. An edit previews only the
  // connectors whose final routes it returns.
  std::function<void(std::vector<Route>)> preview;
};

struct Update;

// A scene with its routes. Immutable, cheap to copy and safe to share between threads.
class Drawing {
 public:
  // The empty scene.
  Drawing();

  // The drawing after an edit, which shares its unchanged parts with this one. Fails with
  // INVALID_ARGUMENT as Validate does, with RESOURCE_EXHAUSTED where the scene would take
  // unreasonable work, or with CANCELLED.
  absl::StatusOr<Update> Apply(const Edit& edit, const RunOptions& run = {}) const;

  // Every route, in no particular order. The pointers live as long as this drawing.
  std::vector<const Route*> routes() const;
  size_t shape_count() const;
  size_t connector_count() const;

  // The heap bytes now held by all live drawings that descend from the same first edit as this one.
  // Shared parts count once.
  size_t family_bytes() const;

 private:
  struct State;
  explicit Drawing(std::shared_ptr<const State> state);

  std::shared_ptr<const State> state_;
};

// What one call did, for metrics and tests.
struct Effort {
  // How often a stage decided on a connector's route, or decided again.
  size_t decisions = 0;
  // The changed routes that ran out of their work budget, and say so in `problem`.
  size_t routes_out_of_budget = 0;
};

struct Update {
  Drawing drawing;
  // The routes that are new or differ from the base's. They live as long as `drawing`.
  std::vector<const Route*> changed;
  Effort effort;
};

// INVALID_ARGUMENT, naming the element and the field, for an empty or repeated id, a number that is
// not finite or is out of its range, or an unknown enumerator.
absl::Status Validate(const Edit& edit);

}  // namespace elbow

#endif  // ELBOW_ROUTER_H_
