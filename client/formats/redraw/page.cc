#include "client/formats/redraw/page.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "client/formats/lines.h"
#include "client/formats/redraw/blemishes.h"
#include "client/formats/redraw/faults.h"
#include "client/formats/redraw/label_board.h"

namespace elbow::formats {
namespace {

constexpr double kTextMargin = 4;
// The server's default limits. Labels beyond them are still placed, and companions still checked.
constexpr int kMaxLabels = 16;
constexpr int kMaxVias = 256;
// A pin needs this much room before its route can turn.
constexpr double kRoomAtPin = 10;

bool IsMoving(const Task& task) {
  return task.kind == Task::kDrawAfresh || task.kind == Task::kMend;
}

bool IsFloating(const v1::Endpoint& end) { return end.has_shape() && !end.has_anchor(); }

void AddPoints(const Polyline& line, google::protobuf::RepeatedPtrField<v1::Point>* points) {
  for (const Vec point : Simplified(line)) SetPoint(Round(point, kCoordinatePlaces), points->Add());
}

// The way out through the side of a shape that is nearest to a point.
v1::Heading NearestSide(const v1::Shape& shape, Vec point) {
  const Vec offset = AnchorAt(shape, point) - Vec{0.5, 0.5};
  const auto depth = [&](int axis) { return (0.5 - std::abs(offset[axis])) * SizeOf(shape)[axis]; };
  const int axis = depth(0) < depth(1) ? 0 : 1;
  Vec way;
  way[axis] = offset[axis] < 0 ? -1 : 1;
  return NearestHeading(Rotate(way, shape.rotation()));
}

v1::Heading PresentSide(const Study& study, const StudiedArrow& arrow, int e) {
  const Vec lead = Lead(arrow.course.points, e);
  const Obstacle* shape = study.ShapeAt(arrow.ends[e].place);
  if (shape == nullptr || std::abs(lead.x * lead.y) < 0.02) return NearestHeading(lead);
  return NearestSide(shape->shape, EndOf(arrow.course.points, e));
}

std::pair<std::string, std::string> ShapesOf(const Arrow& arrow) {
  return std::minmax(arrow.ends[0].place.shape(), arrow.ends[1].place.shape());
}

class PageMaker {
 public:
  PageMaker(const Study& study, const Lines& lines, const std::vector<Task>& tasks)
      : study_(study), lines_(lines), tasks_(tasks) {}

  Page Make() && {
    for (const StudiedArrow& arrow : study_.arrows) ++pairs_[ShapesOf(arrow)];
    for (size_t i = 0; i < tasks_.size(); ++i) NoteTrunks(study_.arrows[i], tasks_[i]);
    for (size_t i = 0; i < tasks_.size(); ++i) {
      if (tasks_[i].kind != Task::kOmit) AddConnector(i);
    }
    for (const Obstacle& obstacle : study_.obstacles) {
      if (obstacle.kind == Figure::kShape) AddShape(obstacle);
    }
    for (const Obstacle& obstacle : study_.obstacles) {
      if (obstacle.kind == Figure::kShape || !obstacle.solid()) continue;
      AddText(obstacle.shape, obstacle.text, obstacle.owner);
    }
    for (size_t i = 0; i < tasks_.size(); ++i) {
      if (tasks_[i].kind == Task::kStay && tasks_[i].guards_labels)
        AddStayingLabels(study_.arrows[i]);
    }
    if (std::ranges::any_of(tasks_, &Task::holds_ends)) AddStayingHeads();
    if (study_.editor.options.ByteSizeLong() > 0)
      *page_.scene.mutable_options() = study_.editor.options;
    return std::move(page_);
  }

 private:
  struct Trunk {
    // Some arrow of it leads the way that its side faces.
    bool faces = false;
    // One of its arrows is to be mended.
    bool mended = false;
    // An end that the author pinned.
    const v1::Endpoint* pin = nullptr;
  };
  // An end that cannot move, and the way that its route has to leave.
  struct Exit {
    Vec point;
    Vec way;
    std::string shape;
  };

