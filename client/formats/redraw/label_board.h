// Hangs labels as the editor will. The router makes room for them, but knows nothing of the offsets
// and alignment that their authors gave them, or of where an editor can put one.

#ifndef ELBOW_CLIENT_FORMATS_REDRAW_LABEL_BOARD_H_
#define ELBOW_CLIENT_FORMATS_REDRAW_LABEL_BOARD_H_

#include <cstddef>
#include <vector>

#include "client/formats/redraw/study.h"

namespace elbow::formats {

Bounds BoxOf(const Editor& editor, const Label& label, const Course& course);

// Such as a multiplicity, which speaks of that end.
inline bool IsAtEnd(const Label& label) { return label.wanted < 0.05 || label.wanted > 0.95; }

// Whether its author put it beside the line, and not on it.
bool IsBeside(const Editor& editor, const Label& label, const Course& course);

class LabelBoard {
 public:
  // Starts with no label hung. Both arguments must outlive it.
  LabelBoard(const Study& study, const Lines& lines) : study_(study), lines_(lines) {}

  // These replace any that the arrow had.
  void Hang(size_t arrow, const std::vector<Label>& labels);

  // About how many things spoil the arrow's labels: shapes, labels and lines that they cover.
  double Trouble(size_t arrow, const std::vector<Label>& labels) const;

  // A label of another arrow that hides much of one of these, or null.
  const Label* Covering(size_t arrow, const std::vector<Label>& labels) const;

  // Hangs the arrow's labels where they have least trouble, and returns them. Each slides along
  // the line, and its offset changes only if that is not enough.
  std::vector<Label> Place(size_t arrow);

 private:
  struct Hung {
    size_t arrow;
    Label label;
    // Empty once it is taken down.
    Bounds box;
  };

  double Trouble(size_t arrow, size_t number, const Label& label) const;
  Label BestPlace(size_t arrow, size_t number) const;

  const Study& study_;
  const Lines& lines_;
  std::vector<Hung> hung_;
  // For each arrow, its entries in `hung_`.
  std::unordered_map<size_t, std::vector<size_t>> entries_;
  BoxIndex index_;
};

}  // namespace elbow::formats

#endif  // ELBOW_CLIENT_FORMATS_REDRAW_LABEL_BOARD_H_
