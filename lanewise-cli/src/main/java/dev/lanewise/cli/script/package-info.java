/** What the commands that run scripts share: choosing scripts, running them side by side, and saving what they leave. */
package dev.lanewise.cli.script;
