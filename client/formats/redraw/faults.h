// What anyone would see to be wrong with an arrow.

#ifndef ELBOW_CLIENT_FORMATS_REDRAW_FAULTS_H_
#define ELBOW_CLIENT_FORMATS_REDRAW_FAULTS_H_

#include <cstddef>
#include <string>
#include <vector>

#include "client/formats/redraw/study.h"

namespace elbow::formats {

struct Fault {
  // From the gravest.
  enum Kind { kDetached, kThroughShape, kHidden, kThroughText, kLabelCovered };
  Kind kind;
  // The text, or else the id, of the shape, text, arrow or label concerned.
  std::string name;
};
using Faults = std::vector<Fault>;

// The faults that an arrow would have on `line`, among the other `lines`. Its labels aside.
Faults FaultsOf(const Study& study, const Lines& lines, size_t arrow, const Polyline& line);

// More for more, and for graver ones.
int Weight(const Faults& faults);

bool IsDetached(const Study& study, const ArrowEnd& end, Vec point);

// The first of an arrow's companions that `line` does not pass, or null.
const Companion* Abandoned(const StudiedArrow& arrow, const Polyline& line);

}  // namespace elbow::formats

#endif  // ELBOW_CLIENT_FORMATS_REDRAW_FAULTS_H_
