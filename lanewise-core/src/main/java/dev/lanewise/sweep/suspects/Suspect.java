package dev.lanewise.sweep.suspects;

import dev.lanewise.ir.Operation;
import dev.lanewise.report.Location;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * A line that may be behind a failure.
 *
 * @param order its place within its rank, lowest first
 * @param why what it does that differs between devices
 * @param fix the usual fix of this very mistake, if it is a known one
 * @param operation null where the line as a whole is suspected
 * @param repair what would mend it, if it is a number that stands for something of the device's
 */
public record Suspect(
        Rank rank,
        int order,
        Location location,
        String why,
        @Nullable String fix,
        @Nullable Operation operation,
        @Nullable Repair repair) {
    /** The most telling first. */
    public static final Comparator<Suspect> ORDER =
            Comparator.comparing(Suspect::rank).thenComparingInt(Suspect::order);

    public Suspect withRank(Rank changed) {
        return new Suspect(changed, order, location, why, fix, operation, repair);
    }
}
