// Uses each public name of elbow::router. Structs are filled by position and read by name, so a
// field that is added anywhere but at the end fails.

#include <elbow/router.h>
#include <elbow/scene.h>

#include "expect.h"

namespace {

using namespace elbow;

template <typename... Enum>
bool CountFrom(int first, Enum... values) {
  return ((static_cast<int>(values) == first++) && ...);
}

void Enumerators() {
  EXPECT(CountFrom(1, Outline::kRectangle, Outline::kEllipse, Outline::kDiamond));
  EXPECT(CountFrom(0, Heading::kUnspecified, Heading::kUp, Heading::kRight, Heading::kDown,
                   Heading::kLeft));
  EXPECT(CountFrom(1, Style::kOrthogonal, Style::kOctilinear, Style::kPolyline, Style::kCurved,
                   Style::kStraight));
  EXPECT(CountFrom(1, Outcome::kClear, Outcome::kTight, Outcome::kBlocked, Outcome::kInvalid));
}

void Fields() {
  const Point p{1, 2};
  EXPECT(p.x == 1 && p.y == 2);
  const Shape s{"s", 1, 2, 3, 4, Outline::kDiamond, 5, 6, true};
  EXPECT(s.id == "s" && s.x == 1 && s.y == 2 && s.width == 3 && s.height == 4 &&
         s.outline == Outline::kDiamond && s.rotation == 5 && s.margin == 6 && s.passable);
  const Endpoint e{"s", p, Point{3, 4}, {Heading::kUp}, "b", 5};
  EXPECT(e.shape == "s" && e.point == p && e.anchor->x == 3 && e.headings.at(0) == Heading::kUp &&
         e.bundle == "b" && e.gap == 5);
  const Via v{1, 2};
  EXPECT(v.x == 1 && v.y == 2);
  const Label l{1, 2, 0.25};
  EXPECT(l.width == 1 && l.height == 2 && l.position == 0.25);
  const Connector c{"c", e, {"t"}, Style::kCurved, {v}, {l}, {p}};
  EXPECT(c.id == "c" && c.source == e && c.target.shape == "t" && c.style == Style::kCurved &&
         c.vias.at(0) == v && c.labels.at(0) == l && c.fixed_route.at(0) == p);
  const Costs k{1, 2, 3, 4, 5, 6, 7, 8};
  EXPECT(k.bend == 1 && k.crossing == 2 && k.overlap == 3 && k.shape == 4 && k.proximity == 5 &&
         k.proximity_range == 6 && k.diagonal == 7 && k.tight == 8);
  const Options o{Style::kCurved, 1, 2, 3, 4, 5, 0.5, k, true, true};
  EXPECT(o.style == Style::kCurved && o.margin == 1 && o.spacing == 2 && o.stub == 3 &&
         o.grid == 4 && o.corner_radius == 5 && o.smoothness == 0.5 && o.costs == k &&
         o.independent && o.line_jumps);
  const Edit d{{s}, {c}, {"x"}, {"y"}, o};
  EXPECT(d.put_shapes.at(0) == s && d.put_connectors.at(0) == c && d.remove_shapes.at(0) == "x" &&
         d.remove_connectors.at(0) == "y" && d.options == o);
  const Route r{"c", {p}, Heading::kUp, Heading::kLeft, "M", {p, p}, Outcome::kTight, "?", {p, p, p}};
  EXPECT(r.connector == "c" && r.points.size() == 1 && r.source_heading == Heading::kUp &&
         r.target_heading == Heading::kLeft && r.path == "M" && r.labels.size() == 2 &&
         r.outcome == Outcome::kTight && r.problem == "?" && r.jumps.size() == 3 && r != Route());
  const Update u{Drawing(), {&r}};
  EXPECT(u.drawing.routes().empty() && u.changed.at(0) == &r);
}

void Defaults() {
  EXPECT(Shape() == Shape{"", 0, 0, 0, 0, Outline::kRectangle, 0, std::nullopt, false});
  EXPECT(Endpoint() == Endpoint{"", std::nullopt, std::nullopt, {}, "", 0});
  EXPECT(Label() == Label{0, 0, 0.5});
  EXPECT(Costs() == Costs{40, 120, 2, std::nullopt, 0, 40, 1, 3});
  EXPECT(Options() == Options{Style::kOrthogonal, 12, 8, 16, 0, 0, 0.6, Costs(), false, false});
}

class OneThread : public Executor {
 public:
  int concurrency() const override { return 1; }
  void ParallelFor(size_t count, absl::FunctionRef<void(size_t)> task) override {
    for (size_t i = 0; i < count; ++i) task(i);
  }
};

void Functions() {
  const Edit scene{{{"a", 0, 0, 100, 60}, {"b", 300, 0, 100, 60}}, {{"ab", {"a"}, {"b"}}}};
  EXPECT(Validate(scene).ok());
  EXPECT(absl::IsInvalidArgument(Validate({.put_shapes = {{""}}})));

  OneThread thread;
  RunOptions run{&thread, [] { return false; }, [](std::vector<Route>) {}};
  EXPECT(run.executor == &thread && run.preview);
  const absl::StatusOr<Update> update = Drawing().Apply(scene, run);
  EXPECT(update.ok());
  const Drawing drawing = update->drawing;
  EXPECT(drawing.shape_count() == 2 && drawing.connector_count() == 1);
  EXPECT(drawing.routes().at(0)->outcome == Outcome::kClear);
  EXPECT(drawing.family_bytes() > 0);
  run.cancelled = [] { return true; };
  EXPECT(absl::IsCancelled(Drawing().Apply(scene, run).status()));
}

}  // namespace

int main() {
  Enumerators();
  Fields();
  Defaults();
  Functions();
}
