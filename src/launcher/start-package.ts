/** What bin/nextor.js starts: the bundles lie beside this file. */
import { filesIn } from "./folder";
import { start } from "./start";

start(filesIn(__dirname));
