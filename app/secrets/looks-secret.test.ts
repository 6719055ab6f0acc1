import { expect, it } from 'vitest';
import { looksSecret } from './looks-secret.ts';

const filler = 'aB3'.repeat(12);

it.each([
  ...['NOTES_TOKEN', 'apiKey', 'X-API-Key', 'APIKEY', 'PGPASSWORD', 'DB_PASS', 'MYSQL_PWD'].map((name) => [name, 'x']),
  ...['Authorization', 'Cookie', 'AWS_SECRET_ACCESS_KEY', 'GITHUB_PAT', 'AUTH_HEADER'].map((name) => [name, 'x']),
  ...['ghp_', 'sk-ant-', 'xoxb-', 'AIza', 'hf_', 'Bearer '].map((prefix) => ['VALUE', prefix + filler]),
  ['VALUE', `eyJ${filler}.${filler}.${filler}`],
  ['HEADERS', `{"Authorization": "Bearer ${filler}"}`],
  ['DATABASE_URL', 'postgres://app:hunter2@db.example/shop'],
  ['ENDPOINT', 'https://a.example/mcp?team=1&api_key=abc'],
  ['CONNECTION', 'Server=db;Uid=app;Pwd=hunter2'],
])('%s=%s looks secret', (name, value) => {
  expect(looksSecret(name, value)).toBe(true);
});

it.each([
  ...['PATH', 'PWD', 'AUTHOR', 'KEYBOARD', 'MAX_TOKENS', 'TOKEN_FILE', 'AUTH_MODE', 'PUBLIC_KEY'].map((name) => [
    name,
    'x',
  ]),
  ['TOKEN', ''],
  ['USE_AUTH', 'true'],
  ['Authorization', 'Bearer $'.concat('{env:TOKEN}')],
  ['GOOGLE_APPLICATION_CREDENTIALS', '/home/me/account.json'],
  ['DATABASE_URL', 'postgres://app@db.example:5432/shop?sslmode=require'],
  ['FOLDER', '/srv/task-list-of-the-whole-department'],
  ['PLAN', 'Basic subscription'],
])('%s=%s does not', (name, value) => {
  expect(looksSecret(name, value)).toBe(false);
});
