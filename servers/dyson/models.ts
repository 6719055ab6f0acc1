import type { Identity } from '../kit/device-kind.ts';

/** Only for names and hints: a type that is not listed works all the same. */
const MODELS = [
  { type: '475', name: 'Pure Cool Link', retail: ['TP02'] },
  { type: '469', name: 'Pure Cool Link Desk', retail: ['DP01'] },
  { type: '455', name: 'Pure Hot+Cool Link', retail: ['HP02'] },
  { type: '438', name: 'Purifier Cool', retail: ['TP04', 'TP06', 'TP07', 'TP09', 'TP11', 'TP12', 'PC1', 'PC2'] },
  { type: '520', name: 'Pure Cool Desk', retail: ['DP04'] },
  { type: '527', name: 'Purifier Hot+Cool', retail: ['HP04', 'HP06', 'HP07', 'HP09', 'HP11', 'HP1'] },
  { type: '358', name: 'Purifier Humidify+Cool', retail: ['PH01', 'PH02', 'PH03', 'PH04', 'PH05'] },
  { type: '664', name: 'Purifier Big+Quiet', retail: ['BP02', 'BP03', 'BP04', 'BP06'] },
  { type: '897', name: 'HushJet Purifier Compact', retail: ['HJ10'] },
];

/** How a simulator's serial number starts. */
export const SIMULATED_SERIAL = 'SIM-XX-SIMULATED';

const INSTANCE_NAME = /(?:^([A-Z0-9]{1,8})_)?(?<![A-Z0-9])([A-Z0-9]{3}-[A-Z]{2}-[A-Z0-9]{8,57})(?![A-Z0-9])/;
const ROBOT_TYPES = ['N223', '276', '277', 'RB05'];

function modelName(productType: string | undefined): string {
  const model = MODELS.find(({ type }) => productType?.startsWith(type));
  return `Dyson ${model?.name ?? 'purifier'}`;
}

export function isRobotVacuum(productType = ''): boolean {
  return ROBOT_TYPES.includes(productType);
}

/** What a person may have meant: the same model with another generation letter, or the code for a retail name. */
export function siblingTypes(productType: string): string[] {
  const base = MODELS.find(({ retail }) => retail.includes(productType))?.type ?? /^\d{3}/.exec(productType)?.[0];
  if (!base) return [];
  const letters = base === '455' ? ['', 'A'] : ['', 'E', 'K', 'M', 'N'];
  return letters.map((letter) => base + letter).filter((type) => type !== productType);
}

/** Reads an mDNS instance name, which is `TYPE_SERIAL` or a bare serial. */
export function identify(instanceName: string): Identity | undefined {
  const name = instanceName.toUpperCase();
  const [, productType, serial] = INSTANCE_NAME.exec(name) ?? [];
  if (!serial || isRobotVacuum(productType) || name.startsWith('360EYE-')) return undefined;
  return identityOf(productType ? { serial, productType } : { serial });
}

export function identityOf(settings: {
  serial: string;
  productType?: string;
  credential?: string;
}): Identity & { id: string } {
  const { serial, productType } = settings;
  return {
    id: serial,
    model: modelName(productType),
    settings,
    ...(serial.startsWith(SIMULATED_SERIAL) && { simulated: true }),
  };
}
