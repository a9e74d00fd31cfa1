// What belongs together in a drawing only by where it lies.

#ifndef ELBOW_CLIENT_FORMATS_REDRAW_TIES_H_
#define ELBOW_CLIENT_FORMATS_REDRAW_TIES_H_

#include "client/formats/redraw/study.h"

namespace elbow::formats {

// Leaves the lifelines and messages of a sequence diagram that is built from lines and bars.
void LeaveSequences(Study& study);

// Names the ends that leave one point of a shape together, and go to different places.
void FindTrunks(Study& study);

// Gives each free caption and badge to the nearest arrow, and each line to the one that it ends on.
void FindCompanions(Study& study);

}  // namespace elbow::formats

#endif  // ELBOW_CLIENT_FORMATS_REDRAW_TIES_H_
