import { z } from 'zod';
import type { Step } from '../../kit/device-kind.ts';
import { Failure } from '../../kit/failure.ts';
import { robotVacuum } from '../driver/failures.ts';
import { identityOf, isRobotVacuum } from '../models.ts';
import { credentialFromSticker, readNetworkName } from './credentials.ts';

const Sticker = z.object({
  ssid: z.string().meta({ title: 'Product SSID', description: 'It looks like DYSON-AB1-EU-ABC1234A-475.' }),
  password: z.string().trim().min(1).meta({
    secret: true,
    title: 'Product Wi-Fi password',
    description: 'From the same sticker, with capitals as printed. It is not the password of your home Wi-Fi.',
  }),
});

export const stickerStep: Step = {
  title: 'Copy the sticker',
  description: 'Look under the base, or on the manual.',
  form: Sticker,
  async submit(values) {
    const { ssid, password } = Sticker.parse(values);
    const unit = readNetworkName(ssid);
    if (!unit) {
      throw new Failure({
        code: 'INVALID_STICKER',
        reason: 'That is not the SSID of a Dyson sticker.',
        nextStep:
          "Copy all of it from the sticker, and not your home network's name. With no sticker, use your account.",
        retrySafe: true,
      });
    }
    if (isRobotVacuum(unit.productType)) throw robotVacuum();
    return { devices: [identityOf({ ...unit, credential: credentialFromSticker(password) })] };
  },
};
