import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { Router } from 'wouter';
import { Frame } from './frame/frame.tsx';
import { followHub } from './hub/store.ts';
import { Pane } from './ui/pane.tsx';
import { Toaster } from './ui/toaster.tsx';

const root = document.getElementById('root');
if (!root) throw new Error('index.html has no element with the id "root".');

followHub();

createRoot(root).render(
  <StrictMode>
    <Router base="/app">
      <Pane name="The window">
        <Frame />
      </Pane>
    </Router>
    <Toaster />
  </StrictMode>,
);
