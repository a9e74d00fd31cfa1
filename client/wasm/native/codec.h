// The Protobuf wire format, for the messages that generate.ts writes. Protobuf's own runtime needs
// threads, which WASI lacks.

#ifndef ELBOW_CLIENT_WASM_NATIVE_CODEC_H_
#define ELBOW_CLIENT_WASM_NATIVE_CODEC_H_

#include <cstdint>
#include <cstring>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace google::protobuf {

template <typename Value>
struct RepeatedField : std::vector<Value> {
  Value* Add() { return &this->emplace_back(); }
  void Reserve(int count) { this->reserve(count); }
};

template <typename Value>
using RepeatedPtrField = RepeatedField<Value>;

}  // namespace google::protobuf

namespace elbow::codec {

enum WireType : uint8_t { kVarint = 0, kFixed64 = 1, kDelimited = 2 };

template <typename Value>
// NOLINTNEXTLINE(bugprone-dynamic-static-initializers): it is a constant.
constexpr WireType kWireType = std::is_same_v<Value, double> ? kFixed64
                               : std::is_class_v<Value>      ? kDelimited
                                                             : kVarint;

template <typename Value>
const Value& OrDefault(const std::optional<Value>& value) {
  // NOLINTNEXTLINE(bugprone-dynamic-static-initializers): the module has one thread.
  static const Value kDefault{};
  return value ? *value : kDefault;
}

// Reads one message. The bytes come from @elbow/client in the same process, so a field that is
// unknown or malformed means that the two packages differ in version, and is a fault.
class Reader {
 public:
  explicit Reader(std::string_view bytes) : bytes_(bytes) {}

  template <typename Message>
  bool ReadAll(Message& message) {
    while (ok_ && !bytes_.empty()) {
      const uint64_t tag = Varint();
      type_ = tag & 7;
      if (!message.ReadField(tag >> 3, *this)) ok_ = false;
    }
    return ok_;
  }

  template <typename Value>
  void Read(Value& value) {
    if (type_ != kWireType<Value>) {
      ok_ = false;
      return;
    }
    if constexpr (std::is_same_v<Value, double>) {
      const std::string_view bytes = Take(sizeof value);
      if (ok_) std::memcpy(&value, bytes.data(), sizeof value);
    } else if constexpr (std::is_same_v<Value, std::string>) {
      value = Take(Varint());
    } else if constexpr (std::is_class_v<Value>) {
      if (!Reader(Take(Varint())).ReadAll(value)) ok_ = false;
    } else {
      value = static_cast<Value>(Varint());
    }
  }

  template <typename Value>
  void Read(std::optional<Value>& value) {
    Read(value.emplace());
  }

  template <typename Value>
  void Read(google::protobuf::RepeatedField<Value>& values) {
    if (kWireType<Value> == kDelimited || type_ != kDelimited) return Read(*values.Add());
    Reader packed(Take(Varint()));
    packed.type_ = kWireType<Value>;
    while (packed.ok_ && !packed.bytes_.empty()) packed.Read(*values.Add());
    if (!packed.ok_) ok_ = false;
  }

 private:
  uint64_t Varint() {
    uint64_t value = 0;
    for (int shift = 0; shift < 64 && !bytes_.empty(); shift += 7) {
      const auto byte = static_cast<uint8_t>(bytes_.front());
      bytes_.remove_prefix(1);
      value |= uint64_t{byte & 0x7fU} << shift;
      if (byte < 0x80) return value;
    }
    ok_ = false;
    return 0;
  }

  std::string_view Take(uint64_t size) {
    if (size > bytes_.size()) ok_ = false;
    const std::string_view taken(bytes_.data(), ok_ ? size : 0);
    bytes_.remove_prefix(taken.size());
    return taken;
  }

  std::string_view bytes_;
  uint64_t type_ = kVarint;
  bool ok_ = true;
};

class Writer {
 public:
  std::string_view bytes() const { return bytes_; }

  template <typename Value>
  void Write(int number, const Value& value) {
    Varint(number << 3 | kWireType<Value>);
    if constexpr (std::is_same_v<Value, double>) {
      bytes_.append(reinterpret_cast<const char*>(&value), sizeof value);
    } else if constexpr (std::is_same_v<Value, std::string>) {
      Varint(value.size());
      bytes_ += value;
    } else if constexpr (std::is_class_v<Value>) {
      // The length is known only afterwards. A varint may be padded, so it gets five bytes.
      bytes_.append(kLengthBytes, '\0');
      const size_t start = bytes_.size();
      value.WriteFields(*this);
      size_t length = bytes_.size() - start;
      for (size_t i = start - kLengthBytes; i < start; ++i, length >>= 7) {
        bytes_[i] = static_cast<char>((length & 0x7f) | (i + 1 < start ? 0x80 : 0));
      }
    } else {
      Varint(static_cast<uint64_t>(value));
    }
  }

  template <typename Value>
  void Write(int number, const std::optional<Value>& value) {
    if (value) Write(number, *value);
  }

  template <typename Value>
  void Write(int number, const google::protobuf::RepeatedField<Value>& values) {
    for (const Value& value : values) Write(number, value);
  }

 private:
  static constexpr size_t kLengthBytes = 5;

  void Varint(uint64_t value) {
    for (; value >= 0x80; value >>= 7) bytes_ += static_cast<char>(value | 0x80);
    bytes_ += static_cast<char>(value);
  }

  std::string bytes_;
};

}  // namespace elbow::codec

#endif  // ELBOW_CLIENT_WASM_NATIVE_CODEC_H_
