/** The checks on one device. {@link dev.lanewise.check.Checker} adds probes to each program, and judges what they see. */
package dev.lanewise.check;
