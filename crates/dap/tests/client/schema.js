// The protocol's JSON schema, which `cargo xtask test` finds in an installed package.

import { readFileSync } from "node:fs";

import Ajv from "ajv-draft-04";

// The schema has keywords and integer formats of its own, which constrain nothing.
const ajv = new Ajv({ strict: false, validateFormats: false, allErrors: true });
ajv.addSchema(JSON.parse(readFileSync(process.env.DAP_SCHEMA, "utf8")), "dap");

function definitionOf({ type, event, command, success }) {
  const capitalised = (name) => name[0].toUpperCase() + name.slice(1);
  if (type === "event") return event.startsWith("haldi/") ? "Event" : `${capitalised(event)}Event`;
  if (!success) return "ErrorResponse";
  return command.startsWith("haldi/") ? "Response" : `${capitalised(command)}Response`;
}

/** What is wrong with a message of the adapter's. */
export function violations(message) {
  const definition = definitionOf(message);
  const validate = ajv.getSchema(`dap#/definitions/${definition}`);
  if (!validate) return [`the protocol has no ${definition}`];
  if (validate(message)) return [];
  return [`${ajv.errorsText(validate.errors)} in ${JSON.stringify(message)}`];
}
