#include "client/formats/json.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <set>
#include <sstream>

#include "client/formats/errors.h"
#include "client/formats/text.h"

namespace elbow::formats {
namespace {

// An ordered object finds a key by linear search.
constexpr size_t kMaxKeys = 4096;

// Reads a text without building it. Stops at the first fault, or at the value that is looked for.
class Scanner : public nlohmann::json_sax<Json> {
 public:
  Scanner(std::string_view text, const JsonPath* wanted)
      : text_(text), stream_(std::string(text)), wanted_(wanted) {
    Json::sax_parse(stream_, this, Json::input_format_t::json, /*strict=*/true,
                    /*ignore_comments=*/true);
  }

  const absl::Status& status() const { return status_; }

  // Where the scan stopped.
  std::string Place(const JsonPath& path) {
    const size_t read = stream_.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in);
    // The character after a number has been read too.
    const std::string_view before = text_.substr(0, read - 1);
    std::string place = fmt::format("line {}", std::ranges::count(before, '\n') + 1);
    for (size_t i = 0; i < path.size(); ++i) {
      if (i == 0) place += ", ";
      if (const auto* key = std::get_if<std::string>(&path[i])) {
        place += (i == 0 ? "" : ".") + Printable(FitText(*key, 40));
      } else {
        place += fmt::format("[{}]", std::get<size_t>(path[i]));
      }
    }
    return place;
  }

  bool null() override { return Scalar(); }
  bool boolean(bool) override { return Scalar(); }
  bool number_integer(int64_t) override { return Scalar(); }
  bool number_unsigned(uint64_t) override { return Scalar(); }
  bool number_float(double, const std::string&) override { return Scalar(); }
  bool string(std::string&) override { return Scalar(); }
  bool binary(Json::binary_t&) override { return Scalar(); }
  bool start_object(size_t) override { return Open(std::string()); }
  bool start_array(size_t) override { return Open(size_t{0}); }
  bool end_object() override { return Close(); }
  bool end_array() override { return Close(); }

  bool key(std::string& key) override {
    path_.back() = key;
    if (!keys_.back().insert(key).second) return Fail(path_, "this field is given twice");
    return keys_.back().size() <= kMaxKeys ||
           Fail({}, fmt::format("an object is over the limit of {} keys", kMaxKeys));
  }

  bool parse_error(size_t read, const std::string&, const Json::exception& error) override {
    // The library's message is "[code] place - reason; last read: text".
    std::string_view reason = error.what();
    const size_t dash = reason.find(" - ");
    reason.remove_prefix(dash == std::string_view::npos ? reason.find(' ') + 1 : dash + 3);
    reason = FitText(reason.substr(0, reason.find("; last read")), 80);
    const size_t offset = std::min(read - 1, text_.size());
    if (Trim(text_.substr(0, offset)).ends_with(',') &&
        text_.find_first_of("]}", offset) == offset) {
      reason = "remove the comma after the last item";
    }
    status_ = BadInput("{}: not valid JSON: {}; found {}", LineAndColumn(text_, offset),
                       Printable(reason), Excerpt(offset));
    return false;
  }

 private:
  std::string Excerpt(size_t offset) const {
    const std::string_view rest = text_.substr(offset);
    return rest.empty() ? "the end of the file"
                        : Quote(FitText(rest.substr(0, rest.find('\n')), 8));
  }

  bool Fail(const JsonPath& path, std::string_view reason) {
    status_ = BadInput("{}: {}", Place(path), reason);
    return false;
  }

  bool BeginValue() {
    if (++values_ > kMaxValues) {
      return Fail({}, fmt::format("the file is over the limit of {} values", kMaxValues));
    }
    return wanted_ == nullptr || path_ != *wanted_;
  }

  bool EndValue() {
    if (!path_.empty() && std::holds_alternative<size_t>(path_.back())) {
      ++std::get<size_t>(path_.back());
    }
    return true;
  }

  bool Scalar() { return BeginValue() && EndValue(); }

  bool Open(JsonPath::value_type step) {
    if (!BeginValue()) return false;
    path_.push_back(std::move(step));
    keys_.emplace_back();
    return path_.size() <= kMaxDepth ||
           Fail({}, fmt::format("nesting is over the limit of {} levels", kMaxDepth));
  }

  bool Close() {
    path_.pop_back();
    keys_.pop_back();
    return EndValue();
  }

  std::string_view text_;
  std::istringstream stream_;
  const JsonPath* wanted_;
  JsonPath path_;
  std::vector<std::set<std::string>> keys_;
  size_t values_ = 0;
  absl::Status status_;
};

// The library's digits are not always the fewest, and it turns to exponents sooner.
std::string Respell(std::string_view number) {
  if (number.find_first_of(".e") == std::string_view::npos) return std::string(number);
  const double value = ParseNumber(number).value();
  const bool plain = value == 0 || (std::abs(value) >= 1e-6 && std::abs(value) < 1e21);
  std::array<char, 40> digits;
  char* end = std::to_chars(digits.begin(), digits.end(), value,
                            plain ? std::chars_format::fixed : std::chars_format::scientific)
                  .ptr;
  std::string text(digits.begin(), end);
  if (const size_t zero = text.find("e-0"); zero != std::string::npos) text.erase(zero + 2, 1);
  return text;
}

}  // namespace

absl::StatusOr<Json> ParseJson(std::string_view text) {
  if (absl::Status status = Scanner(text, nullptr).status(); !status.ok()) return status;
  Json json = Json::parse(text, nullptr, /*allow_exceptions=*/false, /*ignore_comments=*/true);
  return absl::StatusOr<Json>(absl::in_place, std::move(json));
}

std::string PlaceInJson(std::string_view text, const JsonPath& path) {
  return Scanner(text, &path).Place(path);
}

std::string Describe(const Json& value) {
  if (value.is_array()) return "a list";
  if (value.is_object()) return "an object";
  return value.is_string() ? Quote(value.get_ref<const std::string&>()) : value.dump();
}

Json JsonNumber(double number) {
  if (std::abs(number) < 1e15 && number == std::floor(number)) return static_cast<int64_t>(number);
  return number;
}

std::string Stringify(const Json& json, int indent, char indent_with) {
  const std::string dumped = json.dump(indent, indent_with);
  const std::string_view rest = dumped;
  std::string text;
  bool quoted = false;
  for (size_t i = 0; i < rest.size();) {
    const bool number = !quoted && rest[i] >= '0' && rest[i] <= '9';
    const size_t length = number            ? rest.substr(i).find_first_not_of("0123456789.e+-")
                          : rest[i] == '\\' ? 2
                                            : 1;
    const std::string_view token = rest.substr(i, length);
    if (token == "\"") quoted = !quoted;
    text += number ? Respell(token) : token;
    i += token.size();
  }
  return text;
}

const Json& Member(const Json& object, const char* key) {
  static const Json kNull;
  const auto found = object.find(key);
  return found == object.end() ? kNull : *found;
}

}  // namespace elbow::formats
