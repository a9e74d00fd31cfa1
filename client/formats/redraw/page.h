// The scene that stands for a drawing.

#ifndef ELBOW_CLIENT_FORMATS_REDRAW_PAGE_H_
#define ELBOW_CLIENT_FORMATS_REDRAW_PAGE_H_

#include <vector>

#include "client/formats/redraw/study.h"
#include "client/formats/svg.h"

namespace elbow::formats {

// What the router is asked to do with an arrow.
struct Task {
  enum Kind {
    // It is not in the scene.
    kOmit,
    // Others make way for it.
    kStay,
    kDrawAfresh,
    // With its current route.
    kMend,
  };
  Kind kind = kOmit;
  v1::Style style = v1::STYLE_ORTHOGONAL;
  bool visits_companions = true;
  // Its ends keep their sides, but not their pins or trunks.
  bool frees_ends = false;
  // While it is mended, the ends of its trunks are pinned where they are.
  bool holds_trunks = false;
  // So are all of its ends.
  bool holds_ends = false;
  // While it stays, others go round its labels.
  bool guards_labels = false;
};

struct Page {
  v1::Scene scene;
  Captions captions;
};

// There is a task for each arrow. Those that stay have their `lines`.
Page MakePage(const Study& study, const Lines& lines, const std::vector<Task>& tasks);

}  // namespace elbow::formats

#endif  // ELBOW_CLIENT_FORMATS_REDRAW_PAGE_H_
