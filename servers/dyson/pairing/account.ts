import { z } from 'zod';
import type { Step } from '../../kit/device-kind.ts';
import { Failure } from '../../kit/failure.ts';
import { readAccountDevices } from './account-devices.ts';
import { type Account, Cloud } from './cloud.ts';
import { RATE_LIMITED } from './cloud-failures.ts';
import { countryCode } from './countries.ts';

const USED_ONCE = "Patchbay signs in once, to fetch your purifier's own local credential, and keeps only that.";

const Email = z.object({
  email: z
    .string()
    .trim()
    .refine((email) => /^[^\s@]+@[^\s@]+$/.test(email), 'must be an email address')
    .meta({ title: 'Email' }),
  country: z
    .string()
    .transform((typed) => countryCode(typed) ?? '')
    .refine(Boolean, 'give a code such as GB or US, or its English name')
    .meta({ title: 'Country', description: 'Where the account was made: a code such as GB or US, or the name.' }),
});

const Mobile = z.object({
  mobile: z
    .string()
    .transform((typed) => `+86${typed.replace(/[\s()-]/g, '').replace(/^(\+|00)?86(?=\d{11}$)/, '')}`)
    .refine((mobile) => /^\+861\d{10}$/.test(mobile), 'must be a mobile number in mainland China, with 11 digits')
    .meta({ title: 'Mobile number', description: 'With or without +86.' }),
});

const Code = z.object({
  code: z
    .string()
    .transform((typed) => typed.replace(/[\s-]/g, ''))
    .refine((code) => /^\d{4,8}$/.test(code), 'must be the digits that Dyson sent')
    .meta({ title: 'Code' }),
});

const CodeAndPassword = Code.extend({
  password: z.string().min(1).meta({ secret: true, title: 'MyDyson password' }),
});

/** When Dyson will send no more codes, the last one may still work. */
const lastChallenges = new Map<string, string>();

export const emailStep: Step = {
  title: 'Sign in to MyDyson',
  description: USED_ONCE,
  form: Email,
  action: 'Email me a code',
  submit: (values, signal) => askForCode(Email.parse(values), signal),
};

export const mobileStep: Step = {
  title: 'Sign in to MyDyson in China',
  description: USED_ONCE,
  form: Mobile,
  action: 'Text me a code',
  submit: (values, signal) => askForCode({ ...Mobile.parse(values), country: 'CN' }, signal),
};

async function askForCode(account: Account, signal: AbortSignal): Promise<Step> {
  try {
    const challengeId = await new Cloud(account).sendCode(signal);
    lastChallenges.set(keyOf(account), challengeId);
    return codeStep(account, challengeId);
  } catch (error) {
    const earlier = lastChallenges.get(keyOf(account));
    if (!(earlier && error instanceof Failure && error.code === RATE_LIMITED)) throw error;
    const warning = 'Dyson sent no new code, because too many were asked for. The last one may still work.';
    return { ...codeStep(account, earlier), description: undefined, warning };
  }
}

function codeStep(account: Account, challengeId: string): Step {
  const cloud = new Cloud(account);
  const form = 'email' in account ? CodeAndPassword : Code;
  // A code works once, so the token is held until the list has come, and no longer.
  let token: string | undefined;
  return {
    title: 'Enter the code',
    description: `Dyson has sent a code to ${'email' in account ? account.email : account.mobile}.`,
    form,
    action: 'Sign in',
    async submit(values, signal) {
      const { code: otpCode, ...password } = form.parse(values);
      token ??= await cloud.verify({ challengeId, otpCode, ...password }, signal);
      lastChallenges.delete(keyOf(account));
      const products = await cloud.listDevices(token, signal);
      token = undefined;
      return readAccountDevices(products);
    },
  };
}

function keyOf(account: Account): string {
  return JSON.stringify(account).toLowerCase();
}
