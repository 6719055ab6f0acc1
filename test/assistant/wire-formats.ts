// Each provider's streaming format, written from its public reference. Nothing here uses the SDK that is under test.

export interface Scripted {
  text?: string;
  reasoning?: string;
  /** Arguments that are a string go out as they are. */
  calls?: { name: string; arguments: unknown }[];
  isTooLong?: boolean;
}

/** A request as the model would read it, whatever its format. */
export interface Heard {
  model: string;
  key: string | undefined;
  system: string;
  tools: string[];
  /** In order: what the person said, the model's words and calls, and the calls' results. */
  items: { type: 'user' | 'said' | 'call' | 'result'; id?: string; text: string }[];
}

export const USAGE = { inputTokens: 120, outputTokens: 30 };
const { inputTokens, outputTokens } = USAGE;

let ids = 0;
const json = (value) => (typeof value === 'string' ? value : JSON.stringify(value));
const inPieces = (text = '') => text.match(/.{1,7}/gsu) ?? [];
const textOf = (content) =>
  [content ?? []]
    .flat()
    .map((part) => part.text ?? json(part))
    .join('\n');

const chatCompletions = {
  path: /\/chat\/completions$/,
  hear: (body, headers): Heard => ({
    model: body.model,
    key: headers.authorization?.replace('Bearer ', ''),
    system: textOf(body.messages.find(({ role }) => role === 'system')?.content),
    tools: (body.tools ?? []).map((tool) => tool.function.name),
    items: body.messages.flatMap(({ role, content, tool_calls = [], tool_call_id }) => {
      if (role === 'system') return [];
      if (role === 'tool') return { type: 'result', id: tool_call_id, text: textOf(content) };
      return [
        ...(content ? [{ type: role === 'user' ? 'user' : 'said', text: textOf(content) }] : []),
        ...tool_calls.map(({ id, function: { name } }) => ({ type: 'call', id, text: name })),
      ];
    }),
  }),
  events({ text, reasoning, calls = [], isTooLong }: Scripted) {
    const chunk = (delta, finish_reason = null) => ({ id: 'chat', choices: [{ index: 0, delta, finish_reason }] });
    const usage = { prompt_tokens: inputTokens, completion_tokens: outputTokens };
    return {
      body: [
        ...inPieces(reasoning).map((piece) => chunk({ reasoning: piece })),
        ...inPieces(text).map((content) => chunk({ content })),
        // Local servers number their calls afresh in each reply.
        ...calls.flatMap(({ name, arguments: given }, index) => [
          chunk({ tool_calls: [{ index, id: `call_${index}`, type: 'function', function: { name, arguments: '' } }] }),
          ...inPieces(json(given)).map((piece) => chunk({ tool_calls: [{ index, function: { arguments: piece } }] })),
        ]),
      ],
      end: [
        { ...chunk({}, isTooLong ? 'length' : calls.length > 0 ? 'tool_calls' : 'stop'), x_groq: { usage } },
        { id: 'chat', choices: [], usage },
        '[DONE]',
      ],
    };
  },
};

const responses = {
  path: /\/responses$/,
  hear: (body, headers): Heard => ({
    model: body.model,
    key: headers.authorization?.replace('Bearer ', ''),
    system: textOf(body.input.find(({ role }) => role === 'system' || role === 'developer')?.content),
    tools: (body.tools ?? []).map(({ name }) => name),
    items: body.input.flatMap(({ type, role, content, call_id: id, name, output }) => {
      if (type === 'function_call') return { type: 'call', id, text: name };
      if (type === 'function_call_output') return { type: 'result', id, text: textOf(output) };
      return ['user', 'assistant'].includes(role)
        ? { type: role === 'user' ? 'user' : 'said', text: textOf(content) }
        : [];
    }),
  }),
  events({ text, calls = [], isTooLong }: Scripted) {
    const item = (stage, output_index, fields) => ({
      type: `response.output_item.${stage}`,
      output_index,
      item: fields,
    });
    const message = { type: 'message', id: `msg_${++ids}`, role: 'assistant' };
    const delta = (piece) => ({
      type: 'response.output_text.delta',
      item_id: message.id,
      output_index: 0,
      delta: piece,
    });
    return {
      body: [
        { type: 'response.created', response: { id: `resp_${++ids}`, created_at: 1, model: 'scripted' } },
        ...(text ? [item('added', 0, message), ...inPieces(text).map(delta), item('done', 0, message)] : []),
        ...calls.flatMap(({ name, arguments: given }, index) => {
          const call = { type: 'function_call', id: `fc_${++ids}`, call_id: `call_${ids}`, name };
          return [
            item('added', index + 1, { ...call, arguments: '' }),
            item('done', index + 1, { ...call, arguments: json(given), status: 'completed' }),
          ];
        }),
      ],
      end: [
        {
          type: isTooLong ? 'response.incomplete' : 'response.completed',
          response: {
            incomplete_details: isTooLong ? { reason: 'max_output_tokens' } : null,
            usage: { input_tokens: inputTokens, output_tokens: outputTokens },
          },
        },
      ],
    };
  },
};

