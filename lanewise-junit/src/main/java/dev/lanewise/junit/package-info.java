/**
 * Lanewise in JUnit tests. {@link dev.lanewise.junit.AcrossDevices} repeats a test on each device, {@link
 * dev.lanewise.junit.Findings} fails it on what the checks find, and {@link dev.lanewise.junit.ScriptTests} makes tests
 * of a folder of scripts.
 */
package dev.lanewise.junit;
