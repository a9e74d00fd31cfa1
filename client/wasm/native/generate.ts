// Writes the API's messages as C++ classes with the accessors that protoc gives them, on codec.h.
// The server's conversion and limits in wire/ then compile as they are.

import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { ScalarType } from '@bufbuild/protobuf';
import type { DescEnum, DescField, DescMessage } from '@bufbuild/protobuf';
import { FeatureSet_FieldPresence } from '@bufbuild/protobuf/wkt';
import { file_elbow_v1_router as file } from '../../js/src/gen/elbow/v1/router_pb.js';

const SCALARS: Partial<Record<ScalarType, string>> = {
  [ScalarType.DOUBLE]: 'double',
  [ScalarType.BOOL]: 'bool',
  [ScalarType.UINT32]: 'uint32_t',
  [ScalarType.STRING]: 'std::string',
};

function typeOf(field: DescField): string {
  const type = field.message?.name ?? field.enum?.name ?? (field.scalar && SCALARS[field.scalar]);
  if (!type || field.fieldKind === 'map') throw new Error(`no C++ type for ${field.toString()}`);
  return type;
}

/** The member's type, and its accessors. */
function memberOf(field: DescField): [string, string[]] {
  const { name } = field;
  const type = typeOf(field);
  if (field.fieldKind === 'list') {
    const list = `google::protobuf::RepeatedField<${field.enum ? 'int' : type}>`;
    return [
      list,
      [
        `const auto& ${name}() const { return ${name}_; }`,
        `int ${name}_size() const { return ${name}_.size(); }`,
        `auto* mutable_${name}() { return &${name}_; }`,
        `auto* add_${name}() { return ${name}_.Add(); }`,
      ],
    ];
  }
  const set = `void set_${name}(const ${type}& value) { ${name}_ = value; }`;
  if (field.presence === FeatureSet_FieldPresence.IMPLICIT) {
    return [type, [`const ${type}& ${name}() const { return ${name}_; }`, set]];
  }
  return [
    `std::optional<${type}>`,
    [
      `bool has_${name}() const { return ${name}_.has_value(); }`,
      `const ${type}& ${name}() const { return codec::OrDefault(${name}_); }`,
      `${type}* mutable_${name}() { return ${name}_ ? &*${name}_ : &${name}_.emplace(); }`,
      set,
    ],
  ];
}

function classOf({ name, fields }: DescMessage): string {
  const each = (line: (field: DescField) => string) => fields.map(line).join('\n');
  const constant = ({ jsonName }: DescField) => jsonName.replace(/^./, (c) => c.toUpperCase());
  return `class ${name} {
 private:
${each((f) => `  ${memberOf(f)[0]} ${f.name}_{};`)}

 public:
${each((f) => `  static constexpr int k${constant(f)}FieldNumber = ${f.number};`)}
${each((f) => `  ${memberOf(f)[1].join('\n  ')}`)}

  bool ReadField(uint64_t number, codec::Reader& reader) {
    switch (number) {
${each((f) => `      case ${f.number}: reader.Read(${f.name}_); return true;`)}
      default: return false;
    }
  }

  void WriteFields(codec::Writer& writer) const {
${each((f) => `    writer.Write(${f.number}, ${f.name}_);`)}
  }
};`;
}

function enumOf({ name, values }: DescEnum): string {
  return `enum ${name} : int { ${values.map((v) => `${v.name} = ${v.number}`).join(', ')} };`;
}

/** A message, after all that it holds. */
function withParts(message: DescMessage): DescMessage[] {
  return [...message.fields.flatMap((f) => (f.message ? withParts(f.message) : [])), message];
}

const [output] = process.argv.slice(2);
if (!output) throw new Error('usage: generate.ts HEADER');
mkdirSync(dirname(output), { recursive: true });
const parts = [
  '// Written by client/wasm/native/generate.ts.',
  '#pragma once',
  '#include "client/wasm/native/codec.h"',
  'namespace elbow::v1 {',
  ...file.enums.map(enumOf),
  ...[...new Set(file.messages.flatMap(withParts))].map(classOf),
  '}  // namespace elbow::v1\n',
];
writeFileSync(output, parts.join('\n\n'));
