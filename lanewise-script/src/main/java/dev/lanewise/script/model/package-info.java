/**
 * What a script says, whichever language it is written in: buffers, pipelines and a list of commands. Everything is
 * immutable and keeps its line. The parsers have checked names, types and limits, so every buffer that a command names
 * exists.
 */
package dev.lanewise.script.model;
