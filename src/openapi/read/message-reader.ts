import { isJsonType, parseMediaType } from '../../http/media-type.js';
import { type Documents, itemsOf, type Node, nodeOf, textOf } from '../../match/api-schema/documents.js';
import type { Schemas } from '../../match/api-schema/read-schemas.js';
import { likelyType } from '../../match/api-schema/schema.js';
import type { Content, Credential, Location, Messages, Parameter, Response } from './api.js';
import { upgradeBody, upgradeParameter, upgradeResponse } from './swagger.js';

const USUAL_STYLES = { path: 'simple', query: 'form', header: 'simple', cookie: 'form' };
/** OpenAPI has parameters of these names ignored, since other fields describe them. */
const DESCRIBED_ELSEWHERE = /^(?:accept|content-type|authorization)$/i;

const isLocation = (value: unknown): value is Location => Object.hasOwn(USUAL_STYLES, String(value));

/** Reads what an operation takes and gives. */
export class MessageReader {
  readonly #isSwagger: boolean;

  constructor(
    private readonly documents: Documents,
    private readonly schemas: Schemas,
  ) {
    this.#isSwagger = documents.root.swagger !== undefined;
  }

  messages(path: string, item: Node, operation: Node): Messages {
    const { root } = this.documents;
    const listed = [...itemsOf(item.parameters), ...itemsOf(operation.parameters)].map((each) =>
      this.#follow(each),
    );
    // The operation's own replace those of its path.
    const declared = [
      ...new Map(listed.map((each) => [JSON.stringify([each.in, each.name]), each])).values(),
    ];
    const body = this.#isSwagger
      ? upgradeBody(declared, operation.consumes ?? root.consumes)
      : this.#follow(operation.requestBody);
    const contents = this.#contents(body.content);
    const responses = Object.entries(this.#follow(operation.responses))
      .filter(([status]) => /^(?:[2-5](?:\d\d|XX)|default)$/i.test(status))
      .map(([status, given]) => [status.toUpperCase(), this.#response(given, operation)] as const);
    return {
      parameters: this.#parameters(path, declared),
      body: contents.length > 0 ? { isRequired: body.required === true, contents } : undefined,
      responses: new Map(responses),
      security: itemsOf(operation.security ?? root.security).map((names) =>
        Object.keys(nodeOf(names)).flatMap((name) => this.#credential(name) ?? []),
      ),
    };
  }

  #follow(value: unknown): Node {
    return this.documents.follow(value);
  }

  #parameters(path: string, declared: readonly Node[]): Parameter[] {
    const inPath = Array.from(path.replace(/[?#].*/s, '').matchAll(/\{([^{}]+?)\+?\}/g), ([, name]) => name);
    const undeclared = inPath.filter(
      (name) => !declared.some((each) => each.in === 'path' && each.name === name),
    );
    return [...declared, ...undeclared.map((name): Node => ({ name, in: 'path' }))].flatMap((node) => {
      const name = textOf(node.name);
      if (name === undefined || !isLocation(node.in)) return [];
      const isIgnored =
        node.in === 'path' ? !inPath.includes(name) : node.in === 'header' && DESCRIBED_ELSEWHERE.test(name);
      return isIgnored ? [] : this.#parameter(name, node.in, node);
    });
  }

  #parameter(name: string, location: Location, given: Node): Parameter {
    const node = this.#isSwagger ? upgradeParameter(given) : given;
    const [content] = this.#contents(node.content);
    const style =
      content && isJsonType(content.type) ? 'json' : (textOf(node.style) ?? USUAL_STYLES[location]);
    return {
      name,
      in: location,
      schema: content?.schema ?? this.schemas.of(node.schema),
      style,
      explode: typeof node.explode === 'boolean' ? node.explode : style === 'form',
      isRequired: node.required === true || location === 'path',
      allowsEmpty: node.allowEmptyValue === true,
      examples: content?.examples ?? this.#examples(node),
    };
  }

  #response(given: unknown, operation: Node): Response {
    const written = this.#follow(given);
    const node = this.#isSwagger
      ? upgradeResponse(written, operation.produces ?? this.documents.root.produces)
      : written;
    return {
      headers: Object.entries(nodeOf(node.headers)).map(([name, header]) =>
        this.#parameter(name, 'header', this.#follow(header)),
      ),
      contents: this.#contents(node.content),
    };
  }

  #contents(given: unknown): Content[] {
    return Object.entries(nodeOf(given)).map(([key, media]) => {
      const node = this.#follow(media);
      const written = /^[\w*.+-]+\/[\w*.+-]+(?:\s*;[ -~]*)?$/.test(key.trim()) ? key.trim() : '*/*';
      const { type } = parseMediaType(written);
      const schema = this.schemas.of(node.schema);
      const examples = this.#examples(node);
      if ((isJsonType(type) || type.includes('*')) && likelyType(schema) !== 'string')
        for (const [name, example] of examples) examples.set(name, withoutQuoting(example));
      return { written, type, schema, examples, encoding: nodeOf(node.encoding) };
    });
  }

  #examples({ example, examples }: Node): Map<string, unknown> {
    const named = Object.entries(nodeOf(examples)).map(
      ([name, each]) => [name, this.#follow(each).value] as const,
    );
    return new Map([['', example] as const, ...named].filter(([, value]) => value != null));
  }

  /** Undefined for one that a request cannot show, such as a client certificate. */
  #credential(schemeName: string): Credential | undefined {
    const { components, securityDefinitions } = this.documents.root;
    const node = this.#follow(
      this.#follow(nodeOf(components).securitySchemes ?? securityDefinitions)[schemeName],
    );
    const { type, name, scheme } = node;
    if (type === 'apiKey')
      return isLocation(node.in) && node.in !== 'path' ? { in: node.in, name: String(name) } : undefined;
    const word =
      type === 'oauth2' || type === 'openIdConnect' ? 'bearer' : type === 'basic' ? type : textOf(scheme);
    if (!word || !/^[\w-]+$/.test(word)) return undefined;
    return { in: 'header', name: 'Authorization', scheme: word.charAt(0).toUpperCase() + word.slice(1) };
  }
}

/** Many files give a JSON example as a string that holds the JSON. */
function withoutQuoting(example: unknown): unknown {
  try {
    return typeof example === 'string' && /^\s*[{[]/.test(example) ? JSON.parse(example) : example;
  } catch {
    return example;
  }
}
