#include "client/formats/redraw/label_board.h"

#include <algorithm>
#include <cmath>

#include "client/formats/lines.h"

namespace elbow::formats {
namespace {

// Text does not fill its box, so this much of an overlap is not seen.
constexpr double kSlack = 1;
constexpr int kPlacesTried = 64;
constexpr double kGapBesideLine = 3;
// Distances that differ by less look the same.
constexpr double kAsNear = 5;

// In troubles.
constexpr double kOnWall = 0.2;
constexpr double kOnBend = 0.05;
constexpr double kSlidingWholeWay = 0.3;
constexpr double kLeavingMiddle = 0.35;
constexpr double kChangingOffset = 0.6;
constexpr double kStraying = 2;

const Polyline& TrackOf(const Editor& editor, const Course& course) {
  return editor.labels_in_middle ? course.line : course.points;
}

// One for an overlap that is plain to see, and a little more as it grows.
double Covered(const Bounds& box, const Bounds& other) {
  const Vec overlap = Overlap(box, other);
  const double depth = std::min(overlap.x, overlap.y);
  if (depth <= kSlack) return 0;
  return std::min(1.0, depth / (4 * kSlack)) +
         overlap.x * overlap.y / (box.size().x * box.size().y);
}

double ShapeTrouble(const Study& study, const Arrow& arrow, const Bounds& box,
                    const Polyline& hull) {
  double trouble = 0;
  Polyline rim = hull;
  rim.push_back(hull.front());
  for (const size_t i : study.index.Near(box)) {
    const Obstacle& obstacle = study.obstacles[i];
    if (!obstacle.solid() || obstacle.crossable) continue;
    if (LengthInside(obstacle.hull, rim, 0) == 0 && !box.Holds(obstacle.bounds.centre())) continue;
    if (obstacle.backdrop || study.Encloses(obstacle, arrow.ends[0].place) ||
        study.Encloses(obstacle, arrow.ends[1].place)) {
      if (!obstacle.bounds.Holds(box.min) || !obstacle.bounds.Holds(box.max)) trouble += kOnWall;
    } else {
      trouble += Covered(box, obstacle.bounds);
    }
  }
  return trouble;
}

}  // namespace

Bounds BoxOf(const Editor& editor, const Label& label, const Course& course) {
  const Polyline& track = TrackOf(editor, course);
  const Spot spot = SpotAt(track, label.place * Length(track));
  const Vec shift = LeftOf(spot.direction) * label.sideways + label.offset + label.alignment;
  return BoxAround(spot.point + shift, label.size);
}

bool IsBeside(const Editor& editor, const Label& label, const Course& course) {
  if (course.line.empty() || editor.labels_in_middle) return false;
  const Bounds box = BoxOf(editor, label, course);
  return LengthInside(HullOf(BoxAround(box.centre(), label.size * 0.7)), course.points, 0) == 0;
}

void LabelBoard::Hang(size_t arrow, const std::vector<Label>& labels) {
  std::vector<size_t>& entries = entries_[arrow];
  for (const size_t i : entries) hung_[i].box = {};
  entries.clear();
  if (lines_[arrow].line.empty()) return;
  for (const Label& label : labels) {
    entries.push_back(hung_.size());
    hung_.push_back({arrow, label, BoxOf(study_.editor, label, lines_[arrow])});
    index_.Add(entries.back(), hung_.back().box);
  }
}

double LabelBoard::Trouble(size_t arrow, size_t number, const Label& label) const {
  const StudiedArrow& own = study_.arrows[arrow];
  const Polyline& line = lines_[arrow].line;
  const Bounds box = BoxOf(study_.editor, label, lines_[arrow]);
  const Polyline hull = HullOf(box);
  if (hull.size() < 3) return 0;
  double trouble = ShapeTrouble(study_, own, box, hull);
  for (const size_t i : index_.Near(box)) {
    if (hung_[i].label.id != label.id) trouble += Covered(box, hung_[i].box);
  }
  // An offset that suited the old line may carry a label away from the new one, or to another.
  const double away = Locate(line, box).distance;
  if (own.known() && away > kAsNear) {
    const Bounds had = BoxOf(study_.editor, own.labels[number], own.course);
    if (away > Locate(own.course.line, had).distance + kAsNear) trouble += kStraying;
  }
  const double reach = away > 0 ? away + kAsNear : 0;
  for (const size_t i : lines_.Near(box.Grown(reach))) {
    if (i == arrow || lines_[i].line.empty()) continue;
    if (LengthInside(hull, lines_[i].line, 0) > 0 || Locate(lines_[i].line, box).distance < reach)
      trouble += 1;
  }
  const double hidden = LengthInside(hull, line, kSlack);
  if (IsBeside(study_.editor, own.labels[number], own.course) ? hidden > 0
                                                              : hidden > Length(line) / 2) {
    trouble += 1;
  }
  if (hidden > std::max(label.size.x, label.size.y)) trouble += kOnBend;
  for (int e = 0; e < 2 && hidden > 0; ++e) {
    const double room = std::max(study_.editor.end_room, own.ends[e].place.head_size());
    const double distance = Distance(box, EndOf(line, e));
    if (distance < room) trouble += 1.5 - distance / room;
  }
  return trouble;
}

double LabelBoard::Trouble(size_t arrow, const std::vector<Label>& labels) const {
  double trouble = 0;
  for (size_t i = 0; i < labels.size(); ++i) trouble += Trouble(arrow, i, labels[i]);
  return trouble;
}

const Label* LabelBoard::Covering(size_t arrow, const std::vector<Label>& labels) const {
  constexpr double kMuch = 1.3;
  for (const Label& label : labels) {
    const Bounds box = BoxOf(study_.editor, label, lines_[arrow]);
    for (const size_t i : index_.Near(box)) {
      if (hung_[i].arrow != arrow && Covered(box, hung_[i].box) >= kMuch) return &hung_[i].label;
    }
  }
  return nullptr;
}

Label LabelBoard::BestPlace(size_t arrow, size_t number) const {
  const Editor& editor = study_.editor;
  const Course& course = lines_[arrow];
  const Polyline& track = TrackOf(editor, course);
  Label best = study_.arrows[arrow].labels[number];
  best.place = editor.labels_in_middle
                   ? Locate(track, MiddleOf(course.points)).along / Length(track)
                   : best.wanted;
  const Label first = best;
  double least = Trouble(arrow, number, best);
  const auto consider = [&](const Label& label, double price) {
    if (price >= least) return;
    const double cost = price + Trouble(arrow, number, label);
    if (cost >= least) return;
    least = cost;
    best = label;
  };
  for (int step = 0; step < (IsAtEnd(first) ? 1 : kPlacesTried); ++step) {
    Label label = first;
    // Short of the very ends, where it would be taken for a multiplicity.
    if (step > 0) label.place = Round(0.06 + 0.88 * step / kPlacesTried, 4);
    const double slid = kSlidingWholeWay * std::abs(label.place - first.wanted);
    consider(label, slid + (editor.labels_in_middle ? kLeavingMiddle : 0));
    if (editor.labels_in_middle) continue;

    const Spot spot = SpotAt(track, label.place * Length(track));
    const Vec left = LeftOf(spot.direction);
    const auto extent = [&](Vec v) {
      return (std::abs(v.x) * label.size.x + std::abs(v.y) * label.size.y) / 2 + kGapBesideLine;
    };
    const double inwards = !IsAtEnd(first) ? 0 : first.wanted < 0.5 ? 1 : -1;
    for (const double side : {1, -1}) {
      const Vec centre =
          left * (side * extent(left)) + spot.direction * (inwards * extent(spot.direction));
      label.offset = Round(centre - left * label.sideways - label.alignment, 0);
      consider(label, slid + kChangingOffset);
    }
  }
  return best;
}

std::vector<Label> LabelBoard::Place(size_t arrow) {
  std::vector<Label> labels;
  Hang(arrow, labels);
  for (size_t i = 0; i < study_.arrows[arrow].labels.size(); ++i) {
    labels.push_back(BestPlace(arrow, i));
    entries_[arrow].push_back(hung_.size());
    hung_.push_back({arrow, labels[i], BoxOf(study_.editor, labels[i], lines_[arrow])});
    index_.Add(hung_.size() - 1, hung_.back().box);
  }
  return labels;
}

}  // namespace elbow::formats
