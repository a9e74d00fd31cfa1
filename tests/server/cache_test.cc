// The scene hash, and the cache that is keyed on it.

#include "server/engine/cache.h"

#include <algorithm>
#include <memory>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "gtest/gtest.h"
#include "pool/pool.h"
#include "server/engine/memory_bound.h"
#include "tests/server/scene_model.h"
#include "wire/scene_hash.h"

namespace elbow {
namespace {

std::string HashOf(const Edit& scene) { return SceneHash().Apply(scene).Hex(); }

Shape Box(int number, double y = 0) { return {std::to_string(number), 200.0 * number, y, 80, 40}; }

Edit Row(int shapes, double y = 0) {
  Edit scene;
  for (int i = 0; i < shapes; ++i) scene.put_shapes.push_back(Box(i, y));
  return scene;
}

TEST(SceneHash, DependsOnTheSceneAloneAsItGrowsAndShrinks) {
  const Pick pick = SeededPick(1);
  SceneModel scene;
  SceneHash hash;
  for (int step = 0; step < 900; ++step) {
    Edit edit = RandomEdit(scene, /*room=*/200, pick);
    if (step % 300 == 299) {  // Forks collapse into leaves.
      for (const auto& [id, shape] : scene.shapes) {
        if (pick(4) > 0) edit.remove_shapes.push_back(id);
      }
    }
    const SceneModel before = scene;
    const std::string hash_before = hash.Hex();
    scene.Apply(edit);
    hash = hash.Apply(edit);
    ASSERT_EQ(hash.Hex() == hash_before, scene == before) << step;
    ASSERT_EQ(hash.shape_count(), scene.shapes.size());
    ASSERT_EQ(hash.connector_count(), scene.connectors.size());
    if (step % 4 != 3) continue;
    Edit whole = scene.Whole();
    std::reverse(whole.put_shapes.begin(), whole.put_shapes.end());
    ASSERT_EQ(hash.Hex(), HashOf(whole)) << step;
  }
}

TEST(SceneHash, TellsApartScenesWhoseBytesRunTogether) {
  const auto joining = [](const Connector& connector) {
    return Edit{.put_connectors = {connector}};
  };
  const std::string long_id(300, 'x');
  const std::vector<Point> long_route(40);
  std::vector<Point> other_long_route = long_route;
  other_long_route.back().y = 1;
  const std::vector<Edit> scenes = {
      {},
      {.put_shapes = {{"a"}}},
      {.put_shapes = {{long_id}, {"b"}}},
      {.put_shapes = {{long_id + "b"}}},
      joining({"a"}),
      joining({"a", {.shape = "bc"}, {.shape = "d"}}),
      joining({"a", {.shape = "b"}, {.shape = "cd"}}),
      joining({"ab", {.shape = "c"}, {.shape = "d"}}),
      joining({"a", {.point = Point()}}),
      joining({"a", {.anchor = Point()}}),
      joining({.id = "a", .vias = {{.x = 1}}}),
      joining({.id = "a", .vias = {{.y = 1}}}),
      joining({.id = "a", .vias = {{.x = 1}, {.y = 1}}}),
      joining({.id = "a", .vias = {{.y = 1}, {.x = 1}}}),
      joining({.id = "a", .vias = {{1, 1}}}),
      joining({.id = "a", .fixed_route = long_route}),
      joining({.id = "a", .fixed_route = other_long_route}),
  };
  std::set<std::string> hashes;
  for (const Edit& scene : scenes) hashes.insert(HashOf(scene));
  EXPECT_EQ(hashes.size(), scenes.size());
}

TEST(SceneHash, AnEditCopiesOnePathOfALargeTree) {
  Pool pool(2);
  const SceneHash base = SceneHash().Apply(Row(10'000), &pool);
  EXPECT_EQ(base.Hex(), HashOf(Row(10'000)));
  const size_t whole = base.family_bytes();
  {
    const SceneHash edited = base.Apply({.put_shapes = {Box(77, 1)}});
    EXPECT_EQ(edited.family(), base.family());
    EXPECT_GT(base.family_bytes(), whole);
    EXPECT_LT(base.family_bytes(), whole + 5000);
  }
  EXPECT_EQ(base.family_bytes(), whole);
}

using VersionPtr = std::shared_ptr<const SceneVersion>;

// Routes an edit of `base`, or a whole scene, and caches it. Returns its hash.
std::string Add(Cache& cache, const Edit& edit, const std::string& base_hash = "",
                const std::string& canvas_id = "") {
  const VersionPtr base =
      base_hash.empty() ? std::make_shared<SceneVersion>() : cache.Find(base_hash);
  if (!base) {
    ADD_FAILURE() << "the base was evicted";
    return "";
  }
  std::string hash = base->tree.Apply(edit).Hex();
  auto version = std::make_shared<SceneVersion>(
      SceneVersion{hash, base->tree.Apply(edit), base->drawing.Apply(edit)->drawing, base_hash});
  if (cache.Insert(std::move(version), canvas_id)) cache.Trim();
  return hash;
}

std::string Drag(Cache& cache, std::string hash, int first_frame, int frames,
                 const std::string& canvas_id = "") {
  for (int frame = first_frame; frame < first_frame + frames; ++frame) {
    hash = Add(cache, {.put_shapes = {Box(0, frame)}}, hash, canvas_id);
  }
  return hash;
}

size_t BytesOf(const Edit& scene) {
  Cache cache(SIZE_MAX);
  Add(cache, scene);
  return cache.stats().bytes;
}

TEST(Cache, EvictsTheLeastRecentlyUsedScene) {
  Cache cache(BytesOf(Row(50)) * 5 / 2);
  const std::string first = Add(cache, Row(50, 1));
  const std::string second = Add(cache, Row(50, 2));
  EXPECT_TRUE(cache.Find(first));
  const std::string third = Add(cache, Row(50, 3));
  EXPECT_TRUE(cache.Find(first));
  EXPECT_FALSE(cache.Find(second));
  EXPECT_TRUE(cache.Find(third));
  EXPECT_EQ(cache.stats().evictions, 1);
}

TEST(Cache, WhatIsTooLargeDoesNotFlushTheRest) {
  Cache cache(BytesOf(Row(200)));
  const std::string bystander = Add(cache, Row(20, 1));
  EXPECT_FALSE(cache.Find(Add(cache, Row(400))));
  EXPECT_TRUE(cache.Find(bystander));
  const std::string small = Add(cache, Row(20, 2));
  Add(cache, Row(400), small);
  cache.Trim();
  EXPECT_TRUE(cache.Find(bystander));
  EXPECT_LE(cache.stats().bytes, cache.capacity());
}

TEST(Cache, ALongDragPushesOutOnlyItsOwnFrames) {
  Cache cache(BytesOf(Row(100)) * 6);
  std::vector<std::string> kept;
  for (int y = 1; y <= 3; ++y) kept.push_back(Add(cache, Row(100, -y)));
  kept.push_back(Drag(cache, kept.back(), 1, 1));  // A collaborator's branch.
  const std::string behind = Drag(cache, kept[2], 10, 300);
  kept.push_back(behind);
  kept.push_back(Drag(cache, behind, 400, 1));
  for (const std::string& hash : kept) EXPECT_TRUE(cache.Find(hash));
  EXPECT_GT(cache.stats().evictions, 0);
  EXPECT_LE(cache.stats().bytes, cache.capacity());
}

TEST(Cache, MemoryStaysLevelWithRoomToSpare) {
  Cache cache(SIZE_MAX);
  const std::string root = Add(cache, Row(20));
  std::string tip = Drag(cache, root, 1, 300);
  cache.Trim();
  const size_t bytes = cache.stats().bytes;
  tip = Drag(cache, tip, 301, 300);
  cache.Trim();
  EXPECT_LT(cache.stats().bytes, bytes + bytes / 4);
  // Some clients make every frame an edit of the scene that they opened.
  const size_t versions = cache.stats().versions;
  for (int frame = 1; frame < 600; ++frame) Drag(cache, root, -frame, 1);
  EXPECT_LE(cache.stats().versions, versions + Cache::kCurrentPerCanvas + Cache::kStalePerCanvas);
}

TEST(Cache, BoardsThatBeganAsOneSceneKeepTheirOwnVersions) {
  for (const bool named : {true, false}) {
    for (const Edit& start : {Edit(), Row(5)}) {
      for (const int edits : {1, 3}) {
        Cache cache(SIZE_MAX);
        const std::string root = Add(cache, start);
        std::vector<std::string> boards;
        boards.reserve(400);
        for (int board = 0; board < (named ? 400 : 100); ++board) {
          boards.push_back(
              Drag(cache, root, 10 * board + 1, edits, named ? std::to_string(board) : ""));
        }
        Drag(cache, boards.back(), 10'000, 600, named ? "dragged" : "");
        boards.back() = root;
        const auto is_lost = [&](const std::string& hash) { return !cache.Find(hash); };
        EXPECT_EQ(std::ranges::count_if(boards, is_lost), 0) << named << edits;
        EXPECT_GT(cache.stats().evictions, 300);
      }
    }
  }
}

TEST(Cache, ADragSparesAVersionThatAnotherBoardMade) {
  Cache cache(SIZE_MAX);
  const std::string shared = Add(cache, Row(5), Add(cache, {}), "idle");
  Drag(cache, shared, 1, 300, "dragged");
  EXPECT_TRUE(cache.Find(shared));
}

TEST(MemoryBound, GivesUpSomeOfTheCacheBeforeItRefuses) {
  Cache cache(SIZE_MAX);
  for (int y = 0; y < 32; ++y) Add(cache, Row(10, y));
  const size_t full = cache.stats().bytes;
  MemoryBound memory(full + 100, cache, [&] { return cache.stats().bytes; });
  EXPECT_TRUE(memory.MakeRoom(100));
  EXPECT_EQ(cache.stats().versions, 32);
  EXPECT_TRUE(memory.MakeRoom(full / 10));
  for (int i = 0; i < 8; ++i) EXPECT_FALSE(memory.MakeRoom(full));
  EXPECT_GT(cache.stats().versions, 20);
}

TEST(Cache, CountsSharedPartsOnce) {
  Cache cache(SIZE_MAX);
  const std::string root = Add(cache, Row(2000));
  const size_t whole = cache.stats().bytes;
  const VersionPtr tip = cache.Find(Drag(cache, root, 1, 3));
  EXPECT_GT(cache.stats().bytes, tip->drawing.family_bytes() + tip->tree.family_bytes());
  EXPECT_LT(cache.stats().bytes, whole + whole / 4);
}

}  // namespace
}  // namespace elbow
