import { main } from '#shell/cli/main';

main(process.argv.slice(2), process.argv[1]).then(process.exit);
