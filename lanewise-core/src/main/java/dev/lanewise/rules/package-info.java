/**
 * Vulkan's valid-usage rules for built-in variables. {@link dev.lanewise.rules.BuiltInTable} has a row of rules for each
 * built-in, and {@link dev.lanewise.rules.BuiltInRules} applies them to every entry point that lists or reaches one.
 * Modules need not be valid in any other way. This runs before every dispatch, so a row is made only when it is asked
 * for, and a name or message only when a rule is broken.
 */
package dev.lanewise.rules;
