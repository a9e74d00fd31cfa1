// Shorthands for the tests of the file formats.

#ifndef ELBOW_TESTS_FORMATS_SUPPORT_H_
#define ELBOW_TESTS_FORMATS_SUPPORT_H_

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <fstream>
#include <iterator>
#include <stdexcept>
#include <string>

#include "client/formats/document.h"
#include "client/formats/errors.h"
#include "client/formats/geometry.h"
#include "client/formats/redraw/redraw.h"
#include "client/formats/scene_json.h"
#include "wire/local.h"

namespace elbow::formats {

inline void PrintTo(Vec v, std::ostream* out) { *out << "(" << v.x << ", " << v.y << ")"; }

inline std::string Fixture(const std::string& name) {
  std::ifstream file(FIXTURES + name, std::ios::binary);
  EXPECT_TRUE(file.is_open()) << name;
  return {std::istreambuf_iterator<char>(file), {}};
}

inline Study StudyOf(const std::string& bytes, size_t index = 0) {
  return StudyPage(*OpenDocument(bytes).value(), index).value();
}

inline Page PageOf(const std::string& bytes, size_t index = 0) {
  const std::unique_ptr<Document> document = OpenDocument(bytes).value();
  if (document->scene() != nullptr) return {.scene = *document->scene()};
  return FirstPage(StudyOf(bytes, index), {});
}

// Why the first page cannot be read. Empty if it can.
inline std::string ErrorOf(const std::string& bytes) {
  const auto document = OpenDocument(bytes);
  if (!document.ok() || (*document)->scene() != nullptr)
    return std::string(MessageOf(document.status()));
  return std::string(MessageOf(StudyPage(**document, 0).status()));
}

inline StudiedArrow ArrowOf(const std::string& bytes, const std::string& id) {
  for (const StudiedArrow& arrow : StudyOf(bytes).arrows) {
    if (arrow.id == id) return arrow;
  }
  throw std::out_of_range("the drawing has no " + id);
}

// A shape or a connector.
template <typename List>
typename List::value_type ById(const List& list, const std::string& id) {
  for (const auto& item : list) {
    if (item.id() == id) return item;
  }
  throw std::out_of_range("the scene has no " + id);
}

template <typename List>
std::vector<std::string> IdsOf(const List& list) {
  std::vector<std::string> ids;
  ids.reserve(list.size());
  for (const auto& item : list) ids.push_back(item.id());
  return ids;
}

inline v1::RouteResponse OneRoute(const std::string& id, const Polyline& points,
                                  const Polyline& labels = {}) {
  v1::RouteResponse response;
  v1::Route& route = *response.add_routes();
  route.set_connector(id);
  route.set_outcome(v1::OUTCOME_CLEAR);
  for (const Vec point : points) SetPoint(point, route.add_points());
  for (const Vec label : labels) SetPoint(label, route.add_labels());
  return response;
}

// With one arrow on an orthogonal line, and its label at a place along that.
inline std::string WithLine(const std::string& bytes, const std::string& id, const Polyline& line,
                            double place = 0.5) {
  Change change = {
      .style = v1::STYLE_ORTHOGONAL, .course = {line, line}, .labels = ArrowOf(bytes, id).labels};
  for (Label& label : change.labels) label.place = place;
  const std::unique_ptr<Document> document = OpenDocument(bytes).value();
  EXPECT_THAT(document->Apply(0, {{id, change}}).value(), testing::ElementsAre(id));
  return document->Write();
}

struct Redrawn {
  std::string file;
  Report report;
};

inline Redrawn RedrawFile(const std::string& bytes, const Request& request, size_t index = 0) {
  const std::unique_ptr<Document> document = OpenDocument(bytes).value();
  Report report = Redraw(*document, index, request, [](const v1::Scene& scene) {
                    return RouteLocally(scene);
                  }).value();
  EXPECT_TRUE(report.settled);
  return {document->Write(), std::move(report)};
}

inline std::string Rerouted(const std::string& bytes, size_t index = 0) {
  return RedrawFile(bytes, {}, index).file;
}

// `text` with the first `from` replaced.
inline std::string Edited(std::string text, const std::string& from, const std::string& to) {
  return text.replace(text.find(from), from.size(), to);
}

}  // namespace elbow::formats

#endif  // ELBOW_TESTS_FORMATS_SUPPORT_H_
