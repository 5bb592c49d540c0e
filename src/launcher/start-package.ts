/** What bin/nextor.js starts: the bundles lie beside this file. */
import { filesIn } from "./folder";
import { Loader, MAIN_BUNDLE } from "./loader";

new Loader(filesIn(__dirname), require).run(MAIN_BUNDLE);
