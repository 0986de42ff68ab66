/** Reads AmberScript and VkScript into the model, starting at {@link dev.lanewise.script.parse.ScriptParser}. */
package dev.lanewise.script.parse;
