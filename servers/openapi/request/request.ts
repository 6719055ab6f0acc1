import type { HttpRequest } from '../../kit/http/request.ts';
import { pathSegment } from '../../kit/http/url-path.ts';
import type { Endpoint, Parameter } from '../document/endpoint.ts';
import type { Json } from '../json.ts';
import { encodeBody } from './body.ts';
import { headerText, pairs, pathText } from './styles.ts';

type Given = Parameter & { value: unknown };

/** `args` have been checked. The path begins at the operation's server. */
export async function requestOf(endpoint: Endpoint, args: Json): Promise<HttpRequest> {
  const given = (place: string): Given[] =>
    endpoint.parameters.flatMap((parameter) => {
      const value = args[parameter.argument];
      if (parameter.in !== place || value === undefined || value === null) return [];
      return { ...parameter, value: parameter.isJson ? JSON.stringify(value) : value };
    });
  const pairsIn = (place: string): string[] => given(place).flatMap((each) => pairs(each.name, each.value, each));

  // Some documents add a fixed query or a fragment, to have one path twice.
  const [template = '', fixedQuery] = endpoint.path.replace(/#.*/, '').split('?');
  const query = [fixedQuery, ...pairsIn('query')].filter(Boolean).join('&');
  const cookie = pairsIn('cookie').join('; ');
  const body = endpoint.body && args.body !== undefined ? await encodeBody(endpoint.body, args.body) : undefined;
  return {
    method: endpoint.method,
    path: fillPath(template, given('path')) + (query && `?${query}`),
    headers: {
      ...Object.fromEntries(given('header').map((each) => [each.name, headerText(each.value, each)])),
      ...(cookie && { cookie }),
      ...(body && { 'content-type': body.type }),
      accept: acceptOf(endpoint),
    },
    body: body?.content,
  };
}

function fillPath(template: string, given: Given[]): string {
  const segments = template.split('/').map((segment) => {
    if (!segment.includes('{')) return segment;
    const filled = segment.replace(/\{(.*?)\}/g, (_whole, name) => {
      const parameter = given.find((each) => each.name === name);
      return parameter ? pathText(name, parameter.value, parameter) : '';
    });
    // It refuses a segment that is empty or only dots, which would reach another operation.
    pathSegment(filled);
    return filled;
  });
  return segments.join('/');
}

function acceptOf({ replyTypes }: Endpoint): string {
  const json = replyTypes.find((type) => /[/+]json\b/i.test(type));
  return json ?? (replyTypes.join(', ') || 'application/json, */*;q=0.5');
}
