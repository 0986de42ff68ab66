/** Joins the checks that span commands, for whatever runs commands in order: missing barriers and unwritten memory. */
package dev.lanewise.check.queue;
