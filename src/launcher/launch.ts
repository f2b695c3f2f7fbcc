#!/usr/bin/env node
import { CachedBundle } from './cached-bundle';

new CachedBundle(__dirname).run(require);
