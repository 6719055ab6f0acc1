// npm runs this after an install, before packing, and for an install from a git URL.
import { build, markInstalled } from './set-up.js';

markInstalled();
build();