  // Whether the far end lies before the side that this end is on, as it may not once shapes move.
  bool Faces(const StudiedArrow& arrow, int e) const {
    const Vec onward = EndOf(arrow.course.points, 1 - e) - EndOf(arrow.course.points, e);
    return Dot(onward, StepOf(PresentSide(study_, arrow, e))) > 0 &&
           !IsDetached(study_, arrow.ends[e], EndOf(arrow.course.points, e));
  }

  void NoteTrunks(const StudiedArrow& arrow, const Task& task) {
    for (int e = 0; e < 2; ++e) {
      if (arrow.trunks[e].empty()) continue;
      Trunk& trunk = trunks_[arrow.trunks[e]];
      trunk.faces |= Faces(arrow, e);
      trunk.mended |= task.kind == Task::kMend && task.holds_trunks;
      if (arrow.ends[e].place.has_anchor()) trunk.pin = &arrow.ends[e].place;
    }
  }

  v1::Endpoint MakeEnd(const StudiedArrow& arrow, int e, const Task& task) const {
    v1::Endpoint end = arrow.ends[e].place;
    if (!arrow.known()) return end;
    const Vec point = EndOf(arrow.course.points, e);
    if (IsDetached(study_, arrow.ends[e], point)) return end;
    const bool in_trunk = !arrow.trunks[e].empty() && !task.frees_ends;
    if (task.frees_ends && !arrow.ends[e].inside && arrow.ends[e].bound) end.clear_anchor();
    if (end.has_anchor()) return end;

    if (task.kind != Task::kDrawAfresh) {
      const Obstacle* shape = study_.ShapeAt(end);
      if (shape == nullptr) return end;
      if (task.holds_ends || (in_trunk && trunks_.at(arrow.trunks[e]).mended)) {
        SetPoint(Round(AnchorAt(shape->shape, point), kAnchorPlaces), end.mutable_anchor());
        end.clear_headings();
      } else {
        end.set_gap(std::max(end.gap(), std::floor(-Depth(shape->hull, point))));
      }
      return end;
    }

    // An arrow points the way that it did, a multiplicity stays clear, and a tree stays a tree.
    bool keeps_side = end.has_point() || task.frees_ends ||
                      (!arrow.trunks[1 - e].empty() && Faces(arrow, e)) ||
                      std::ranges::any_of(arrow.labels, [&](const Label& label) {
                        return IsAtEnd(label) && std::lround(label.wanted) == e;
                      });
    if (in_trunk) {
      const Trunk& trunk = trunks_.at(arrow.trunks[e]);
      if (trunk.pin != nullptr) {
        *end.mutable_anchor() = trunk.pin->anchor();
        end.clear_headings();
        return end;
      }
      end.set_bundle(arrow.trunks[e]);
      keeps_side = trunk.faces;
    }
    const v1::Heading side = PresentSide(study_, arrow, e);
    if (keeps_side && (end.headings().empty() || std::ranges::count(end.headings(), side) > 0)) {
      end.clear_headings();
      end.add_headings(side);
    }
    return end;
  }

  void NoteExit(const StudiedArrow& arrow, int e, const v1::Endpoint& end, const Task& task) {
    Exit exit = {.shape = end.shape()};
    if (end.has_anchor()) {
      exit.point = study_.PositionOf(end);
      exit.way = StepOf(NearestSide(study_.ShapeAt(end)->shape, exit.point));
    } else if (arrow.known() && (task.kind == Task::kMend || end.headings_size() == 1)) {
      exit.point = EndOf(arrow.course.points, e);
      exit.way = StepOf(PresentSide(study_, arrow, e));
    } else {
      return;
    }
    exit_index_.Add(exits_.size(), {exit.point, exit.point});
    exits_.push_back(std::move(exit));
  }

  bool IsOpenGround(const Arrow& arrow, Vec point) const {
    return std::ranges::none_of(study_.index.Near(Bounds{point, point}.Grown(kTextMargin)),
                                [&](size_t i) {
                                  const Obstacle& obstacle = study_.obstacles[i];
                                  return obstacle.solid() && !obstacle.backdrop &&
                                         Depth(obstacle.hull, point) > -kTextMargin &&
                                         !study_.Encloses(obstacle, arrow.ends[0].place) &&
                                         !study_.Encloses(obstacle, arrow.ends[1].place);
                                });
  }

