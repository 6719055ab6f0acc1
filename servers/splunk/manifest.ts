import { z } from 'zod';
import { path, text } from '../kit/fields.ts';
import { bearerToken, serviceUrl, trustSettings } from '../kit/http/settings.ts';
import type { Manifest } from '../kit/manifest.ts';

export const Settings = z.object({
  url: serviceUrl(
    'Splunk address',
    'The management port, usually 8089, and not the web port.',
    'https://splunk.example.com:8089',
  ),
  token: bearerToken('From Settings, Tokens in Splunk. Give it a role that can only read.'),
  data_dictionary: path(
    'file',
    'Data dictionary',
    'A CSV file that describes your indexes and source types to a model.',
  ).optional(),
  alert_prefix: text(
    'Alert prefix',
    'The prompt that finds alerts looks only at those with this in their title.',
    'BT_Alert',
  ).optional(),
  extra_commands: text(
    'Extra search commands',
    "Your apps' own commands that only read, separated by commas.",
  ).optional(),
  ...trustSettings,
});

export const manifest: Manifest = {
  kind: 'splunk',
  title: 'Splunk',
  description: 'Run read-only searches, and list alerts, saved searches, indexes and macros.',
  settings: Settings,
};
