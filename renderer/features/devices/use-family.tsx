import { type ReactNode, useMemo, useState } from 'react';
import type { Problem } from '../../../app/api/trpc.ts';
import type { DeviceView } from '../../../app/api/views/device-view.ts';
import type { PageProps } from '../../../servers/kit/panel.ts';
import { api, problemOf } from '../../hub/api.ts';
import { ProblemNotice } from '../../hub/problem-notice.tsx';
import { asArray, asObject, asString } from '../../ui/json.ts';
import { Notice } from '../../ui/notice.tsx';
import { BlockedNotice, blockedBy } from '../rules/blocked-notice.tsx';

type Values = Record<string, unknown>;
type Actions = Pick<PageProps, 'call' | 'callForImages' | 'read' | 'save'>;
type Trouble = { problem: Problem } | { blocker: string };

/**
 * What a family's own views can do for a device, and a notice that says why the last thing failed.
 * Calls pass the same pipeline as a client's, and are logged under `window`.
 */
export function useFamily({ name, family }: DeviceView): { actions: Actions; notice: ReactNode } {
  const [trouble, setTrouble] = useState<Trouble>();
  // A page may read on a timer, which must not wipe out why a call failed.
  const [readTrouble, setReadTrouble] = useState<Trouble>();

  const actions = useMemo((): Actions => {
    const server = family ?? '';
    const callForImages: Actions['callForImages'] = async (tool, args) => {
      setTrouble(undefined);
      const params = { name: tool, arguments: { ...args, device_name: name } };
      const result = await request(server, 'tools/call', params, setTrouble);
      if (!result) return undefined;
      const images = asArray(result.content)
        .map(asObject)
        .filter(({ type }) => type === 'image');
      return {
        data: asObject(result.structuredContent),
        images: images.map(({ mimeType, data }) => `data:${mimeType};base64,${data}`),
      };
    };
    return {
      callForImages,
      call: async (tool, args) => (await callForImages(tool, args))?.data,
      async read(uri) {
        const result = await request(server, 'resources/read', { uri }, setReadTrouble);
        if (!result) return undefined;
        setReadTrouble(undefined);
        return JSON.parse(asString(asObject(asArray(result.contents)[0]).text) ?? 'null');
      },
      async save(preferences) {
        setTrouble(undefined);
        try {
          await api.devices.configure.mutate({ device: name, preferences });
          return true;
        } catch (error) {
          setTrouble({ problem: problemOf(error) });
          return false;
        }
      },
    };
  }, [name, family]);

  return { actions, notice: trouble ? <TroubleNotice {...trouble} /> : <ReadNotice trouble={readTrouble} /> };
}

function TroubleNotice(trouble: Trouble): ReactNode {
  if ('blocker' in trouble) return <BlockedNotice title="Blocked, so nothing changed" by={trouble.blocker} />;
  return <ProblemNotice problem={trouble.problem} />;
}

/** The person did not ask for the read, so this one does not scroll into view. */
function ReadNotice({ trouble }: { trouble: Trouble | undefined }): ReactNode {
  return trouble && 'problem' in trouble && <Notice tone="warning">{trouble.problem.reason}</Notice>;
}

async function request(
  server: string,
  method: string,
  params: Values,
  report: (trouble: Trouble) => void,
): Promise<Values | undefined> {
  let result: Values | undefined;
  try {
    for await (const event of await api.inspector.request.mutate({ client: 'window', server, method, params })) {
      if (event.type === 'error') report({ problem: problemIn(event.error.message) });
      if (event.type !== 'result') continue;
      const blocker = blockedBy(event.result);
      if (blocker) report({ blocker });
      else if (event.result.isError)
        report({ problem: problemIn(asString(asObject(asArray(event.result.content)[0]).text)) });
      else result = event.result;
    }
  } catch (error) {
    report({ problem: problemOf(error) });
  }
  return result;
}

/** A tool's failure is worded for a model: a code and the cause, then lines of advice. */
function problemIn(text = 'The call failed.'): Problem {
  const [, code = 'FAILED', reason = text] = /^(?:([A-Z_]+): )?(.+)/.exec(text) ?? [];
  return { code, reason, nextStep: /^Next step: (.*)/m.exec(text)?.[1] ?? '' };
}
