/** Pictures of which invocation sits in which lane, for terminals and as SVG. */
package dev.lanewise.cli.map;
