#include "client/formats/redraw/ties.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "client/formats/lines.h"

namespace elbow::formats {
namespace {

constexpr double kMinLifeline = 100;
constexpr double kMaxBarWidth = 30;
constexpr double kCaptionReach = 30;
constexpr double kAsNear = 8;
constexpr double kMaxBadgeSize = 36;
// A route turns no nearer to its ends than this, so a via is no use there.
constexpr double kViaRoom = 24;
// A via that is within the margin of its text is moved out to the clearance.
constexpr double kTextMargin = 4;
constexpr double kViaClearance = 6;

// Upright, as a hand draws it.
bool IsLifeline(const Polyline& line) {
  const Vec size = BoundsOf(line).size();
  return !line.empty() && size.y >= kMinLifeline && size.x <= 0.05 * size.y;
}

bool IsBar(const Obstacle& obstacle) {
  const Vec size = obstacle.bounds.size();
  return obstacle.kind == Figure::kShape && size.x <= kMaxBarWidth && size.y >= 3 * size.x;
}

// Lifelines, and the bars that are drawn on them or in their place.
class Timelines {
 public:
  explicit Timelines(const Study& study) {
    for (const Obstacle& obstacle : study.obstacles) {
      if (IsBar(obstacle)) Add(obstacle.bounds);
    }
    for (const Stroke& stroke : study.strokes) {
      if (IsLifeline(stroke.line)) Add(BoundsOf(stroke.line));
    }
    for (const StudiedArrow& arrow : study.arrows) {
      if (IsLifeline(arrow.course.line)) Add(BoundsOf(arrow.course.line));
    }
  }

  std::vector<size_t> At(const Polyline& line, int end) const {
    const Vec point = EndOf(line, end);
    return index_.Near(Bounds{point, point}.Grown(kTouch));
  }

  // Those that the line leaves sideways, from somewhere along their length.
  std::vector<size_t> LeftBy(const Polyline& line, int end) const {
    std::vector<size_t> found = At(line, end);
    const Vec lead = Lead(line, end);
    std::erase_if(found, [&](size_t i) {
      const double y = EndOf(line, end).y;
      return std::abs(lead.y) > std::abs(lead.x) || y < boxes_[i].min.y - 1 ||
             y > boxes_[i].max.y + 1;
    });
    return found;
  }

 private:
  void Add(const Bounds& box) {
    index_.Add(boxes_.size(), box);
    boxes_.push_back(box);
  }

