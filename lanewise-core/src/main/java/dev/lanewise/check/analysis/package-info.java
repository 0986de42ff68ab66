/**
 * What several checks need to know of a program before it runs: its accesses, its data flow, and its scopes.
 */
package dev.lanewise.check.analysis;
