#include "client/formats/codecs.h"

#define ZLIB_CONST
#include <zlib.h>

#include <array>
#include <cstdint>
#include <new>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "client/formats/errors.h"

namespace elbow::formats {
namespace {

// Runs inflate or deflate until its stream ends.
absl::StatusOr<std::string> Pump(z_stream& stream, int (*step)(z_stream*, int), int flush,
                                 std::string_view input, size_t limit) {
  stream.next_in = reinterpret_cast<const Bytef*>(input.data());
  stream.avail_in = input.size();
  std::string output;
  std::array<char, 1 << 16> buffer;
  for (int code = Z_OK; code != Z_STREAM_END;) {
    stream.next_out = reinterpret_cast<Bytef*>(buffer.data());
    stream.avail_out = buffer.size();
    code = step(&stream, flush);
    if (code != Z_OK && code != Z_STREAM_END) {
      return BadInput("the compressed drawing is damaged or cut short");
    }
    const size_t count = buffer.size() - stream.avail_out;
    if (output.size() + count > limit) return TooLarge("the inflated drawing");
    output.append(buffer.data(), count);
  }
  return output;
}

absl::StatusOr<std::string> InflateWith(int window_bits, std::string_view bytes) {
  z_stream stream = {};
  if (inflateInit2(&stream, window_bits) != Z_OK) throw std::bad_alloc();
  absl::StatusOr<std::string> output = Pump(stream, inflate, Z_NO_FLUSH, bytes, kMaxFileBytes);
  inflateEnd(&stream);
  return output;
}

}  // namespace

absl::StatusOr<std::string> Inflate(std::string_view bytes) {
  absl::StatusOr<std::string> output = InflateWith(MAX_WBITS, bytes);
  return absl::IsInvalidArgument(output.status()) ? InflateWith(-MAX_WBITS, bytes) : output;
}

std::string Deflate(std::string_view bytes) {
  z_stream stream = {};
  if (deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, -MAX_WBITS, MAX_MEM_LEVEL,
                   Z_DEFAULT_STRATEGY) != Z_OK) {
    throw std::bad_alloc();
  }
  std::string output = Pump(stream, deflate, Z_FINISH, bytes, SIZE_MAX).value();
  deflateEnd(&stream);
  return output;
}

absl::StatusOr<std::string> DecodeBase64(std::string_view text) {
  std::string bytes;
  if (!absl::Base64Unescape({text.data(), text.size()}, &bytes)) {
    return BadInput("the packed drawing is not valid base64");
  }
  return bytes;
}

}  // namespace elbow::formats
