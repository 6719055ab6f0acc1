import { readSettings } from '../kit/config.ts';
import type { ServerConfig } from '../kit/manifest.ts';
import type { Service } from '../kit/service.ts';
import { Settings } from './manifest.ts';
import { type Dependencies, getForecast, getWeather } from './tools.ts';
import { WeatherApi } from './weather-api.ts';

export function start({ settings }: ServerConfig, now = Date.now): Service<Dependencies> {
  return {
    tools: [getWeather, getForecast],
    dependencies: { api: new WeatherApi(readSettings(Settings, settings).url, now), now },
  };
}
