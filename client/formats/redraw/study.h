// A sketch, with what its author meant by it but the file does not say.

#ifndef ELBOW_CLIENT_FORMATS_REDRAW_STUDY_H_
#define ELBOW_CLIENT_FORMATS_REDRAW_STUDY_H_

#include <cstddef>
#include <string>
#include <unordered_map>
#include <vector>

#include "absl/status/statusor.h"
#include "client/formats/redraw/box_index.h"
#include "client/formats/sketch.h"

namespace elbow::formats {

// How far from an outline or a line a loose end may be and still touch it.
inline constexpr double kTouch = 12;

struct Obstacle : Figure {
  Polyline hull;
  Bounds bounds;
  // An arrow ends on it.
  bool connected = false;
  // It is drawn round some part of the diagram, and so arrows may well cross it.
  bool backdrop = false;

  // Whether it takes up room that arrows should keep out of.
  bool solid() const { return !shape.passable() && hull.size() >= 3; }
};

// A free caption or a badge beside an arrow, or the end of a line on it.
struct Companion {
  std::string id;
  Bounds bounds;
  // The arrow is with it while it passes within this.
  double reach = 0;
  // Where a new route should pass, and how far along the present line that is.
  Vec via;
  double along = 0;
};

struct StudiedArrow : Arrow {
  // From the source to the target.
  std::vector<Companion> companions;
  // For an end that shares a trunk, a name that the others there have too.
  std::string trunks[2];

  bool known() const { return !course.line.empty(); }
};

// The lines of the arrows, as they are or as they would be.
class Lines {
 public:
  explicit Lines(const std::vector<StudiedArrow>& arrows);

  const Course& operator[](size_t arrow) const { return courses_[arrow]; }
  void Set(size_t arrow, Course course);
  // May name some that are not near.
  std::vector<size_t> Near(const Bounds& box) const { return index_.Near(box); }

 private:
  std::vector<Course> courses_;
  BoxIndex index_;
};

struct Study {
  Editor editor;
  std::vector<Obstacle> obstacles;
  std::vector<StudiedArrow> arrows;
  std::vector<Stroke> strokes;
  // Of the obstacles.
  BoxIndex index;
  std::unordered_map<std::string, size_t> numbers;

  // Null for a loose end.
  const Obstacle* ShapeAt(const v1::Endpoint& end) const;
  // A pin, a loose end, or else the centre of the shape.
  Vec PositionOf(const v1::Endpoint& end) const;
  // Whether an end lies within this other shape, which the arrow must then enter.
  bool Encloses(const Obstacle& obstacle, const v1::Endpoint& end) const;
};

absl::StatusOr<Study> MakeStudy(Sketch sketch);

}  // namespace elbow::formats

#endif  // ELBOW_CLIENT_FORMATS_REDRAW_STUDY_H_
