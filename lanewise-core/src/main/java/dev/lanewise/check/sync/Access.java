package dev.lanewise.check.sync;

import dev.lanewise.report.Location;
import java.util.List;

/** What one stage of one command reads or writes of one resource. */
public record Access(QueueCommand command, Stage stage, AccessType type, MemoryRegion region, Detail detail) {
    /** What is worked out only when two accesses seem to conflict. */
    public interface Detail {
        Detail NONE = new Detail() {};

        /** Returns whether every byte of the region is touched. Only a read may name more than it touches. */
        default boolean isExact() {
            return true;
        }

        /** Returns those of some of the region's bytes that are known to be touched. */
        default ByteRanges confirm(ByteRanges candidates) {
            return candidates;
        }

        /** Returns the lines of a shader, one of which touches a confirmed byte. */
        default List<Location> lines(long address) {
            return List.of();
        }
    }

    public Access(QueueCommand command, Stage stage, AccessType type, MemoryRegion region) {
        this(command, stage, type, region, Detail.NONE);
    }
}
