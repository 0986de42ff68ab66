package dev.lanewise.cli.data;

import dev.lanewise.memory.Storage;
import dev.lanewise.report.Finding;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A buffer's first contents, and what its source said about them, which a saved file repeats.
 *
 * @param type the type of the numbers, if the source named one
 * @param dimensions those of the NumPy array that it came from; none for any other source
 * @param notes what the user should know about how it was read
 * @param addresses the places that are still to get a device address
 */
public record Data(
        Storage storage,
        @Nullable NumberType type,
        List<Long> dimensions,
        List<Finding> notes,
        List<AddressSlot> addresses) {
    public Data(Storage storage, @Nullable NumberType type, List<Long> dimensions, List<Finding> notes) {
        this(storage, type, dimensions, notes, List.of());
    }

    public static Data of(Storage storage, @Nullable NumberType type) {
        return new Data(storage, type, List.of(), List.of());
    }

    public Data withStorage(Storage other) {
        return new Data(other, type, dimensions, notes, addresses);
    }

    /** Returns the data with zeros added, if it has fewer bytes than this. */
    public Data grownTo(long bytes, Location where) {
        if (bytes <= storage.size()) {
            return this;
        }
        Storage larger = allocate((double) bytes, where);
        storage.copyTo(0, larger, 0, storage.size());
        return withStorage(larger);
    }

    Data with(AddressSlot address) {
        return new Data(
                storage,
                type,
                dimensions,
                notes,
                Stream.concat(addresses.stream(), Stream.of(address)).toList());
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
        requireRoom(slots, count, where);
        return allocate((double) slots.bytesOf(count), where);
    }

    static void requireRoom(Slots slots, long count, Location where) {
        if (count > slots.count()) {
            throw LanewiseException.input(
                    where, "there are " + count + " values, but the shader's block holds only " + slots.count());
        }
    }
}
