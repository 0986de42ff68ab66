/** Results, and the text, JSON and SARIF reports that carry them to the user. */
package dev.lanewise.cli.output;
