const WORDS: Record<string, string> = {
  MI: 'shallow',
  PR: 'partial',
  BC: 'patches of',
  DR: 'low drifting',
  BL: 'blowing',
  FZ: 'freezing',
  DZ: 'drizzle',
  RA: 'rain',
  SN: 'snow',
  SG: 'snow grains',
  IC: 'ice crystals',
  PL: 'ice pellets',
  GR: 'hail',
  GS: 'small hail',
  UP: 'unknown precipitation',
  BR: 'mist',
  FG: 'fog',
  FU: 'smoke',
  VA: 'volcanic ash',
  DU: 'dust',
  SA: 'sand',
  HZ: 'haze',
  PY: 'spray',
  PO: 'dust whirls',
  SQ: 'squalls',
  FC: 'funnel cloud',
  SS: 'sandstorm',
  DS: 'dust storm',
};
const WHOLE_GROUPS = new Map([
  ['NSW', 'no significant weather'],
  ['+FC', 'tornado or waterspout'],
]);
const GROUP = /^([-+])?(VC)?(TS|SH)?(MI|PR|BC|DR|BL|FZ)?((?:[A-Z]{2})*)$/;

/** Spells out groups such as "-SHRA BR". One that is not understood stays as it is. */
export function weatherInWords(groups: string): string {
  return groups.trim().split(/\s+/).map(groupInWords).join(', ');
}

function groupInWords(group: string): string {
  const [matched, sign, nearby, storm, descriptor = '', codes = ''] = GROUP.exec(group) ?? [];
  const kinds = (codes.match(/../g) ?? []).map((code) => WORDS[code]);
  const whole = WHOLE_GROUPS.get(group);
  if (whole || !matched || kinds.includes(undefined)) return whole ?? group;
  // The sign is that of what falls, never of the thunderstorm.
  const words = [
    storm === 'TS' && (codes ? 'thunderstorm with' : 'thunderstorm'),
    sign && (sign === '+' ? 'heavy' : 'light'),
    WORDS[descriptor],
    kinds.join(' and '),
    storm === 'SH' && 'showers',
    nearby && 'in the vicinity',
  ];
  return words.filter(Boolean).join(' ') || group;
}
