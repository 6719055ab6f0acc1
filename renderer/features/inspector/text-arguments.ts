import { asString, type JsonObject, own } from '../../ui/json.ts';

/** A schema for arguments that are all text, as those of prompts and templates are. Undefined if there are none. */
export function textArguments(list: unknown[]): JsonObject | undefined {
  const named = list.flatMap((each) => {
    const name = asString(own(each, 'name'));
    return name === undefined ? [] : { name, each };
  });
  if (named.length === 0) return undefined;
  return {
    type: 'object',
    properties: Object.fromEntries(
      named.map(({ name, each }) => [
        name,
        { type: 'string', title: asString(own(each, 'title')), description: asString(own(each, 'description')) },
      ]),
    ),
    required: named.filter(({ each }) => own(each, 'required') === true).map(({ name }) => name),
  };
}

/** The variables of a URI template. Those of a query, a fragment or a path's end may be left out. */
export function templateVariables(template: string): { name: string; required: boolean }[] {
  return [...template.matchAll(/\{([+#./;?&]?)([^{}]+)\}/g)].flatMap(([, operator = '', names = '']) =>
    names.split(',').map((name) => ({ name: name.replace(/\*$|:\d+$/, ''), required: ['', '+'].includes(operator) })),
  );
}
