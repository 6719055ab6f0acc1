import { z } from 'zod';

/** A path on a Linux machine, which need not be this one. */
export const absolutePath = z
  .string()
  .max(4096)
  .refine((path) => path.startsWith('/'), 'give a full path, which starts with "/"')
  .refine((path) => !path.split('/').includes('..'), 'a path may not have ".." in it')
  .refine((path) => !/[\0\r\n]/.test(path), 'a path may not hold a line break or NUL');
