/** One program's use of the driver: the options that it runs under, and where its findings go. */
package dev.lanewise.driver.session;
