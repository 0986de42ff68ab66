/** What Lanewise tells its users: findings, and the exception that carries one when work cannot go on. */
package dev.lanewise.report;
