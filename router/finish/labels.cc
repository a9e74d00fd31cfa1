#include "router/finish/labels.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <tuple>

#include "router/finish/clutter.h"

namespace elbow {
namespace {

// How many places are tried on either side of a label's position.
constexpr int kPlacesEachWay = 128;
// How much of the route is looked along at a time.
constexpr double kLookAhead = 200;
// How far a label beside its route is from the tangent there: the usual gap, and those for where
// room is short or the route curves towards the label.
constexpr std::array<double, 1> kUsualGap = {5.5};
constexpr std::array<double, 4> kOtherGaps = {3.25, 1.25, 7.25, 12};
// A label that may be on or beside its route slides this far, and its own length, to stay on it.
constexpr double kSlideToStayOn = 40;

// Finds points by their distance along a route.
class Ruler {
 public:
  struct Mark {
    Point at;
    // The route's direction there, at unit length.
    Point way;
  };

  explicit Ruler(const Path& path) : path_(path), distances_({0}) {
    for (int i = 0; i < SegmentCount(path); ++i) {
      distances_.push_back(distances_.back() + Distance(path[i], path[i + 1]));
    }
  }

  double length() const { return distances_.back(); }

  Mark At(double distance) const {
    if (length() == 0) return {path_.back(), {1, 0}};
    const bool at_end = distance >= length();
    const auto next = (at_end ? std::ranges::lower_bound(distances_, length())
                              : std::ranges::upper_bound(distances_, distance)) -
                      distances_.begin();
    const Point run = path_[next] - path_[next - 1];
    const double from = distances_[next - 1];
    const double share = (distance - from) / (distances_[next] - from);
    return {at_end ? path_.back() : path_[next - 1] + run * share, Unit(run)};
  }

  Box BoundsOf(Interval part) const {
    Box box = Box::Between(At(part.lo).at, At(part.hi).at);
    for (auto i = std::ranges::upper_bound(distances_, part.lo) - distances_.begin();
         i < std::ssize(distances_) && distances_[i] < part.hi; ++i) {
      box = box.Hull(Box::Around(path_[i]));
    }
    return box;
  }

 private:
  const Path& path_;
  absl::InlinedVector<double, 6> distances_;
};

// Walks away from a label's position in both directions, until no better place can come.
class Placer {
 public:
  Placer(const ResolvedConnector& connector, const Path& path, const Ruler& ruler,
         const std::vector<Point>& placed, Surroundings& surroundings)
      : connector_(connector),
        path_(path),
        ruler_(ruler),
        placed_(placed),
        surroundings_(surroundings),
        label_(connector.given.labels[placed.size()]),
        size_{std::abs(label_.width), std::abs(label_.height)},
        wanted_(label_.position * ruler.length()) {}

  Point Place() {
    Walk(label_.side == LabelSide::kOn || label_.side == LabelSide::kAny, kUsualGap);
    if (least_.hides() && label_.side != LabelSide::kOn) Walk(false, kOtherGaps);
    return best_;
  }

 private:
  // What lies by one part of the route.
  struct View {
    Neighbourhood near;
    Interval part;
  };

  void Walk(bool on, std::span<const double> gaps) {
    // Towards the source, and towards the target.
    thread_local std::array<View, 2> views;
    Look({wanted_, wanted_}, views[0]);
    views[1].part = {};
    TryAt(wanted_, on, gaps, views[0].near);
    // Fine steps near the position, and longer ones towards the far end of the route.
    const double farthest = std::max(wanted_, ruler_.length() - wanted_);
    const double growth =
        std::max(farthest - kPlacesEachWay, 0.0) / (kPlacesEachWay * kPlacesEachWay);
    for (int i = 1; i <= kPlacesEachWay; ++i) {
      const double offset = i + growth * i * i;
      if (offset > farthest || (least_ == Clutter{} && offset >= remoteness_)) return;
      for (const Role role : kRoles) {
        const double sign = role == kSource ? -1 : 1;
        const double distance = wanted_ + sign * offset;
        if (distance < 0 || distance > ruler_.length()) continue;
        View& view = views[role];
        if (!view.part.Holds(distance)) {
          Look(Interval::Between(distance, std::max(distance + sign * kLookAhead, 0.0)), view);
        }
        TryAt(distance, on, gaps, view.near);
        if (!surroundings_.Spend(1 + static_cast<int64_t>(view.near.size() / 64))) return;
      }
    }
  }

  void Look(Interval part, View& view) {
    Point reach = size_ * 0.5;
    if (label_.side != LabelSide::kOn) {
      // The most that Beside moves a centre.
      const double most = kOtherGaps.back();
      reach =
          reach + Point{size_.x + Norm(size_), size_.y + Norm(size_)} * 0.25 + Point{most, most};
    }
    const Box along = ruler_.BoundsOf(part);
    view.part = part;
    view.near.Look({{along[0].Grown(reach.x), along[1].Grown(reach.y)}}, connector_, path_, placed_,
                   surroundings_);
  }

  // The centre of the label, `gap` from the line through `at` whose unit normal is `aside`.
  Point Beside(Point at, Point aside, double gap) const {
    return at + aside * (gap + (std::abs(aside.x) * size_.x + std::abs(aside.y) * size_.y) / 2);
  }

  void TryAt(double distance, bool on, std::span<const double> gaps, const Neighbourhood& near) {
    const auto [at, way] = ruler_.At(distance);
    double remoteness = std::abs(distance - wanted_);
    if (on) Try(at, false, remoteness, near);
    if (label_.side == LabelSide::kOn) return;
    if (label_.side == LabelSide::kAny) remoteness += kSlideToStayOn + std::max(size_.x, size_.y);
    const bool either = label_.side != LabelSide::kLeft && label_.side != LabelSide::kRight;
    // Of two sides that are as clear, the upper one, or the right of an upright route.
    const bool left_first = std::abs(way.x) > kInLine ? way.x > 0 : way.y > 0;
    const bool left = either ? left_first : label_.side == LabelSide::kLeft;
    const Point aside = RightOf(way) * (left ? -1 : 1);
    for (const double gap : gaps) {
      Try(Beside(at, aside, gap), true, remoteness, near);
      if (either) Try(Beside(at, aside * -1, gap), true, remoteness, near);
    }
  }

  void Try(Point centre, bool beside, double remoteness, const Neighbourhood& near) {
    if (least_ == Clutter{} && remoteness >= remoteness_) return;
    const Clutter clutter = near.ClutterAt(BoxOf(label_, centre), beside);
    if (remoteness_ < kInfinity && std::tie(clutter, remoteness) >= std::tie(least_, remoteness_)) {
      return;
    }
    best_ = centre;
    least_ = clutter;
    remoteness_ = remoteness;
  }

  const ResolvedConnector& connector_;
  const Path& path_;
  const Ruler& ruler_;
  const std::vector<Point>& placed_;
  Surroundings& surroundings_;
  const Label& label_;
  const Point size_;
  const double wanted_;
  // The best place so far, what is wrong with it, and how far it is from what was asked for.
  Point best_;
  Clutter least_;
  double remoteness_ = kInfinity;
};

}  // namespace

std::vector<Point> PlaceLabels(const ResolvedConnector& connector, const Path& path,
                               Surroundings& surroundings) {
  const Ruler ruler(path);
  std::vector<Point> centres;
  while (centres.size() < connector.given.labels.size()) {
    centres.push_back(Placer(connector, path, ruler, centres, surroundings).Place());
  }
  return centres;
}

}  // namespace elbow
