import { type Answer, type Double, type Received, startDouble } from '../../kit/http/testing/double.ts';

export const TOKEN = 'eyJ.splunk.token';

const entry = (name: string, content: object, app = 'search'): object => ({
  name,
  acl: { app },
  content: { disabled: false, ...content },
});
const alert = (name: string, search: string, more = {}): object =>
  entry(name, { search, actions: 'email, webhook', alert_type: 'always', description: '', ...more });

const COLLECTIONS: Record<string, object[]> = {
  'saved/searches': [
    alert('BT_Alert Logins', '`Auth_Events("a,b", if(x, 1, 2))` failed'),
    alert('BT_Alert 100% "full" *', 'index=os ```was `auth_events` before Okta``` `loop`', { disabled: '1' }),
    ...Array.from({ length: 600 }, (_, n) => entry(`Report ${n}`, { search: 'index=okta', actions: '' })),
    alert('Okta sign-ups', 'index=web'),
    entry('BT_Alert Other app', { search: '`auth_events`', actions: 'email', description: 'Watches OKTA' }, 'security'),
  ],
  'configs/conf-macros': [
    entry('Auth_Events(2)', { definition: '`okta_index` user=$a$', args: 'a, b' }),
    entry('auth_events', { definition: 'index=ldap' }),
    entry('okta_index', { definition: 'index=Okta' }),
    entry('loop', { definition: '`loop`' }),
  ],
  'data/indexes': [
    entry('main', { datatype: 'event' }),
    entry('old', { datatype: 'event', disabled: true }),
    entry('cpu', { datatype: 'metric' }),
  ],
};

/** Newest first, an hour apart. */
const FIRED = ['Disk', 'Logins', 'Disk', 'Say "hi" \\', 'Disk'].map((name, n) => ({
  name,
  epoch: 1_772_366_400 - n * 3600,
}));

/** Keeps Splunk's habits: XML unless asked, one app unless asked, previews, and an end marker with no row. */
export function startSplunk({
  isOld = false,
  tls,
}: {
  isOld?: boolean;
  tls?: { key: string; cert: string };
} = {}): Promise<Double> {
  return startDouble((request) => {
    const { path, headers, method } = request;
    const fields = method === 'POST' ? new URLSearchParams(request.body) : request.query;
    if (headers.authorization !== `Bearer ${TOKEN}`) return refusal(401, 'call not properly authenticated');
    if (fields.get('output_mode') !== 'json') return { body: '<?xml version="1.0"?><feed/>' };
    if (isOld && /v2|servicesNS/.test(path)) return refusal(404, 'Not Found');
    if (path === `/services/search/${isOld ? '' : 'v2/'}jobs/export` && method === 'POST')
      return exported(fields.get('search') ?? '');
    return listed(request);
  }, tls);
}

function refusal(status: number, text: string): Answer {
  return { status, json: { messages: [{ type: 'FATAL', text }] } };
}

function listed({ path, query }: Received): Answer {
  const [, everyApp, name = ''] = /^\/services(NS\/-\/-)?\/(.*)/.exec(path) ?? [];
  const hides = (text: string): boolean =>
    (!everyApp && text.includes('"security"')) || (query.get('datatype') !== 'all' && text.includes('"metric"'));
  const all = COLLECTIONS[name]?.filter((each) => !hides(JSON.stringify(each)));
  if (!all) return refusal(404, 'Not Found');
  const [offset, perPage] = [Number(query.get('offset')), Number(query.get('count') ?? 30) || all.length];
  return {
    json: { entry: all.slice(offset, offset + perPage), paging: { total: all.length, perPage, offset }, messages: [] },
  };
}

function exported(search: string): Answer {
  if (!/^(?:search |\|)/.test(search)) return refusal(400, 'Unknown search command');
  const name = JSON.parse(/ss_name=("(?:[^"\\]|\\.)*")/.exec(search)?.[1] ?? '"*"');
  const epochField = /eval (\w+)=_time/.exec(search)?.[1];
  const events = FIRED.filter((each) => name === '*' || each.name === name).map(({ name: ss_name, epoch }) => ({
    _time: `${new Date((epoch + 19_800) * 1000).toISOString().replace('T', ' ').slice(0, -1)} IST`,
    ss_name,
    ...(epochField && { [epochField]: String(epoch) }),
  }));
  const isCount = search.includes('stats count');
  const rows = isCount
    ? [{ count: String(events.length) }]
    : events.slice(0, Number(/head (\d+)$/.exec(search)?.[1] ?? 99));
  const lines = [
    ...(isCount ? [{ preview: true, offset: 0, result: { count: '1' } }] : []),
    ...rows.map((result, offset) => ({ preview: false, offset, result })),
    { preview: false, lastrow: true },
  ];
  return { body: lines.map((line) => JSON.stringify(line)).join('\n\n') };
}