  void AddConnector(size_t index) {
    const StudiedArrow& arrow = study_.arrows[index];
    const Task& task = tasks_[index];
    v1::Connector& connector = *page_.scene.add_connectors();
    connector.set_id(arrow.id);
    *connector.mutable_source() = MakeEnd(arrow, 0, task);
    *connector.mutable_target() = MakeEnd(arrow, 1, task);
    AddLabels(arrow, connector);
    if (task.kind == Task::kStay)
      return AddPoints(lines_[index].line, connector.mutable_fixed_route());

    NoteExit(arrow, 0, connector.source(), task);
    NoteExit(arrow, 1, connector.target(), task);
    if (task.style != v1::STYLE_ORTHOGONAL) connector.set_style(task.style);
    if (task.kind == Task::kMend) {
      const bool by_corners = arrow.smoothed && task.style == v1::STYLE_ORTHOGONAL;
      AddPoints(by_corners ? arrow.course.points : arrow.course.line,
                connector.mutable_current_route());
    }
    for (const Companion& companion : arrow.companions) {
      // Mending stays close to text that the arrow ran through.
      const bool struck = Locate(arrow.course.line, companion.bounds).distance == 0 &&
                          Locate(arrow.course.line, companion.via).distance > 0.01;
      if (!task.visits_companions || (struck && task.kind == Task::kMend) ||
          connector.vias_size() == kMaxVias || !IsOpenGround(arrow, companion.via)) {
        continue;
      }
      v1::Via& via = *connector.add_vias();
      via.set_x(Round(companion.via.x, kCoordinatePlaces));
      via.set_y(Round(companion.via.y, kCoordinatePlaces));
    }
    if (task.kind == Task::kDrawAfresh && connector.vias().empty()) HoldLane(index, connector);
  }

  // Straight arrows between the same two shapes keep their order, and their distance.
  void HoldLane(size_t index, v1::Connector& connector) const {
    constexpr double kLevel = 0.05;
    const StudiedArrow& arrow = study_.arrows[index];
    const Polyline line = Simplified(arrow.course.line);
    if (line.size() != 2 || tasks_[index].frees_ends || pairs_.at(ShapesOf(arrow)) < 2 ||
        tasks_[index].style != v1::STYLE_ORTHOGONAL || !IsFloating(connector.source()) ||
        !IsFloating(connector.target())) {
      return;
    }
    const Vec lead = Lead(line, 0);
    if (std::abs(lead.x * lead.y) > kLevel || !FaultsOf(study_, lines_, index, line).empty())
      return;
    const Vec middle = Round(MiddleOf(line), kCoordinatePlaces);
    v1::Via& via = *connector.add_vias();
    via.set_x(middle.x);
    via.set_y(middle.y);
  }

  void AddLabels(const Arrow& arrow, v1::Connector& connector) {
    for (const Label& label : arrow.labels) {
      if (IsAtEnd(label) || connector.labels_size() == kMaxLabels) continue;
      v1::Label& room = *connector.add_labels();
      room.set_width(label.size.x);
      room.set_height(label.size.y);
      if (!study_.editor.labels_in_middle) room.set_position(label.wanted);
      if (IsBeside(study_.editor, label, arrow.course)) room.set_side(v1::LABEL_SIDE_EITHER);
    }
    page_.captions[arrow.id] = arrow.labels.size() == 1 ? arrow.labels[0].text : "";
  }

  // Whether an arrow with such a task runs through a hull now, from outside it.
  template <typename Wanted>
  bool IsCrossed(const Polyline& hull, Wanted wanted) const {
    return std::ranges::any_of(lines_.Near(BoundsOf(hull)), [&](size_t i) {
      const Polyline& line = lines_[i].line;
      return wanted(tasks_[i]) && Depth(hull, line.front()) < 0 && Depth(hull, line.back()) < 0 &&
             LengthInside(hull, line, 1) > 0;
    });
  }

