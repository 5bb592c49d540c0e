#!/usr/bin/env node
require("../dist/nextor.js");
