#include "client/formats/scene_json.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "client/formats/errors.h"
#include "client/formats/json.h"
#include "client/formats/spelling.h"
#include "client/formats/text.h"

namespace elbow::formats {
namespace {

using google::protobuf::Descriptor;
using google::protobuf::EnumDescriptor;
using google::protobuf::EnumValueDescriptor;
using google::protobuf::FieldDescriptor;
using google::protobuf::Message;
using google::protobuf::Reflection;

const FieldDescriptor* FindField(const Descriptor& type, const std::string& name) {
  if (const FieldDescriptor* exact = type.FindFieldByCamelcaseName(name)) return exact;
  for (int i = 0; i < type.field_count(); ++i) {
    if (SameName(name, type.field(i)->name())) return type.field(i);
  }
  return nullptr;
}

std::vector<std::string> FieldNames(const Descriptor& type) {
  std::vector<std::string> names(type.field_count());
  for (int i = 0; i < type.field_count(); ++i) names[i] = type.field(i)->json_name();
  return names;
}

// A number that is zero when it is left out, such as a coordinate.
bool IsPlainNumber(const FieldDescriptor& field) {
  return field.cpp_type() == FieldDescriptor::CPPTYPE_DOUBLE && !field.has_presence();
}

absl::Status Expected(std::string_view what, const Json& found) {
  return BadInput("expected {}, found {}", what, Describe(found));
}

absl::StatusOr<double> ToNumber(const Json& json) {
  if (json.is_number()) return json.get<double>();
  if (!json.is_string()) return Expected("a number", json);
  const std::optional<double> number = ParseNumber(json.get_ref<const std::string&>());
  if (!number) return Expected("a finite number, such as 12.5", json);
  return *number;
}

absl::StatusOr<bool> ToBool(const Json& json) {
  if (json.is_boolean()) return json.get<bool>();
  const std::string word = json.is_string() ? json.get<std::string>() : Describe(json);
  if (SameName(word, "true") || word == "1") return true;
  if (SameName(word, "false") || word == "0") return false;
  return Expected("true or false", json);
}

absl::StatusOr<std::string> ToText(const Json& json) {
  if (json.is_string()) return json.get<std::string>();
  // Only a whole number has one spelling: 1.1 and 1.10 could be two ids.
  const Json number = json.is_number_float() ? JsonNumber(json.get<double>()) : json;
  if (number.is_number_integer()) return number.dump();
  return Expected("text in quotes", json);
}

absl::StatusOr<int> ToEnum(const Json& json, const EnumDescriptor& type) {
  const absl::StatusOr<std::string> typed = ToText(json);
  if (!typed.ok()) return typed.status();
  // Each name starts as the first does, such as LABEL_SIDE_UNSPECIFIED.
  const std::string& first = type.value(0)->name();
  const std::string prefix = first.substr(0, first.rfind('_'));
  std::string_view word = *typed;
  for (const size_t size : {type.name().size(), prefix.size()}) {
    if (!SameName(word.substr(0, size), prefix)) continue;
    word.remove_prefix(size);
    break;
  }
  std::vector<std::string> names;
  for (int i = 0; i < type.value_count(); ++i) {
    const EnumValueDescriptor& value = *type.value(i);
    std::string name = absl::AsciiStrToLower(value.name().substr(prefix.size() + 1));
    if (SameName(word, name) || *typed == std::to_string(value.number())) return value.number();
    if (value.number() != 0) names.push_back(std::move(name));
  }
  return BadInput("unknown {} {}; {}",
                  absl::StrReplaceAll(absl::AsciiStrToLower(prefix), {{"_", " "}}), Describe(json),
                  SuggestName(word, names));
}

// Fills messages by reflection, so that a new field needs no code here. After an error, path()
// leads to the value at fault.
class MessageReader {
 public:
  const JsonPath& path() const { return path_; }

  absl::Status Read(const Json& json, Message& message) {
    const Descriptor& type = *message.GetDescriptor();
    if (!json.is_object()) {
      return Expected(fmt::format("an object, such as {{\"{}\": ...}}", type.field(0)->json_name()),
                      json);
    }
    std::vector<const FieldDescriptor*> seen;
    for (auto member = json.begin(); member != json.end(); ++member) {
      path_.emplace_back(member.key());
      const FieldDescriptor* field = FindField(type, member.key());
      if (field == nullptr) {
        return BadInput("unknown field {}; {}", Quote(member.key()),
                        SuggestName(member.key(), FieldNames(type)));
      }
      if (std::ranges::count(seen, field) > 0) return BadInput("this field is given twice");
      seen.push_back(field);
      if (absl::Status status = ReadField(*member, *field, message); !status.ok()) return status;
      path_.pop_back();
    }
    return absl::OkStatus();
  }

 private:
  absl::Status ReadField(const Json& json, const FieldDescriptor& field, Message& message) {
    // JavaScript writes NaN as null, which must not become a coordinate of zero.
    if (json.is_null() && !IsPlainNumber(field)) return absl::OkStatus();
    if (const auto* choice = field.real_containing_oneof()) {
      if (const auto* other = message.GetReflection()->GetOneofFieldDescriptor(message, choice)) {
        return BadInput("give \"{}\" or \"{}\", not both", other->json_name(), field.json_name());
      }
    }
    if (!field.is_repeated() || !json.is_array()) return ReadValue(json, field, message);
    for (size_t i = 0; i < json.size(); ++i) {
      path_.emplace_back(i);
      if (absl::Status status = ReadValue(json[i], field, message); !status.ok()) return status;
      path_.pop_back();
    }
    return absl::OkStatus();
  }

