import { z } from 'zod';
import { serviceUrl } from '../kit/http/settings.ts';
import type { Manifest } from '../kit/manifest.ts';

export const Settings = z.object({
  url: serviceUrl('API address', 'Change it only for a mirror or a proxy. No key is needed.').default(
    'https://aviationweather.gov/api/data',
  ),
});

export const manifest: Manifest = {
  kind: 'aviation',
  title: 'Aviation weather',
  description: "Any airport's METAR and TAF from aviationweather.gov, raw and decoded. No official briefing.",
  settings: Settings,
};
