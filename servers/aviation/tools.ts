import { z } from 'zod';
import type { CallContext } from '../kit/results.ts';
import { defineTool } from '../kit/tool.ts';
import { Forecast, forecastOf, Observation, observationOf } from './reports.ts';
import type { WeatherApi } from './weather-api.ts';

export interface Dependencies {
  api: WeatherApi;
  now(): number;
}

const location = z
  .string()
  .trim()
  .regex(
    /^[A-Za-z0-9]{4}$/,
    'give one four-character ICAO code, such as KMCO or EGLL, not a city or an IATA code such as MCO',
  )
  .toUpperCase()
  .describe("The airport's four-character ICAO code, such as KMCO or EGLL. Not its three-letter IATA code.");

export const getWeather = defineTool({
  name: 'get_aviation_weather',
  title: 'Get airport weather',
  description:
    "Get an airport's latest observed weather: the raw METAR beside its decoding, flight category and age. Use it for conditions now. It is no official briefing.",
  input: { location },
  output: Observation,
  annotations: { readOnlyHint: true, openWorldHint: true },
  run: async ({ location }, { api, now, signal }: Dependencies & CallContext) =>
    observationOf(await api.latestMetar(location, signal), now()),
});

export const getForecast = defineTool({
  name: 'get_aviation_weather_forecast',
  title: 'Get airport forecast',
  description:
    "Get an airport's forecast for about the next day: the raw TAF beside its decoded periods, their flight categories and its age. Small airfields have none. It is no official briefing.",
  input: { location },
  output: Forecast,
  annotations: { readOnlyHint: true, openWorldHint: true },
  run: async ({ location }, { api, now, signal }: Dependencies & CallContext) =>
    forecastOf(await api.latestTaf(location, signal), now()),
});
