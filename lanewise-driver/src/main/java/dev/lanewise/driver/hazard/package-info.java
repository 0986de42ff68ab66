/** Gives a device the checks that span its commands: missing barriers and unwritten memory. */
package dev.lanewise.driver.hazard;
