import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { describeIssues, type Failure } from '../../kit/failure.ts';
import { refusal } from '../failures.ts';
import type { Preferences } from '../settings.ts';
import type { Sighting } from '../table/objects.ts';
import { fromBox, fromMask, PixelBox, type View } from './outlines.ts';
import type { Picture } from './straighten.ts';
import { type Entry, type Streams, withStreams } from './streams.ts';

const POLL_MS = 25;
/** A detector that was busy with the frame before gets this long to answer again. */
const SECOND_ANSWER_MS = 300;
const FRESH_MS = 2000;

const Detections = z.array(
  z
    .object({
      label: z.string().nullish(),
      class_name: z.string().nullish(),
      bbox: PixelBox,
      mask_data: z.string().nullish(),
      mask_shape: z.array(z.int().positive()).nullish(),
    })
    .refine(({ label, class_name }) => label || class_name, 'has no label'),
);

/** Publishes a frame, and reads what an outside detector makes of it. `touchedAt` is when the table last changed. */
export function detect(
  preferences: Preferences,
  frame: Picture & View & { id: number },
  touchedAt: number,
  signal: AbortSignal,
): Promise<Sighting[]> {
  return withStreams(preferences, async (streams) => {
    const read = (): Promise<(Entry | undefined)[]> =>
      Promise.all([streams.newest('detected_objects'), streams.newest('annotated_camera')]);
    const [earlier, earlierDrawing] = await read();
    const sentAt = await publish(streams, frame);
    const unchangedMs = Date.now() - touchedAt;
    let [answer, drawing] = [earlier, earlierDrawing];
    for (let deadline = performance.now() + preferences.detectorSeconds * 1000; performance.now() < deadline; ) {
      await sleep(POLL_MS, undefined, { signal });
      [answer, drawing] = await read();
      if (answer?.id !== earlier?.id || drawing?.id !== earlierDrawing?.id)
        deadline = Math.min(deadline, performance.now() + SECOND_ANSWER_MS);
    }
    if (answer && answer.id !== earlier?.id) return sightingsIn(answer, frame);
    // For an empty table a detector publishes no objects, but it still draws its frame.
    if (drawing?.id !== earlierDrawing?.id) return [];
    if (answer && sentAt - answer.ms < Math.min(FRESH_MS, unchangedMs)) return sightingsIn(answer, frame);
    throw silence(preferences, answer && sentAt - answer.ms, drawing !== undefined);
  });
}

/** The whole list at any age, since a writer replaces it. */
export async function readLabels(streams: Streams): Promise<string[]> {
  const entry = await streams.newest('detectable_labels');
  return entry ? parseField(entry, 'labels', z.array(z.string())) : [];
}

export async function addLabels(streams: Streams, added: readonly string[]): Promise<void> {
  const labels = [...new Set([...(await readLabels(streams)), ...added])];
  await streams.add('detectable_labels', 1, { labels: JSON.stringify(labels), label_count: labels.length });
}

function publish(
  streams: Streams,
  { jpeg, width, height, workspace, id }: Parameters<typeof detect>[1],
): Promise<number> {
  return streams.add('robot_camera', 5, {
    image_data: jpeg.toString('base64'),
    format: 'jpeg',
    width,
    height,
    channels: 3,
    dtype: 'uint8',
    compressed_size: jpeg.length,
    original_size: width * height * 3,
    metadata: JSON.stringify({ workspace_id: workspace.id, frame_id: id, robot_pose: {}, image_source: 'patchbay' }),
  });
}

function sightingsIn(entry: Entry, view: View): Sighting[] {
  return parseField(entry, 'objects', Detections).map(({ label, class_name, bbox, mask_data, mask_shape }) => {
    const name = label || class_name || '';
    const [height, width] = mask_shape ?? [];
    const bytes = Buffer.from(mask_data ?? '', 'base64');
    const isWholeFrame = height === view.height && width === view.width && bytes.length === height * width;
    return (isWholeFrame && fromMask(name, { bytes, width, height }, view.workspace)) || fromBox(name, bbox, view);
  });
}

function parseField<Schema extends z.ZodType>({ fields }: Entry, name: string, schema: Schema): z.output<Schema> {
  try {
    return schema.parse(JSON.parse(fields[name] ?? ''));
  } catch (error) {
    const cause = error instanceof z.ZodError ? describeIssues(error) : 'it is not JSON';
    throw refusal(
      'BAD_DETECTIONS',
      `The detector's "${name}" cannot be read: ${cause}.`,
      'Have the user check the detector.',
    );
  }
}

function silence({ detectorSeconds }: Preferences, ageMs: number | undefined, draws: boolean): Failure {
  const waited = `The detector did not answer within ${detectorSeconds} s.`;
  const meaning = draws
    ? 'It used to draw every frame and has not drawn this one, so it has stopped or is too slow.'
    : 'It is not running, or the table is empty: it says nothing in either case.';
  const nextStep = 'Have the user check that it runs, or look with capture_frame and call report_objects.';
  if (ageMs === undefined) return refusal('DETECTOR_SILENT', `${waited} ${meaning}`, nextStep);
  const stale = `Its last detections are ${Math.round(ageMs / 1000)} s old, and were not used.`;
  return refusal('STALE_DETECTIONS', `${waited} ${stale} ${meaning}`, nextStep);
}
