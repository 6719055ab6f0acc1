// The "client" that the suite starts for each scenario. It hands the scenario to the test, which drives one shared hub.
import { request } from 'node:http';

const [desk, url] = process.argv.slice(2);
const { MCP_CONFORMANCE_SCENARIO: name, MCP_CONFORMANCE_CONTEXT: context = '{}' } = process.env;

request(desk, { method: 'POST', agent: false }, (response) => response.resume()).end(
  JSON.stringify({ name, url, context: JSON.parse(context) }),
);
