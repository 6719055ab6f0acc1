import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { Logo } from './ui/logo.tsx';
import { Toaster } from './ui/toaster.tsx';

const root = document.getElementById('root');
if (!root) throw new Error('index.html has no element with the id "root".');

createRoot(root).render(
  <StrictMode>
    <main className="grid h-full place-items-center">
      <Logo size={48} withName />
    </main>
    <Toaster />
  </StrictMode>,
);
