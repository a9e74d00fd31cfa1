#include "server/codec/arena.h"

#include <cstddef>
#include <memory>
#include <new>
#include <utility>
#include <vector>

namespace elbow {
namespace {

constexpr size_t kBlockBytes = size_t{64} << 10;
// Enough for a scene of 10,000 shapes.
constexpr size_t kBlocksKept = 96;

using Block = std::unique_ptr<std::byte[]>;
thread_local std::vector<Block> spare_blocks;

void* Allocate(size_t size) {
  if (size != kBlockBytes || spare_blocks.empty()) return new std::byte[size];
  std::byte* block = spare_blocks.back().release();
  spare_blocks.pop_back();
  return block;
}

void Deallocate(void* memory, size_t size) {
  Block block(static_cast<std::byte*>(memory));
  if (size == kBlockBytes && spare_blocks.size() < kBlocksKept) {
    spare_blocks.push_back(std::move(block));
  }
}

}  // namespace

google::protobuf::ArenaOptions ReusedBlocks() {
  google::protobuf::ArenaOptions options;
  options.start_block_size = kBlockBytes;
  options.max_block_size = kBlockBytes;
  options.block_alloc = Allocate;
  options.block_dealloc = Deallocate;
  return options;
}

}  // namespace elbow
