import { type Json, keyword, listOf, objectOf, stringOf } from '../json.ts';
import { type Document, Unusable } from './document.ts';
import type { Operation } from './operations.ts';
import { fromVersion2 } from './version-2.ts';

/** The request itself decides these, whatever parameters the document declares. */
const OWN_HEADERS =
  /^(?:accept|accept-encoding|authorization|connection|content-length|content-type|cookie|host|transfer-encoding)$/i;

/** In order of preference. */
const BODY_KINDS = {
  json: /^[^;]*[/+]json\b|^(?:\*|application)\/\*/i,
  form: /^application\/x-www-form-urlencoded/i,
  multipart: /^multipart\/form-data/i,
  text: /^text\/|^[^;]*[/+](?:xml|yaml)\b/i,
  file: /^/,
};

export interface Style {
  style: string;
  explode: boolean;
  delimiter: string;
  allowReserved: boolean;
}

export interface Parameter extends Style {
  /** Its name among the tool's arguments. */
  argument: string;
  name: string;
  in: string;
  required: boolean;
  description: string;
  schema: unknown;
  /** Its value is sent as JSON text. */
  isJson: boolean;
}

export interface Body {
  kind: keyof typeof BODY_KINDS;
  mediaType: string;
  required: boolean;
  description: string;
  schema: unknown;
  encoding: Json;
}

/** An operation in one shape for all versions. */
export interface Endpoint extends Operation {
  parameters: Parameter[];
  body: Body | undefined;
  /** The media types, and the headers in lower case, that a successful reply is said to have. */
  replyTypes: string[];
  replyHeaders: string[];
}

/** `isSupplied` tells a parameter that is a credential, and so no argument. Throws `Unusable`. */
export function endpointOf(
  operation: Operation,
  document: Document,
  isSupplied: (place: string, name: string) => boolean,
): Endpoint {
  const { definition, pathItem, path } = operation;
  const undeclared = [...path.matchAll(/\{(.*?)\}/g)].map(([, name]) => ({
    name,
    in: 'path',
    type: 'string',
    schema: { type: 'string' },
  }));
  const declared = [...listOf(pathItem.parameters), ...listOf(definition.parameters)].map((each) =>
    withPlace(document.resolve(each), document),
  );
  const merged = [
    ...new Map([...undeclared, ...declared].map((each): [string, Json] => [`${each.in} ${each.name}`, each])).values(),
  ];
  const { parameters, requestBody } = document.isVersion2
    ? fromVersion2(definition, merged, document.root)
    : { parameters: merged, requestBody: document.resolve(definition.requestBody) };
  const body = bodyOf(objectOf(requestBody));

  const isArgument = ({ in: place, name }: Json): boolean => {
    if (!stringOf(name) || isSupplied(stringOf(place), stringOf(name))) return false;
    if (place === 'header') return !OWN_HEADERS.test(stringOf(name));
    return place === 'query' || place === 'cookie' || (place === 'path' && path.includes(`{${name}}`));
  };
  const taken = new Set(body ? ['body'] : []);
  return {
    ...operation,
    parameters: parameters.filter(isArgument).map((each) => parameterOf(each, taken)),
    body,
    ...repliesOf(definition, document),
  };
}

/** To drop a parameter unseen would offer a tool that cannot send it. */
function withPlace(parameter: Json, { isVersion2 }: Document): Json {
  const places = ['path', 'query', 'header', ...(isVersion2 ? ['body', 'formData'] : ['cookie'])];
  const place = places.find((each) => each.toLowerCase() === keyword(parameter.in));
  if (place) return { ...parameter, in: place };
  throw new Unusable(
    `the parameter "${stringOf(parameter.name)}" is in "${stringOf(parameter.in)}", not in one of ${places.join(', ')}`,
  );
}

export function styleOf({ style: given, explode, delimiter, allowReserved }: Json, usual: 'form' | 'simple'): Style {
  const style = stringOf(given) || usual;
  return {
    style,
    explode: typeof explode === 'boolean' ? explode : style === 'form',
    delimiter: stringOf(delimiter) || ({ spaceDelimited: ' ', pipeDelimited: '|' }[style] ?? ','),
    allowReserved: allowReserved === true,
  };
}

function parameterOf(parameter: Json, taken: Set<string>): Parameter {
  const [name, place] = [stringOf(parameter.name), stringOf(parameter.in)];
  // Clients refuse other characters in an argument's name, and `page[size]` is common.
  const plain =
    name
      .replace(/^[^\w.-]+|[^\w.-]+$/g, '')
      .replace(/[^\w.-]+/g, '_')
      .slice(0, 48) || place;
  let argument = plain;
  for (let count = 1; taken.has(argument); count++) argument = `${plain}_${place}${count > 1 ? count : ''}`;
  taken.add(argument);
  const [mediaType = '', content] = Object.entries(objectOf(parameter.content))[0] ?? [];
  return {
    ...styleOf(parameter, place === 'query' || place === 'cookie' ? 'form' : 'simple'),
    argument,
    name,
    in: place,
    required: place === 'path' || parameter.required === true,
    description: stringOf(parameter.description),
    schema: parameter.schema ?? objectOf(content).schema,
    isJson: BODY_KINDS.json.test(mediaType),
  };
}

function bodyOf({ content, required, description }: Json): Body | undefined {
  for (const [kind, pattern] of Object.entries(BODY_KINDS) as [Body['kind'], RegExp][]) {
    const [mediaType, media] = Object.entries(objectOf(content)).find(([type]) => pattern.test(type)) ?? [];
    if (!mediaType) continue;
    const { schema, encoding } = objectOf(media);
    return {
      kind,
      mediaType,
      schema,
      encoding: objectOf(encoding),
      required: required === true,
      description: stringOf(description),
    };
  }
  return undefined;
}

function repliesOf({ responses, produces }: Json, document: Document): Pick<Endpoint, 'replyTypes' | 'replyHeaders'> {
  const successes = Object.entries(objectOf(responses)).flatMap(([status, response]): Json[] => {
    try {
      return status.startsWith('2') ? [document.resolve(response)] : [];
    } catch (error) {
      // A call needs no description of its reply.
      if (error instanceof Unusable) return [];
      throw error;
    }
  });
  const typesOf = ({ schema, content }: Json): string[] =>
    schema ? listOf(produces ?? document.root.produces).map(stringOf) : Object.keys(objectOf(content));
  return {
    replyTypes: [...new Set(successes.flatMap(typesOf))],
    replyHeaders: successes.flatMap(({ headers }) => Object.keys(objectOf(headers)).map((name) => name.toLowerCase())),
  };
}
