/** What bin/nextor.js starts: the bundles lie beside this file. */
import { filesIn } from "./folder";
import { bundleFor } from "./families";
import { Loader } from "./loader";

new Loader(filesIn(__dirname), require).run(bundleFor(process.argv[2]));
