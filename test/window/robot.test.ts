import { describe, expect, test } from 'vitest';
import { Camera } from '../../servers/robot/simulator/camera.ts';
import { CHROMIUM, expectAccessible, type WindowPage } from '../support/browser.ts';
import type { TestHub } from '../support/hub.ts';
import { see, sharedWindow } from './fixtures/shared-window.ts';

let hub: TestHub;
let page: WindowPage;
const { button, dialog } = sharedWindow('/devices', (...shared) => {
  [hub, page] = shared;
});

const drawn = (part) => page.getByRole('img', { name: 'The table from above' }).locator(`[data-part=${part}]`);

describe.skipIf(!CHROMIUM)("an arm's page", () => {
  test('draws a previewed path, then the gripper, the objects and the free space as they change', async () => {
    await hub.api.devices.pairSimulated.mutate({ kind: 'niryo', name: 'Ned', settings: { timeScale: 1e6 } });
    await page.getByRole('link', { name: 'Ned' }).click();
    const parked = await drawn('gripper').getAttribute('transform');
    await button('Preview').click();
    await see(drawn('path')).toHaveCount(1);
    await see(drawn('gripper')).toHaveAttribute('transform', parked);

    await button('Move and look').click();
    await see(drawn('object')).toHaveText(['red square', 'green square', 'blue circle']);
    await see(drawn('free-space')).toHaveCount(1);
    await see(drawn('path')).toHaveCount(0);
    await see(drawn('gripper')).not.toHaveAttribute('transform', parked);
    await expectAccessible(page);
  });

  test('takes four clicks in a frame as the corners, if they go clockwise', async () => {
    await hub.api.devices.configure.mutate({ device: 'Ned', preferences: { cameraCorners: null } });
    await see(page.getByText('corners not marked yet')).toBeVisible();
    await button('Move and mark corners…').click();
    const frame = dialog().getByRole('button', { name: /^Camera frame/ });
    const { corners } = new Camera('niryo');
    async function mark(points) {
      await see(frame.locator('img')).toHaveJSProperty('naturalWidth', 640);
      const scale = (await frame.boundingBox()).width / 640;
      for (const [x, y] of points) await frame.click({ position: { x: x * scale, y: y * scale } });
    }
    await mark(corners.toReversed());
    await see(dialog().getByText('do not go clockwise')).toBeVisible();
    for (const _ of corners) await button('Undo').click();
    await mark(corners);
    await button('Save', dialog()).click();

    await see(page.getByText('corners marked')).toBeVisible();
    const { settings } = await hub.api.devices.get.query({ device: 'Ned' });
    expect(settings.cameraCorners.niryo_ws.flat()).toEqual(corners.flat().map((pixel) => expect.closeTo(pixel, -0.8)));
    await button('Show a frame').click();
    await see(page.getByText(/^Straightened/)).toBeVisible();
  });
});
