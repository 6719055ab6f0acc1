import { readSettings } from '../kit/config.ts';
import type { ServerConfig } from '../kit/manifest.ts';
import type { Service } from '../kit/service.ts';
import { Settings } from './manifest.ts';
import { readFile, readLogFile } from './tools/files.ts';
import { listDirectories, listFiles } from './tools/folders.ts';
import { getDiskUsage, getHardwareInformation, listBlockDevices } from './tools/hardware.ts';
import { getJournalLogs, getServiceLogs } from './tools/journal.ts';
import { getListeningPorts, getNetworkConnections, getNetworkInterfaces } from './tools/network.ts';
import { getProcessInfo, listProcesses } from './tools/processes.ts';
import { getServiceStatus, listServices } from './tools/services.ts';
import { getCpuInformation, getMemoryInformation, getSystemInformation } from './tools/system.ts';

const TOOLS = [
  getSystemInformation,
  getCpuInformation,
  getMemoryInformation,
  getDiskUsage,
  getHardwareInformation,
  listBlockDevices,
  listServices,
  getServiceStatus,
  getServiceLogs,
  getJournalLogs,
  readLogFile,
  listProcesses,
  getProcessInfo,
  getNetworkInterfaces,
  getNetworkConnections,
  getListeningPorts,
  listDirectories,
  listFiles,
  readFile,
];

export function start(config: ServerConfig): Service<object> {
  const settings = readSettings(Settings, config.settings);
  return { tools: TOOLS.map((tool) => tool(settings)), dependencies: {} };
}
