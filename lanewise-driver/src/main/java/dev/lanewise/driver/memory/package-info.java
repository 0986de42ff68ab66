/** Device memory, which is mapped pages of this process, and the buffers that are bound to it. */
package dev.lanewise.driver.memory;
