export const PROJECTS = [
  { id: '7', slug: 'shop-admin', name: 'Admin', platform: null },
  { id: '6', slug: 'shop', name: 'Shop', platform: 'android' },
];

const issue = { level: 'fatal', count: '18', userCount: 7, culprit: null, project: PROJECTS[1], assignedTo: null };
export const ISSUES = [
  {
    ...issue,
    id: '9007199254740993',
    shortId: '2-GO-SHOP-4F',
    title: 'IllegalStateException: closed',
    status: 'unresolved',
  },
  { ...issue, id: '644', shortId: 'SHOP-1', title: 'Long expired', status: 'unresolved' },
  { ...issue, id: '645', shortId: 'SHOP-2', title: 'Fixed', status: 'resolved' },
];

const pay = {
  filename: 'Cart.java',
  function: 'pay',
  lineNo: 88,
  inApp: true,
  context: [
    [87, 'open();'],
    [88, '  db.write();'],
  ],
  vars: { card: 'private' },
};
export const EVENT = {
  eventID: 'ab'.repeat(16),
  release: null,
  user: { email: 'private' },
  tags: [
    { key: 'environment', value: 'prod' },
    { key: 'user', value: 'email:private' },
  ],
  entries: [
    { type: 'breadcrumbs', data: { values: [{ type: 'http' }] } },
    { type: 'request', data: { cookies: 'private' } },
    {
      type: 'exception',
      data: {
        values: [
          { type: 'IOException', value: 'disk', stacktrace: null },
          {
            type: 'IllegalStateException',
            value: 'closed',
            mechanism: { handled: false },
            stacktrace: { frames: [{ function: 'main', lineNo: null }, pay] },
          },
        ],
      },
    },
  ],
};

/** `sessions` and `crashes` are per interval. */
export const RELEASES = [
  { version: 'shop@6.7.0+670', dateCreated: '2026-03-11T09:00:00Z', sessions: 1000, crashes: 15, lasted: 4 },
  { version: 'shop@6.6.0+660', dateCreated: '2026-02-01T09:00:00Z', sessions: 2000, crashes: 2, lasted: 999 },
  { version: '"><script>alert(1)</script>', dateCreated: null, sessions: 10, crashes: 0, lasted: 1 },
];

function build(id: number, version: string, bytes: number | null, app = {}) {
  const sizes = (type: number, size: number): object => ({
    metrics_artifact_type: type,
    download_size_bytes: size,
    install_size_bytes: size * 2,
  });
  return {
    id,
    app_info: {
      app_id: 'com.acme.shop',
      version,
      build_number: id,
      date_added: `2026-03-0${id}T10:00:00Z`,
      artifact_type: 2,
      platform: 'android',
      ...app,
    },
    vcs_info: { head_sha: `sha${id}` },
    size_info: bytes
      ? { state: 2, download_size_bytes: 1, size_metrics: [sizes(1, 5), sizes(0, bytes)] }
      : { state: 1 },
  };
}

export const BUILDS = [
  build(6, '6.8.0', null),
  build(5, '6.7.0', 22_000_000),
  build(4, '6.7.0', 90_000_000, { platform: 'apple', artifact_type: 0 }),
  build(3, '1.0', 5_000_000, { app_id: 'com.acme.admin' }),
  build(2, '6.6.0', 20_000_000),
  build(1, '6.5.0', 20_500_000),
];
