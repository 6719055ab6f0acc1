import { homedir } from 'node:os';
import {
  app,
  BrowserWindow,
  dialog,
  Menu,
  Notification,
  nativeTheme,
  powerMonitor,
  session,
  shell,
  Tray,
} from 'electron';
import { keepHeapSmall } from '../keep-heap-small.ts';
import { log } from '../log.ts';
import { runDesktopApp } from './lifecycle.ts';
import { createShell } from './shell.ts';

// The hub serves every client, so a fault in one part must not end it, or hold it up behind Electron's error dialog.
process.on('uncaughtException', log.fault);
process.on('unhandledRejection', log.fault);
process.stderr.on('error', () => {});

const electron = { app, BrowserWindow, dialog, Menu, Notification, nativeTheme, powerMonitor, session, shell, Tray };
const { platform, argv, env, execPath, versions } = process;
const host = { platform, argv, env, execPath, versions, userFolder: homedir(), codeFolder: import.meta.dirname };

// Not awaited: Electron becomes ready only once this module has been evaluated.
void runDesktopApp(createShell(electron, host)).then(keepHeapSmall);
