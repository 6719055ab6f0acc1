// npm runs this after an install, before packing, and for an install from a git URL.
import { buildIfStale, markInstalled } from './set-up.js';

markInstalled();
buildIfStale();
