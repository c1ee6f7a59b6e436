import plugin = require("./dist/cjs/transformer/hosts/editor/plugin.js");

export = plugin;
