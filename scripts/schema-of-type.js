// Works out a JSON Schema from a TypeScript type and its doc comments, in the dialect of src/model/schema/schema.ts.
// It reads only the syntax that definitions need, and throws on any other.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse } from '@babel/parser';

const BOUNDS = ['minimum', 'maximum', 'minItems', 'minLength'];
const TAGS = [...BOUNDS, 'integer', 'file', 'script', 'env', 'unchecked', 'definition', 'before'];

const KEYWORDS = {
  TSStringKeyword: { type: 'string' },
  TSNumberKeyword: { type: 'number' },
  TSBooleanKeyword: { type: 'boolean' },
  TSNullKeyword: { type: 'null' },
  TSUnknownKeyword: {},
};

const BUILT_IN = {
  Json: () => ({}),
  Record: ([, values], scope) => ({ type: 'object', additionalProperties: schemaOf(values, scope) }),
  Partial: ([type], scope) => ({ ...expand(type, scope), required: undefined }),
  Pick([type, keys], scope) {
    const whole = expand(type, scope);
    const kept = schemaOf(keys, scope).enum;
    const missing = kept.find((name) => !whole.properties[name]);
    if (missing) throw fault(keys, scope, `there is no field ${missing}`);
    return pick(whole, kept);
  },
  Omit([type, keys], scope) {
    const whole = expand(type, scope);
    const dropped = schemaOf(keys, scope).enum;
    const kept = Object.keys(whole.properties).filter((name) => !dropped.includes(name));
    return pick(whole, kept);
  },
  // What a *-schema.d.ts may declare.
  SchemaOf: ([type], scope) => expand(type, scope),
  FieldsOf: ([type], scope) => expand(type, scope).properties,
  DefinitionsOf: ([union], scope) =>
    Object.fromEntries(
      union.types.map((type) => [schemaOf(type, scope).$ref.split('/').pop(), expand(type, scope)]),
    ),
};

/** By name, the value of each constant that a declaration file exports. */
export function declaredSchemas(file) {
  const constants = [...read(file).declared].filter(([, { node }]) => node.type === 'VariableDeclarator');
  return Object.fromEntries(
    constants.map(([name, { node }]) => [name, schemaOf(node.id.typeAnnotation.typeAnnotation, { file })]),
  );
}

/** `scope` is the file that holds the node, and the type parameters around it, which stand for their defaults. */
function schemaOf(node, scope, inline = false) {
  if (KEYWORDS[node.type]) return KEYWORDS[node.type];
  switch (node.type) {
    case 'TSParenthesizedType':
      return schemaOf(node.typeAnnotation, scope);
    case 'TSFunctionType':
      return undefined; // Only the library takes a function, and it takes it out before the check.
    case 'TSLiteralType':
      if (node.literal.type !== 'StringLiteral') break;
      return { type: 'string', enum: [node.literal.value] };
    case 'TSArrayType':
      return { type: 'array', items: schemaOf(node.elementType, scope) };
    case 'TSUnionType':
      return union(node.types.map((type) => schemaOf(type, scope)).filter(Boolean), node, scope);
    case 'TSIntersectionType':
      return object([], node.types, scope);
    case 'TSTypeLiteral':
      return object(node.members, [], scope);
    case 'TSIndexedAccessType': {
      const list = node.objectType.typeAnnotation?.exprName; // (typeof LIST)[number]
      if (!list) break;
      return { type: 'string', enum: wordsOf(find(list, scope).node.init) };
    }
    case 'TSTypeReference':
    case 'TSExpressionWithTypeArguments':
      return named(node, scope, inline);
  }
  throw fault(
    node,
    scope,
    `${node.type} has no JSON Schema; use a simpler type, or tag the field @unchecked`,
  );
}

/** The schema itself, even of a type that is otherwise a `$ref`. */
const expand = (node, scope) => schemaOf(node, scope, true);

function named(reference, scope, inline) {
  const id = reference.typeName ?? reference.expression;
  const parameter = scope.parameters?.find(({ name }) => name === id.name);
  if (parameter) return schemaOf(parameter.default, scope);
  if (BUILT_IN[id.name]) return BUILT_IN[id.name](reference.typeParameters?.params, scope);
  const { node, statement, file } = find(id, scope);
  const inner = { file, parameters: node.typeParameters?.params };
  const { description, tags } = docOf(statement, inner);
  if ('unchecked' in tags) return {};
  if (tags.definition && !inline) return { $ref: `#/definitions/${tags.definition}` };
  if (node.type === 'TSInterfaceDeclaration') return object(node.body.body, node.extends ?? [], inner);
  return documented(node.typeAnnotation, { description, tags }, inner);
}

/** A field's description is its own comment, and then that of the alias that it names. */
function documented(type, { description, tags }, scope) {
  const plain = 'unchecked' in tags ? {} : schemaOf(type, scope);
  if (!plain) return undefined;
  const schema = {
    ...plain,
    description: [description, plain.description].filter(Boolean).join(' ') || undefined,
  };
  for (const bound of BOUNDS) if (bound in tags) schema[bound] = Number(tags[bound]);
  if ('file' in tags) schema['x-file'] = true;
  if ('script' in tags) schema['x-script'] = true;
  if ('env' in tags) schema['x-env'] = true;
  if ('integer' in tags)
    schema.type = typeList([schema.type].flat().map((name) => (name === 'number' ? 'integer' : name)));
  return schema;
}

