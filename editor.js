// tsserver resolves a plugin without reading `exports`, so this must be a real path, and one that `typesVersions` leaves alone.
module.exports = require("./dist/cjs/transformer/hosts/editor/tsserver/plugin.js");
