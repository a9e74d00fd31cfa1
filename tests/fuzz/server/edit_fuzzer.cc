// Takes each byte of the input as one choice in a sequence of edits, with branches.

#include <cstddef>
#include <cstdint>
#include <vector>

#include "tests/fuzz/server/invariants.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  constexpr size_t kMaxEdits = 40;
  size_t used = 0;
  const elbow::Pick pick = [&](int count) { return used < size ? data[used++] % count : 0; };
  const int room = 2 + pick(10);

  std::vector<elbow::CheckedCanvas> history(1);
  while (used < size && history.size() <= kMaxEdits) {
    elbow::CheckedCanvas canvas =
        pick(16) == 0 ? history[pick(static_cast<int>(history.size()))] : history.back();
    canvas.Apply(elbow::RandomEdit(canvas.scene(), room, pick));
    history.push_back(canvas);
  }
  return 0;
}
