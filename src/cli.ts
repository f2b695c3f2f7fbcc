#!/usr/bin/env node
import { main } from './shell/main';

process.exit(main(process.argv.slice(2), process.argv[1]));
