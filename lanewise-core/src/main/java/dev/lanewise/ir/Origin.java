package dev.lanewise.ir;

import dev.lanewise.report.Location;

/**
 * Where a node comes from.
 *
 * @param location the line that the user wrote, or the file alone where the module has no line information
 * @param instruction the index of the SPIR-V instruction in its module, or -1
 */
public record Origin(Location location, int instruction) {
    public static final Origin NONE = new Origin(Location.of("shader"), -1);
}
