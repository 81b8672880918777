// Starts `sixmat lsp`, and starts it again when its settings change.

const { basename } = require("node:path");
const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

const LANGUAGES = ["7mat", "6mat", "5mat", "4mat", "matag", "matrexp", "mcl"];

/** @type {LanguageClient | undefined} */
let client;

/** @returns {Promise<void>} */
async function start() {
  const settings = workspace.getConfiguration("sixmat");
  /** @type {string[]} */
  const macros = settings.get("macros", []);
  client = new LanguageClient(
    "sixmat",
    { command: settings.get("command", "sixmat"), args: ["lsp"] },
    {
      documentSelector: [
        ...LANGUAGES.map((language) => ({ language })),
        // Other tools use `.g` too, so only the files that the settings name are ours.
        ...macros.map((path) => ({ scheme: "file", pattern: `**/${basename(path)}` })),
      ],
      initializationOptions: { macros },
    },
  );
  await client.start();
}

/** @returns {Promise<void>} */
async function deactivate() {
  if (client?.isRunning()) {
    await client.dispose();
  }
}

/**
 * @param {import("vscode").ExtensionContext} context
 * @returns {Promise<void>}
 */
async function activate(context) {
  const listener = workspace.onDidChangeConfiguration(async (event) => {
    if (event.affectsConfiguration("sixmat")) {
      await deactivate();
      await start();
    }
  });
  context.subscriptions.push(listener);
  await start();
}

module.exports = { activate, deactivate };
