import { installOnce } from './install.mjs';

installOnce('.');
