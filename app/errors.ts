// The hub and the bundled servers word their errors alike, and servers import nothing from app/.
export { messageOf, systemCode, UserError } from '../servers/kit/errors.ts';
export { writeFailure } from '../servers/kit/files/write-failure.ts';