  void AddShape(const Obstacle& obstacle) {
    v1::Shape& shape = *page_.scene.add_shapes();
    shape = obstacle.shape;
    page_.captions[ids_.Claim(shape.id())] = obstacle.text;
    // Mending one thing is no reason to go round what the author went across.
    if ((obstacle.backdrop || obstacle.crossable) &&
        IsCrossed(obstacle.hull, [](const Task& task) { return task.kind == Task::kMend; })) {
      shape.set_passable(true);
    }
  }

  // Text right before an end that cannot move gets a slit for that end's route.
  void AddText(v1::Shape shape, const std::string& text, const std::string& owner) {
    std::vector<Bounds> parts = {BoundsOf(shape)};
    for (const size_t i : exit_index_.Near(parts[0].Grown(2 * kRoomAtPin))) {
      const Exit& exit = exits_[i];
      const double room = !owner.empty() && owner == exit.shape ? 2 * kRoomAtPin : kRoomAtPin;
      const Bounds lane = BoundsOf({exit.point, exit.point + exit.way * room});
      const int across = exit.way.x == 0 ? 0 : 1;
      std::vector<Bounds> next;
      for (const Bounds& part : parts) {
        const Vec overlap = Overlap(part, lane);
        if (shape.rotation() != 0 || overlap.x < 0 || overlap.y < 0) {
          next.push_back(part);
          continue;
        }
        Bounds halves[] = {part, part};
        halves[0].max[across] = exit.point[across] - kTextMargin;
        halves[1].min[across] = exit.point[across] + kTextMargin;
        for (const Bounds& half : halves) {
          if (half.size()[across] > 0) next.push_back(half);
        }
      }
      parts = std::move(next);
    }
    shape.set_margin(kTextMargin);
    for (const Bounds& part : parts) {
      v1::Shape& added = *page_.scene.add_shapes();
      added = shape;
      added.set_id(ids_.Claim(shape.id()));
      if (shape.rotation() == 0) {
        SetBox(Round(part.min, kCoordinatePlaces), Round(part.size(), kCoordinatePlaces), &added);
      }
      page_.captions[added.id()] = &part == parts.data() ? text : "";
    }
  }

  void AddStayingLabels(const StudiedArrow& arrow) {
    for (const Label& label : arrow.labels) {
      const Bounds box = BoxOf(study_.editor, label, arrow.course);
      if (IsCrossed(HullOf(box), IsMoving)) continue;
      v1::Shape shape;
      shape.set_id(arrow.id + "/label");
      SetBox(box.min, box.size(), &shape);
      AddText(std::move(shape), "", "");
    }
  }

  // But for those that a moving arrow has to come near.
  void AddStayingHeads() {
    for (size_t i = 0; i < 2 * tasks_.size(); ++i) {
      const StudiedArrow& arrow = study_.arrows[i / 2];
      const double size = arrow.ends[i % 2].place.head_size();
      if (tasks_[i / 2].kind != Task::kStay || size == 0) continue;
      const Bounds box = HeadBox(lines_[i / 2].line, i % 2, size);
      if (!exit_index_.Near(box.Grown(2 * size)).empty()) continue;
      v1::Shape shape;
      shape.set_id(arrow.id + "/head");
      SetBox(box.min, box.size(), &shape);
      AddText(std::move(shape), "", "");
    }
  }

  const Study& study_;
  const Lines& lines_;
  const std::vector<Task>& tasks_;
  Page page_;
  UniqueIds ids_;
  std::map<std::string, Trunk> trunks_;
  // How many arrows join each two shapes.
  std::map<std::pair<std::string, std::string>, int> pairs_;
  std::vector<Exit> exits_;
  BoxIndex exit_index_;
};

}  // namespace

Page MakePage(const Study& study, const Lines& lines, const std::vector<Task>& tasks) {
  return PageMaker(study, lines, tasks).Make();
}

}  // namespace elbow::formats
