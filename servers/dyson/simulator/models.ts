import { z } from 'zod';

/** The product type that each kind of simulated unit answers to. */
export const PRODUCT_TYPES = {
  modern: '438',
  link: '475',
  heating: '527K',
  'link-heating': '455',
  humidifying: '358K',
  tilting: '664',
};

type Model = keyof typeof PRODUCT_TYPES;

export const SimulatorOptions = z.object({
  model: z
    .enum(Object.keys(PRODUCT_TYPES) as Model[])
    .default('modern')
    .meta({ title: 'Model', description: 'Each has its own features and sensors. Link is the oldest generation.' }),
  loseEvery: z
    .int()
    .min(2)
    .optional()
    .meta({ title: 'Lose every nth command', description: 'Real units lose some. Patchbay sends a lost one again.' }),
});
