import type { Way } from '../../kit/device-kind.ts';

export const ways: Way[] = [
  {
    name: 'account',
    title: 'With your MyDyson account',
    description: 'Works for every model. You sign in once, with a code that Dyson emails to you.',
    begin: async () => (await import('./account.ts')).emailStep,
  },
  {
    name: 'china',
    title: 'With a MyDyson account in mainland China',
    description: 'You sign in once, with a code that Dyson sends to your phone.',
    begin: async () => (await import('./account.ts')).mobileStep,
  },
  {
    name: 'sticker',
    title: 'With the sticker',
    description: 'For units made before about 2020, which have a Wi-Fi sticker. It needs no account.',
    begin: async () => (await import('./sticker.ts')).stickerStep,
  },
];
