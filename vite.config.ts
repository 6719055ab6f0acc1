import { join } from 'node:path';
import tailwindcss from '@tailwindcss/vite';
import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';

export default defineConfig({
  root: join(import.meta.dirname, 'renderer'),
  base: '/app/',
  publicDir: false,
  plugins: [react(), tailwindcss()],
  build: {
    outDir: join(import.meta.dirname, 'dist/window'),
    emptyOutDir: true,
    // The content policy refuses fonts and scripts in data: URLs.
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
    // The page loads from loopback, where transfer size costs next to nothing.
    reportCompressedSize: false,
    chunkSizeWarningLimit: 1500,
  },
});
