/** The logical device, to which the other packages attach what they keep per device. */
package dev.lanewise.driver.device;
