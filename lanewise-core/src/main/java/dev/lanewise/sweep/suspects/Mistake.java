package dev.lanewise.sweep.suspects;

import dev.lanewise.ir.Operation;
import dev.lanewise.report.Location;
import org.jspecify.annotations.Nullable;

/** The well-known ways of assuming too much of subgroups, the most telling first. */
enum Mistake {
    TRUNCATED_BALLOT(Rank.IMPOSSIBLE),
    SHIFT_BY_LANE(Rank.IMPOSSIBLE),
    OVERSIZED_CLUSTER(Rank.IMPOSSIBLE),
    MISSING_LANE(Rank.IMPOSSIBLE),
    SHORT_ARRAY(Rank.IMPOSSIBLE),
    LITERAL_SIZE(Rank.ASSUMPTION),
    LANE_FROM_ID(Rank.ASSUMPTION),
    LITERAL_LAST_LANE(Rank.ASSUMPTION),
    LITERAL_STRIDE(Rank.ASSUMPTION),
    DIVISION_BY_SIZE(Rank.ASSUMPTION),
    TOO_MANY_PARTIALS(Rank.ASSUMPTION),
    RACING_BARRIER(Rank.LIKELY),
    LITERAL_COUNT(Rank.LIKELY),
    /** Small numbers are as likely to be a tile's side. */
    SMALL_LITERAL_SIZE(Rank.RESEMBLANCE),
    ID_COMPARED_WITH_SIZE(Rank.INDIRECT);

    private final Rank rank;

    Mistake(Rank rank) {
        this.rank = rank;
    }

    Suspect at(Location location, String why, @Nullable String fix, Operation operation, @Nullable Repair repair) {
        return new Suspect(rank, ordinal(), location, why, fix, operation, repair);
    }
}
