// The cells of a draw.io page, linked and placed on the canvas.

#ifndef ELBOW_CLIENT_FORMATS_DRAWIO_CELLS_H_
#define ELBOW_CLIENT_FORMATS_DRAWIO_CELLS_H_

#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "client/formats/drawio/style.h"
#include "client/formats/geometry.h"
#include "client/formats/xml.h"

namespace elbow::formats::drawio {

// A cell's mxGeometry, as the file has it.
struct Geometry {
  Vec position;
  Vec size;
  // The position is a share of the parent's size or, on an edge, a place along it.
  bool relative = false;
  Vec offset;
  // Of an edge's source and target. They count only for an end that is attached to nothing.
  std::optional<Vec> loose_ends[2];
  // Nothing if one of them is not a number.
  std::optional<Polyline> waypoints;
};

struct Cell {
  // The mxCell.
  pugi::xml_node node;
  std::string id;
  // Its label, without markup.
  std::string text;
  // The first size that the markup gives it, or zero.
  double marked_font_size = 0;
  CellStyle style;
  Geometry geometry;
  bool vertex = false;
  bool edge = false;

  const Cell* parent = nullptr;
  std::vector<const Cell*> children;
  // An edge's source and target, where it is attached.
  const Cell* ends[2] = {};
  // Some edge is attached to it.
  bool connected = false;

  // Invisible, or within something invisible or collapsed.
  bool hidden = false;
  // By itself, or with its layer or group.
  bool locked = false;
  // It belongs to an edge, as a label does.
  bool on_edge = false;
  // On the canvas: a vertex's corner before rotation, or what an edge's points are relative to.
  Vec origin;
};

// The cells point to each other, so the vector may be moved but not copied.
absl::StatusOr<std::vector<Cell>> ReadCells(pugi::xml_node model);

}  // namespace elbow::formats::drawio

#endif  // ELBOW_CLIENT_FORMATS_DRAWIO_CELLS_H_
