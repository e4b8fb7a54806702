import { readFileSync } from "node:fs";
import Ajv from "ajv/dist/2020.js";
import addFormats from "ajv-formats";

const pointer = (...parts) => parts.map((part) => encodeURIComponent(part.replaceAll("/", "~1"))).join("/");

/** Returns a check of requests against Discord's OpenAPI description, which lists what a request does wrong. */
export function openApiCheck(file) {
  const spec = JSON.parse(readFileSync(file, "utf8"));
  const ajv = new Ajv({
    strict: false,
    validateSchema: false,
    inlineRefs: false,
    formats: { snowflake: /^\d+$/, nonce: true },
  });
  addFormats(ajv).addSchema({ paths: spec.paths, components: spec.components }, "discord");
  // A literal segment such as @original wins over a parameter.
  const templates = Object.keys(spec.paths)
    .sort((a, b) => a.split("{").length - b.split("{").length)
    .map((template) => ({ template, pattern: new RegExp(`^${template.replace(/\{\w+\}/g, "[^/]+")}$`) }));

  return ({ method, path, query, body }) => {
    const template = templates.find(({ pattern }) => pattern.test(path))?.template;
    const operation = spec.paths[template]?.[method.toLowerCase()];
    if (!operation) return ["no such operation"];
    const faults = [...query.keys()]
      .filter((name) => !operation.parameters?.some((parameter) => parameter.name === name))
      .map((name) => `no such parameter: ${name}`);
    if (body === undefined) return faults;
    const schema = pointer(
      "paths",
      template,
      method.toLowerCase(),
      "requestBody",
      "content",
      "application/json",
      "schema",
    );
    const validate = ajv.getSchema(`discord#/${schema}`);
    return validate(body) ? faults : [...faults, ajv.errorsText(validate.errors)];
  };
}
