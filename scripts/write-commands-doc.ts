// Writes docs/commands.md from the commands' declarations. A test fails if the page is out of date.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { referencePage } from '#shell/help/reference';
import { helpTopics } from '#shell/prompt/commands';

writeFileSync(join(__dirname, '..', 'docs', 'commands.md'), referencePage(helpTopics()));