const anthropic = {
  path: /\/messages$/,
  hear: (body, headers): Heard => ({
    model: body.model,
    key: headers['x-api-key'],
    system: textOf(body.system),
    tools: (body.tools ?? []).map(({ name }) => name),
    items: body.messages.flatMap(({ role, content }) =>
      content.flatMap((block) => {
        if (block.type === 'tool_use') return { type: 'call', id: block.id, text: block.name };
        if (block.type === 'tool_result') return { type: 'result', id: block.tool_use_id, text: textOf(block.content) };
        return block.type === 'thinking' ? [] : { type: role === 'user' ? 'user' : 'said', text: textOf(block) };
      }),
    ),
  }),
  events({ text, reasoning, calls = [], isTooLong }: Scripted) {
    const blocks = [
      reasoning && [
        { type: 'thinking', thinking: '' },
        { type: 'thinking_delta', thinking: reasoning },
        { type: 'signature_delta', signature: 'signed-by-anthropic' },
      ],
      text && [{ type: 'text', text: '' }, ...inPieces(text).map((piece) => ({ type: 'text_delta', text: piece }))],
      ...calls.map(({ name, arguments: given }) => [
        { type: 'tool_use', id: `toolu_${++ids}`, name, input: {} },
        ...inPieces(json(given)).map((partial_json) => ({ type: 'input_json_delta', partial_json })),
      ]),
    ].filter(Boolean);
    const stop_reason = isTooLong ? 'max_tokens' : calls.length > 0 ? 'tool_use' : 'end_turn';
    return {
      body: [
        {
          type: 'message_start',
          message: { id: `msg_${++ids}`, role: 'assistant', usage: { input_tokens: inputTokens } },
        },
        ...blocks.flatMap(([content_block, ...deltas], index) => [
          { type: 'content_block_start', index, content_block },
          ...deltas.map((delta) => ({ type: 'content_block_delta', index, delta })),
          { type: 'content_block_stop', index },
        ]),
      ],
      end: [
        { type: 'message_delta', delta: { stop_reason }, usage: { output_tokens: outputTokens } },
        { type: 'message_stop' },
      ],
    };
  },
};

const gemini = {
  path: /\/models\/([^/]+):streamGenerateContent$/,
  hear: (body, headers, path): Heard => ({
    model: gemini.path.exec(path)[1],
    key: headers['x-goog-api-key'],
    system: textOf(body.systemInstruction?.parts),
    tools: (body.tools?.[0].functionDeclarations ?? []).map(({ name }) => name),
    items: body.contents.flatMap(({ role, parts }) =>
      parts.map(({ functionCall, functionResponse, ...part }) => {
        if (functionCall) return { type: 'call', id: functionCall.id, text: functionCall.name };
        if (!functionResponse) return { type: role === 'user' ? 'user' : 'said', text: textOf(part) };
        const { content, error } = functionResponse.response;
        return { type: 'result', id: functionResponse.id, text: json(content ?? error) };
      }),
    ),
  }),
  events({ text, calls = [], isTooLong }: Scripted) {
    const chunk = (parts, finishReason?) => ({ candidates: [{ content: { role: 'model', parts }, finishReason }] });
    const usageMetadata = { promptTokenCount: inputTokens, candidatesTokenCount: outputTokens };
    return {
      body: [
        ...inPieces(text).map((piece) => chunk([{ text: piece }])),
        ...calls.map(({ name, arguments: args }) =>
          chunk([{ functionCall: { name, args }, thoughtSignature: 'signed-by-gemini' }]),
        ),
      ],
      end: [{ ...chunk([{ text: '' }], isTooLong ? 'MAX_TOKENS' : 'STOP'), usageMetadata }],
    };
  },
};

export const WIRE_FORMATS = [chatCompletions, responses, anthropic, gemini];
