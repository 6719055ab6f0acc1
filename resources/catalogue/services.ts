import { z } from 'zod';
import { commandRecipe, hostedRecipe, npmRecipe, pythonRecipe } from '../../app/catalogue/recipe.ts';
import { path, port, secret, text, toggle, webAddress } from '../../servers/kit/fields.ts';

const DRIVE = { package: '@piotr-agier/google-drive-mcp', version: '2.10.0' };
const AWS = { package: 'awslabs.bedrock-kb-retrieval-mcp-server', version: '1.1.2' };

export const SERVICES = [
  pythonRecipe({
    name: 'email',
    title: 'Email',
    description: 'Read and send mail over IMAP and SMTP. A community server.',
    keywords: 'inbox gmail icloud',
    package: 'mcp-email-server',
    version: '1.13.3',
    form: z.object({
      address: text('Email address', undefined, 'name@example.com'),
      password: secret('Password', 'Gmail and iCloud want an app password.'),
      user: text('User name', 'If it is not the address.').optional(),
      imapHost: text('IMAP host', undefined, 'imap.example.com'),
      imapPort: port('IMAP port', 993),
      smtpHost: text('SMTP host', undefined, 'smtp.example.com'),
      smtpPort: port('SMTP port', 465),
      startTls: toggle('Send with STARTTLS', false, 'Usual on port 587.'),
      recipients: text('Allowed recipients', 'With commas between them, or * for anyone.').optional(),
    }),
    launch: (values) => ({
      args: ['stdio'],
      env: {
        MCP_EMAIL_SERVER_EMAIL_ADDRESS: values.address,
        MCP_EMAIL_SERVER_PASSWORD: values.password,
        MCP_EMAIL_SERVER_USER_NAME: values.user,
        MCP_EMAIL_SERVER_IMAP_HOST: values.imapHost,
        MCP_EMAIL_SERVER_IMAP_PORT: values.imapPort,
        MCP_EMAIL_SERVER_SMTP_HOST: values.smtpHost,
        MCP_EMAIL_SERVER_SMTP_PORT: values.smtpPort,
        MCP_EMAIL_SERVER_SMTP_SSL: values.startTls && 'false',
        MCP_EMAIL_SERVER_SMTP_START_SSL: values.startTls && 'true',
        MCP_EMAIL_SERVER_ALLOWED_RECIPIENTS: values.recipients,
      },
    }),
  }),
  npmRecipe({
    name: 'slack',
    title: 'Slack',
    description: 'Read channels and threads, and post if you allow it. A community server.',
    keywords: 'chat messages',
    homepage: 'https://github.com/korotovsky/slack-mcp-server',
    package: 'slack-mcp-server',
    version: '1.3.0',
    form: z.object({
      token: secret('Token', "A user's token starts with xoxp, and a bot's with xoxb."),
      bot: toggle("It is a bot's token", false, 'A bot cannot search.'),
      post: toggle('Allow posting', false),
    }),
    launch: ({ token, bot, post }) => ({
      args: ['--transport', 'stdio'],
      env: {
        [bot ? 'SLACK_MCP_XOXB_TOKEN' : 'SLACK_MCP_XOXP_TOKEN']: token,
        SLACK_MCP_ADD_MESSAGE_TOOL: post && 'true',
      },
    }),
  }),
  npmRecipe({
    ...DRIVE,
    name: 'google-drive',
    title: 'Google Drive',
    description: 'Find, read and edit files, documents and spreadsheets. A community server.',
    keywords: 'docs sheets slides gdrive',
    homepage: 'https://github.com/piotr-agier/google-drive-mcp',
    notes: [
      `Sign in once from a terminal. Set GOOGLE_DRIVE_OAUTH_CREDENTIALS to the client file, and run: npx -y ${DRIVE.package}@${DRIVE.version} auth`,
    ],
    form: z.object({
      clientFile: path(
        'file',
        'OAuth client file',
        'Make a client of the type "Desktop app" in Google Cloud, and download it.',
      ),
    }),
    launch: ({ clientFile }) => ({ env: { GOOGLE_DRIVE_OAUTH_CREDENTIALS: clientFile } }),
  }),
  commandRecipe(
    {
      name: 'aws-knowledge',
      title: 'AWS knowledge bases',
      description: 'Query your Amazon Bedrock knowledge bases.',
      keywords: 'rag retrieval kb',
      homepage: 'https://github.com/awslabs/mcp',
      version: AWS.version,
      notes: ['It sees only knowledge bases with the tag mcp-multirag-kb=true. Give a profile, or a pair of keys.'],
      form: z.object({
        region: text('Region', undefined, 'us-east-1'),
        profile: text('Profile').optional(),
        keyId: secret('Access key id').optional(),
        key: secret('Secret access key').optional(),
      }),
      launch: ({ region, profile, keyId, key }) => ({
        // On Windows, the dot in its name passes for a file ending.
        args: ['--from', `${AWS.package}@${AWS.version}`, AWS.package + (process.platform === 'win32' ? '.exe' : '')],
        env: { AWS_REGION: region, AWS_PROFILE: profile, AWS_ACCESS_KEY_ID: keyId, AWS_SECRET_ACCESS_KEY: key },
      }),
    },
    { program: 'uvx' },
  ),
  hostedRecipe({
    name: 'home-assistant',
    title: 'Home Assistant',
    description: 'Read and control the things that your Home Assistant exposes.',
    keywords: 'smart home lights hass',
    homepage: 'https://www.home-assistant.io/integrations/mcp_server',
    notes: ['In Home Assistant, first add the integration "Model Context Protocol Server", and expose some entities.'],
    form: z.object({
      address: webAddress('Address', undefined, 'http://homeassistant.local:8123'),
      token: secret('Long-lived access token', "Make one in an administrator's profile, under Security."),
    }),
    reach: ({ address, token }) => ({
      url: `${address.replace(/\/api\/mcp$/, '')}/api/mcp`,
      headers: { Authorization: `Bearer ${token}` },
    }),
  }),
  hostedRecipe({
    name: 'cyberwave',
    title: 'Cyberwave',
    description: 'Inspect and drive robots and their digital twins.',
    keywords: 'robotics arm simulation',
    notes: ["Its tools can move real robots. Cyberwave's own limits apply, and Patchbay adds none."],
    form: z.object({ key: secret('API key') }),
    reach: ({ key }) => ({ url: 'https://mcp.cyberwave.com/mcp', headers: { Authorization: `Bearer ${key}` } }),
  }),
];
