// The memory that a container holds outside its own object.

#ifndef ROUTER_STORE_HEAP_BYTES_H_
#define ROUTER_STORE_HEAP_BYTES_H_

#include <cstddef>

namespace elbow {

// What an allocator adds to each block, on average, in header and rounding.
inline constexpr size_t kAllocationOverhead = 16;

template <typename... Containers>
size_t HeapBytesOf(const Containers&... containers) {
  const auto one = []<typename Container>(const Container& container) -> size_t {
    if (container.capacity() <= Container().capacity()) return 0;
    return container.capacity() * sizeof(typename Container::value_type) + kAllocationOverhead;
  };
  return (one(containers) + ...);
}

}  // namespace elbow

#endif  // ROUTER_STORE_HEAP_BYTES_H_
