import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { z } from 'zod';
import type { CallContext } from '../../kit/results.ts';
import { defineTool } from '../../kit/tool.ts';
import { refusal } from '../failures.ts';
import { ignore } from '../waiting.ts';

const LONGEST_SPEECH_MS = 120_000;

const POWERSHELL =
  '[Console]::InputEncoding = [Text.Encoding]::UTF8; Add-Type -AssemblyName System.Speech; ' +
  '(New-Object System.Speech.Synthesis.SpeechSynthesizer).Speak([Console]::In.ReadToEnd())';

/** Each reads its text from stdin, so that no text can become an option or a command. */
const PROGRAMS: Partial<Record<NodeJS.Platform, string[][]>> = {
  darwin: [['say']],
  win32: [['powershell.exe', '-NoProfile', '-NonInteractive', '-Command', POWERSHELL]],
};
const OTHERWISE = [
  ['espeak-ng', '--stdin'],
  ['espeak', '--stdin'],
  ['spd-say', '--wait', '--pipe-mode'],
];

export const speak = defineTool({
  name: 'speak',
  title: 'Speak',
  description: "Say something aloud through this computer's speakers, such as a warning before the arm moves.",
  input: { text: z.string().trim().min(1).max(1000).describe('What to say.') },
  output: z.object({ spoken: z.string(), program: z.string() }),
  annotations: {},
  async run({ text }, { signal }: CallContext) {
    // Speech programs take "[[" anywhere, and "!-!" at the start of a line, as a command to themselves.
    const plain = text.replace(/\[(?=\[)/g, '[ ').replace(/!-!|\p{Cc}/gu, ' ');
    for (const [program = '', ...args] of PROGRAMS[process.platform] ?? OTHERWISE) {
      const child = spawn(program, args, {
        stdio: ['pipe', 'ignore', 'ignore'],
        signal,
        timeout: LONGEST_SPEECH_MS,
        windowsHide: true,
      });
      child.stdin.on('error', ignore).end(`${plain}\n`);
      const [status] = await once(child, 'close').catch(() => ['missing']);
      signal.throwIfAborted();
      if (status === 0) return { spoken: text, program };
      if (status !== 'missing')
        throw refusal(
          'SPEECH_FAILED',
          `${program} could not speak.`,
          "Check the computer's sound. Go on without speech.",
        );
    }
    throw refusal(
      'NO_SPEECH_PROGRAM',
      'This computer has no speech program.',
      'The user can install espeak-ng. Go on without speech.',
    );
  },
});
