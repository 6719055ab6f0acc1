const UV = 'the Python package manager: see docs.astral.sh/uv.';

const ADVICE = new Map([
  ['npx', 'It comes with Node.js. Get that from nodejs.org.'],
  ['node', 'Install Node.js from nodejs.org.'],
  ['uvx', `It comes with uv, ${UV}`],
  ['uv', `Install uv, ${UV}`],
  ['python', 'Install Python from python.org.'],
  ['python3', 'Install Python from python.org.'],
  ['docker', 'Install Docker: see docs.docker.com/get-docker.'],
]);

export function howToGet(command: string): string {
  return ADVICE.get(command) ?? 'Install it.';
}