  absl::Status ReadValue(const Json& json, const FieldDescriptor& field, Message& message) {
    const Reflection& access = *message.GetReflection();
    const bool list = field.is_repeated();
    const auto store = [&](auto value, auto add, auto set) {
      if (value.ok()) (access.*(list ? add : set))(&message, &field, *value);
      return value.status();
    };
    switch (field.cpp_type()) {
      case FieldDescriptor::CPPTYPE_MESSAGE:
        return Read(json, list ? *access.AddMessage(&message, &field)
                               : *access.MutableMessage(&message, &field));
      case FieldDescriptor::CPPTYPE_DOUBLE:
        return store(ToNumber(json), &Reflection::AddDouble, &Reflection::SetDouble);
      case FieldDescriptor::CPPTYPE_BOOL:
        return store(ToBool(json), &Reflection::AddBool, &Reflection::SetBool);
      case FieldDescriptor::CPPTYPE_STRING:
        return store(ToText(json), &Reflection::AddString, &Reflection::SetString);
      case FieldDescriptor::CPPTYPE_ENUM:
        return store(ToEnum(json, *field.enum_type()), &Reflection::AddEnumValue,
                     &Reflection::SetEnumValue);
      default:
        return absl::UnimplementedError("fields of this type cannot be read");
    }
  }

  JsonPath path_;
};

bool IsShownAtZero(const FieldDescriptor& field) {
  return IsPlainNumber(field) && field.name() != "gap" && field.name() != "rotation" &&
         field.name() != "head_size";
}

Json ToJson(const Message& message);

// The value of a field, or of item `i` if it is a list.
Json ValueToJson(const Message& message, const FieldDescriptor* field, int i) {
  const Reflection& access = *message.GetReflection();
  const auto get = [&](auto item, auto single) {
    return field->is_repeated() ? (access.*item)(message, field, i)
                                : (access.*single)(message, field);
  };
  switch (field->cpp_type()) {
    case FieldDescriptor::CPPTYPE_MESSAGE:
      return ToJson(field->is_repeated() ? access.GetRepeatedMessage(message, field, i)
                                         : access.GetMessage(message, field));
    case FieldDescriptor::CPPTYPE_DOUBLE:
      return JsonNumber(get(&Reflection::GetRepeatedDouble, &Reflection::GetDouble));
    case FieldDescriptor::CPPTYPE_BOOL:
      return get(&Reflection::GetRepeatedBool, &Reflection::GetBool);
    case FieldDescriptor::CPPTYPE_UINT32:
      return get(&Reflection::GetRepeatedUInt32, &Reflection::GetUInt32);
    case FieldDescriptor::CPPTYPE_ENUM:
      return get(&Reflection::GetRepeatedEnum, &Reflection::GetEnum)->name();
    default:
      return get(&Reflection::GetRepeatedString, &Reflection::GetString);
  }
}

// Protobuf's own printer either drops the x of a point at zero, or prints every empty field.
Json ToJson(const Message& message) {
  const Reflection& access = *message.GetReflection();
  const Descriptor& type = *message.GetDescriptor();
  Json json = Json::object();
  for (int f = 0; f < type.field_count(); ++f) {
    const FieldDescriptor* field = type.field(f);
    if (field->is_repeated()) {
      for (int i = 0; i < access.FieldSize(message, field); ++i) {
        json[field->json_name()].push_back(ValueToJson(message, field, i));
      }
    } else if (access.HasField(message, field) || IsShownAtZero(*field)) {
      json[field->json_name()] = ValueToJson(message, field, 0);
    }
  }
  return json;
}

std::string ToLine(const Message& message) {
  return ToJson(message).dump(-1, ' ', false, Json::error_handler_t::replace);
}

template <typename Messages>
std::string ToLines(const Messages& messages) {
  std::string lines;
  for (const Message& message : messages) {
    lines += (lines.empty() ? "\n    " : ",\n    ") + ToLine(message);
  }
  return lines.empty() ? "[]" : "[" + lines + "\n  ]";
}

}  // namespace

absl::StatusOr<v1::Scene> ReadSceneJson(std::string_view bytes) {
  const absl::StatusOr<std::string> text = DecodeText(bytes);
  if (!text.ok()) return text.status();
  const absl::StatusOr<Json> json = ParseJson(*text);
  if (!json.ok()) return json.status();
  v1::Scene scene;
  MessageReader reader;
  if (absl::Status status = reader.Read(*json, scene); !status.ok()) {
    return At(PlaceInJson(*text, reader.path()), status);
  }
  return scene;
}

std::string WriteSceneJson(const v1::Scene& scene) {
  return fmt::format("{{\n  \"shapes\": {},\n  \"connectors\": {}{}\n}}\n", ToLines(scene.shapes()),
                     ToLines(scene.connectors()),
                     scene.has_options() ? ",\n  \"options\": " + ToLine(scene.options()) : "");
}

std::string WriteRoutesJson(const v1::RouteResponse& response) {
  return fmt::format("{{\n  \"routes\": {},\n  \"summary\": {}\n}}\n", ToLines(response.routes()),
                     ToLine(response.summary()));
}

}  // namespace elbow::formats