/** Messages list fields in this order: inherited ones first, unless `@before` moves a field and those above it. */
function object(members, bases, scope) {
  const inherited = bases.map((base) => expand(base, scope));
  const fields = inherited.flatMap(({ properties }) => Object.entries(properties));
  const required = inherited.flatMap((base) => base.required ?? []);
  const own = [];
  let additionalProperties = false;
  for (const member of members) {
    const doc = docOf(member, scope);
    const schema = documented(member.typeAnnotation.typeAnnotation, doc, scope);
    if (member.type === 'TSIndexSignature') {
      additionalProperties = schema;
      continue;
    }
    own.push([member.key.name ?? member.key.value, schema]);
    if (!member.optional) required.push(own.at(-1)[0]);
    if (!doc.tags.before) continue;
    const place = fields.findIndex(([name]) => name === doc.tags.before);
    if (place < 0) throw fault(member, scope, `@before ${doc.tags.before} names no inherited field`);
    fields.splice(place, 0, ...own.splice(0));
  }
  fields.push(...own);
  const properties = fields.length > 0 ? Object.fromEntries(fields) : undefined;
  return {
    type: 'object',
    properties,
    additionalProperties,
    required: required.length > 0 ? required : undefined,
  };
}

function pick(schema, names) {
  const required = schema.required?.filter((name) => names.includes(name));
  const properties = Object.fromEntries(names.map((name) => [name, schema.properties[name]]));
  return { ...schema, properties, required: required?.length ? required : undefined };
}

/** One schema with a list of types. Words are an `enum` only where nothing but a flag may stand in their place. */
function union(members, node, scope) {
  if (members.length === 1) return members[0];
  const choices = members.map((member) => (member.type === 'boolean' ? [true, false] : member.enum));
  if (choices.every(Boolean)) {
    const areWords = choices.flat().every((choice) => typeof choice === 'string');
    return { type: areWords ? 'string' : undefined, enum: choices.flat() };
  }
  const types = members.flatMap(({ type }) => type);
  if (types.includes(undefined) || new Set(types).size < types.length) {
    throw fault(node, scope, 'each alternative needs a JSON type of its own; or tag the field @unchecked');
  }
  return { ...Object.assign({}, ...members), type: typeList(types), enum: undefined, description: undefined };
}

const typeList = (types) => (types.length === 1 ? types[0] : types);

/** The strings of an `as const` list. */
const wordsOf = (node) =>
  node.type === 'StringLiteral'
    ? [node.value]
    : (node.elements ?? [node.expression ?? node.argument]).flatMap(wordsOf);

function docOf(node, scope) {
  const comment = node.leadingComments?.findLast(
    ({ type, value }) => type === 'CommentBlock' && value[0] === '*',
  );
  const text = (comment?.value ?? '').replace(/^\*|\s*\n\s*\*?/g, ' ').replace(/ +/g, ' ');
  const [description, ...tagTexts] = text.split(/ @(?=\w)/);
  const tags = Object.fromEntries(tagTexts.map((tag) => tag.trim().split(' ')));
  const unknown = Object.keys(tags).find((tag) => !TAGS.includes(tag));
  if (unknown) throw fault(node, scope, `unknown tag @${unknown}; use one of ${TAGS.join(', ')}`);
  const bound = BOUNDS.find((tag) => tag in tags && Number.isNaN(Number(tags[tag])));
  if (bound) throw fault(node, scope, `@${bound} needs a number`);
  // Editors show a schema's description as plain text.
  return { description: description.replaceAll('`', '').trim(), tags };
}

function find(id, scope) {
  const { declared, imported } = read(scope.file);
  if (declared.has(id.name)) return { ...declared.get(id.name), file: scope.file };
  const source = imported.get(id.name);
  if (!source) throw fault(id, scope, `${id.name} is neither declared here nor imported from src/`);
  return find({ ...id, name: source.name }, { file: source.file });
}

const modules = new Map();

function read(file) {
  if (modules.has(file)) return modules.get(file);
  const plugins = [['typescript', { dts: file.endsWith('.d.ts') }]];
  const { program } = parse(readFileSync(file, 'utf8'), { sourceType: 'module', plugins });
  const module = { declared: new Map(), imported: new Map() };
  for (const statement of program.body) {
    if (statement.type === 'ImportDeclaration' && statement.source.value.startsWith('.')) {
      const from = join(dirname(file), statement.source.value.replace(/\.js$/, '.ts'));
      for (const { local, imported } of statement.specifiers) {
        module.imported.set(local.name, { file: from, name: imported?.name });
      }
    }
    const declaration = statement.declaration ?? statement;
    for (const node of declaration.declarations ?? [declaration]) {
      if (node.id) module.declared.set(node.id.name, { node, statement });
    }
  }
  modules.set(file, module);
  return module;
}

const fault = (node, { file }, message) => new Error(`${file}:${node.loc.start.line}: ${message}`);
