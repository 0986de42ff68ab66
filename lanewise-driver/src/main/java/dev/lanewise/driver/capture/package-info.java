/**
 * Writes a command as an AmberScript file that replays it. What is written here is a stored format: docs/scripts.md has
 * the extensions that it uses, and later releases must read them.
 */
package dev.lanewise.driver.capture;
