// Renders resources/icons from the SVG files in its source folder. Run `node scripts/icons.ts` after changing one.
import { existsSync } from 'node:fs';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { delimiter, join } from 'node:path';
import { crc32 } from 'node:zlib';
import { chromium, type Page } from '@playwright/test';

const ICONS = join(import.meta.dirname, '../resources/icons');
const TRAY_STATES = ['idle', 'busy', 'attention', 'paused'];
const WINDOWS_SIZES = [16, 20, 24, 32, 48];

function findChromium(): string {
  const names = ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome', 'chrome.exe'];
  const folders = (process.env.PATH ?? '').split(delimiter);
  const found = folders.flatMap((folder) => names.map((name) => join(folder, name))).find((path) => existsSync(path));
  if (!found) throw new Error(`Rendering icons needs Chromium. Put one of these on PATH: ${names.join(', ')}.`);
  return found;
}

function source(name: string): Promise<string> {
  return readFile(join(ICONS, 'source', `${name}.svg`), 'utf8');
}

async function render(page: Page, svg: string, size: number, style = ''): Promise<Buffer> {
  await page.setViewportSize({ width: size, height: size });
  await page.setContent(
    `<body style="margin:0"><div style="display:grid;box-sizing:border-box;width:${size}px;height:${size}px;${style}">${svg}</div>`,
  );
  return page.screenshot({ omitBackground: true });
}

/** Windows and Linux do not recolour tray icons, so the glyph gets a tile that shows on dark and light panels. */
function tileStyle(state: string, size: number): string {
  const tiles: Record<string, string> = {
    attention: 'background:#f5a93b;color:#1b1204',
    paused: 'background:#667070;color:#fff',
  };
  return `${tiles[state] ?? 'background:#12807c;color:#fff'};border-radius:22%;padding:${Math.round(size / 8)}px`;
}

/** Adds a pHYs chunk, which is where macOS reads a PNG's density. */
function withDensity(png: Buffer, dotsPerInch: number): Buffer {
  const endOfHeader = 33;
  const dotsPerMetre = Math.round(dotsPerInch / 0.0254);
  const chunk = Buffer.alloc(21);
  chunk.writeUInt32BE(9, 0);
  chunk.write('pHYs', 4);
  chunk.writeUInt32BE(dotsPerMetre, 8);
  chunk.writeUInt32BE(dotsPerMetre, 12);
  chunk.writeUInt8(1, 16);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, 17)), 17);
  return Buffer.concat([png.subarray(0, endOfHeader), chunk, png.subarray(endOfHeader)]);
}

/** An ICO file is a six-byte header, a 16-byte entry for each image, and then the images. */
function packIco(images: { size: number; png: Buffer }[]): Buffer {
  const directory = Buffer.alloc(6 + 16 * images.length);
  directory.writeUInt16LE(1, 2);
  directory.writeUInt16LE(images.length, 4);
  let offset = directory.length;
  for (const [index, { size, png }] of images.entries()) {
    const entry = directory.subarray(6 + 16 * index);
    entry.writeUInt8(size, 0);
    entry.writeUInt8(size, 1);
    entry.writeUInt16LE(1, 4);
    entry.writeUInt16LE(32, 6);
    entry.writeUInt32LE(png.length, 8);
    entry.writeUInt32LE(offset, 12);
    offset += png.length;
  }
  return Buffer.concat([directory, ...images.map((image) => image.png)]);
}

async function writeTrayIcons(page: Page, state: string): Promise<void> {
  const svg = await source(`tray-${state}`);
  const stem = join(ICONS, 'tray', state);
  await writeFile(`${stem}Template.png`, withDensity(await render(page, svg, 16), 72));
  await writeFile(`${stem}Template@2x.png`, withDensity(await render(page, svg, 32), 144));
  await writeFile(`${stem}.png`, await render(page, svg, 48, tileStyle(state, 48)));
  const images = [];
  for (const size of WINDOWS_SIZES) images.push({ size, png: await render(page, svg, size, tileStyle(state, size)) });
  await writeFile(`${stem}.ico`, packIco(images));
}

const browser = await chromium.launch({ executablePath: findChromium(), args: ['--disable-background-networking'] });
try {
  const page = await browser.newPage();
  const mark = await source('mark');
  // The macOS icon grid leaves 100 px around the tile.
  await writeFile(
    join(ICONS, 'icon.png'),
    await render(page, mark, 1024, 'padding:100px;filter:drop-shadow(0 10px 12px #0005)'),
  );
  await writeFile(join(ICONS, 'favicon.png'), await render(page, mark, 64));
  await mkdir(join(ICONS, 'tray'), { recursive: true });
  for (const state of TRAY_STATES) await writeTrayIcons(page, state);
} finally {
  await browser.close();
}
