import plugin = require("./dist/cjs/transformer/hosts/editor/tsserver/plugin.js");

export = plugin;