  std::vector<Bounds> boxes_;
  BoxIndex index_;
};

bool ShareTrunk(const StudiedArrow& a, int a_end, const StudiedArrow& b, int b_end) {
  const auto headed = [](const ArrowEnd& end) { return end.place.head_size() > 0; };
  const v1::Endpoint& far = a.ends[1 - a_end].place;
  // Slopes and curves fan out from their port at once.
  const bool fan = a.kind != v1::STYLE_ORTHOGONAL || b.kind != v1::STYLE_ORTHOGONAL;
  return Length(EndOf(a.course.points, a_end) - EndOf(b.course.points, b_end)) <= 2 &&
         (fan || Dot(Lead(a.course.points, a_end), Lead(b.course.points, b_end)) > 0.999) &&
         headed(a.ends[a_end]) == headed(b.ends[b_end]) &&
         (far.has_point() || far.shape() != b.ends[1 - b_end].place.shape());
}

// Whether it lies on a shape that the line is not on at `point`, or only runs through, and so is
// that shape's.
bool IsWalledOff(const Study& study, const Obstacle& thing, const Polyline& line, Vec point) {
  const Vec centre = thing.bounds.centre();
  return std::ranges::any_of(study.index.Near({centre, centre}), [&](size_t i) {
    const Obstacle& shape = study.obstacles[i];
    if (&shape == &thing || shape.kind != Figure::kShape || !shape.solid() || shape.crossable ||
        Depth(shape.hull, centre) <= 0) {
      return false;
    }
    return Depth(shape.hull, point) < 1 ||
           (!shape.backdrop && Depth(shape.hull, line.front()) < 0 &&
            Depth(shape.hull, line.back()) < 0);
  });
}

bool IsBadge(const Obstacle& obstacle) {
  const Vec size = obstacle.bounds.size();
  return obstacle.kind == Figure::kShape && !obstacle.connected && obstacle.solid() &&
         std::max(size.x, size.y) <= kMaxBadgeSize;
}

struct Host {
  StudiedArrow* arrow = nullptr;
  LinePlace place;
};

Host NearestArrow(Study& study, const Lines& lines, const Bounds& box, double reach,
                  const StudiedArrow* except) {
  Host host = {.place = {.distance = reach}};
  for (const size_t i : lines.Near(box.Grown(reach))) {
    const LinePlace place = Locate(lines[i].line, box);
    if (&study.arrows[i] != except && place.distance < host.place.distance) {
      host = {&study.arrows[i], place};
    }
  }
  return host;
}

void TieCaptionTo(const Study& study, const Host& host, Obstacle& caption) {
  const Bounds& box = caption.bounds;
  const Polyline& line = host.arrow->course.line;
  const double length = Length(line);
  const double level = Locate(line, box.centre()).along;
  // What lies beyond an end is pointed at, and no caption.
  if (level <= 0 || level >= length) return;
  if (IsWalledOff(study, caption, line, SpotAt(line, host.place.along).point)) return;

  const bool centred = LengthInside(HullOf(BoxAround(box.centre(), box.size() * 0.5)), line, 0) > 0;
  if (centred && (caption.opaque || IsBadge(caption))) caption.shape.set_passable(true);
  if (caption.kind == Figure::kShape && caption.solid() && caption.text.empty()) return;

  const double room = std::min(kViaRoom, length / 2);
  const double along = std::clamp(host.place.along, room, length - room);
  Vec via = SpotAt(line, along).point;
  if (caption.solid() && Distance(box, via) < kTextMargin) {
    const Vec lead = SpotAt(line, along).direction;
    const int across = std::abs(lead.x) > std::abs(lead.y) ? 1 : 0;
    const Bounds clear = box.Grown(kViaClearance);
    via[across] = via[across] < box.centre()[across] ? clear.min[across] : clear.max[across];
  }
  const double reach = caption.solid() ? host.place.distance + kTouch : 1;
  host.arrow->companions.push_back({caption.shape.id(), box, reach, via, along});
}

// One that is about as near to several arrows may be meant for any, and so holds them all.
void TieCaption(Study& study, const Lines& lines, Obstacle& caption) {
  const Host nearest = NearestArrow(study, lines, caption.bounds, kCaptionReach, nullptr);
  if (nearest.arrow == nullptr) return;
  TieCaptionTo(study, nearest, caption);
  const double reach = nearest.place.distance + kAsNear;
  for (const size_t i : lines.Near(caption.bounds.Grown(reach))) {
    const Host host = {&study.arrows[i], Locate(lines[i].line, caption.bounds)};
    if (host.arrow != nearest.arrow && host.place.distance < reach && caption.solid()) {
      TieCaptionTo(study, host, caption);
    }
  }
}

void TieLineEnd(Study& study, const Lines& lines, const std::string& id, Vec point,
                const StudiedArrow* arrow) {
  const Host host = NearestArrow(study, lines, {point, point}, kTouch, arrow);
  if (host.arrow == nullptr) return;
  for (const size_t i : study.index.Near(Bounds{point, point}.Grown(kTouch))) {
    const Obstacle& shape = study.obstacles[i];
    if (shape.kind == Figure::kShape &&
        std::abs(Depth(shape.hull, point)) <= host.place.distance + 1) {
      return;
    }
  }
  const Vec via = SpotAt(host.arrow->course.line, host.place.along).point;
  host.arrow->companions.push_back(
      {id, {point, point}, host.place.distance + 2, via, host.place.along});
}

}  // namespace

void LeaveSequences(Study& study) {
  const Timelines timelines(study);
  // One message alone has no order to lose.
  std::map<size_t, std::set<const Arrow*>> messages;
  for (const StudiedArrow& arrow : study.arrows) {
    if (!arrow.known()) continue;
    const std::vector<size_t> from = timelines.LeftBy(arrow.course.line, 0);
    const std::vector<size_t> to = timelines.LeftBy(arrow.course.line, 1);
    if (from.empty() || to.empty()) continue;
    for (const size_t i : from) messages[i].insert(&arrow);
    for (const size_t i : to) messages[i].insert(&arrow);
  }
  std::set<const Arrow*> ordered;
  for (const auto& [timeline, arrows] : messages) {
    if (arrows.size() > 1) ordered.insert(arrows.begin(), arrows.end());
  }
  const auto in_sequence = [&](size_t timeline) {
    const auto found = messages.find(timeline);
    return found != messages.end() &&
           std::ranges::any_of(found->second, [&](const Arrow* a) { return ordered.contains(a); });
  };
  for (StudiedArrow& arrow : study.arrows) {
    for (int e = 0; e < 2 && arrow.known(); ++e) {
      if (arrow.left.value_or(Reason::kDecoration) == Reason::kDecoration &&
          std::ranges::any_of(timelines.At(arrow.course.line, e), in_sequence)) {
        arrow.left = Reason::kSequence;
      }
    }
  }
}

void FindTrunks(Study& study) {
  // An end's number is twice its arrow's, plus one for the target.
  BoxIndex ends;
  for (size_t i = 0; i < 2 * study.arrows.size(); ++i) {
    StudiedArrow& arrow = study.arrows[i / 2];
    const int e = i % 2;
    if (!arrow.known() || !arrow.ends[e].place.has_shape()) continue;
    const Vec point = EndOf(arrow.course.points, e);
    for (const size_t j : ends.Near({point, point})) {
      StudiedArrow& first = study.arrows[j / 2];
      if (&first == &arrow || first.ends[j % 2].place.shape() != arrow.ends[e].place.shape() ||
          !ShareTrunk(arrow, e, first, j % 2)) {
        continue;
      }
      arrow.trunks[e] = first.trunks[j % 2] = "trunk" + std::to_string(j);
      break;
    }
    if (arrow.trunks[e].empty()) ends.Add(i, Bounds{point, point}.Grown(2));
  }
}

void FindCompanions(Study& study) {
  const Lines lines(study.arrows);
  for (Obstacle& obstacle : study.obstacles) {
    if (obstacle.kind == Figure::kText || IsBadge(obstacle)) TieCaption(study, lines, obstacle);
  }
  for (int e = 0; e < 2; ++e) {
    for (const Stroke& stroke : study.strokes) {
      TieLineEnd(study, lines, stroke.id, EndOf(stroke.line, e), nullptr);
    }
    for (const StudiedArrow& arrow : study.arrows) {
      if (arrow.known() && arrow.ends[e].place.has_point()) {
        TieLineEnd(study, lines, arrow.id, EndOf(arrow.course.line, e), &arrow);
      }
    }
  }
  for (StudiedArrow& arrow : study.arrows) {
    std::ranges::stable_sort(arrow.companions, {}, &Companion::along);
  }
}

}  // namespace elbow::formats
