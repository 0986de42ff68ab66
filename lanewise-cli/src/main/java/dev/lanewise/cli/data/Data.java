package dev.lanewise.cli.data;

import dev.lanewise.memory.Storage;
import dev.lanewise.report.Finding;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A buffer's first contents, and what its source said about them, which a saved file repeats.
 *
 * @param type the type of the numbers, if the source named one
 * @param dimensions those of the NumPy array that it came from; none for any other source
 * @param notes what the user should know about how it was read
 */
public record Data(Storage storage, @Nullable NumberType type, List<Long> dimensions, List<Finding> notes) {
    public static Data of(Storage storage, @Nullable NumberType type) {
        return new Data(storage, type, List.of(), List.of());
    }

    /** Returns zeroed storage, or refuses a size past the limit. */
    static Storage allocate(double bytes, Location where) {
        if (bytes > Storage.MAX_BYTES) {
            throw LanewiseException.input(
                    where, "the buffer is over the limit of " + (Storage.MAX_BYTES >> 20) + " MiB");
        }
        return new Storage((int) bytes);
    }

    /** Returns zeroed storage for the first {@code count} scalars of a block, or refuses more than it has. */
    static Storage allocate(Slots slots, long count, Location where) {
        if (count > slots.count()) {
            throw LanewiseException.input(
                    where, "there are " + count + " values, but the shader's block holds only " + slots.count());
        }
        return allocate((double) slots.bytesOf(count), where);
    }
}
