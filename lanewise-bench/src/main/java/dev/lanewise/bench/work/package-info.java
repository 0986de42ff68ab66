/** The work to measure, and the folders that list it. */
@NullMarked
package dev.lanewise.bench.work;

import org.jspecify.annotations.NullMarked;
