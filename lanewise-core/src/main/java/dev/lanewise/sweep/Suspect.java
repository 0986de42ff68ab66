package dev.lanewise.sweep;

import dev.lanewise.ir.Operation;
import dev.lanewise.report.Location;
import org.jspecify.annotations.Nullable;

/**
 * A line that may be behind a failure.
 *
 * @param weight how telling it is, from 0 to 100
 * @param why what it does that differs between devices
 * @param fix the usual fix of this very mistake, if it is a known one
 */
record Suspect(
        int weight, Location location, String why, @Nullable String fix, Operation operation) {}
