package dev.lanewise.driver.transfer;

import dev.lanewise.driver.api.Chain;
import dev.lanewise.driver.api.Pointers;
import java.util.List;
import java.util.function.LongFunction;

/** Reads the regions of a command. A second generation's structure is its first generation's behind a header. */
final class Regions {
    private Regions() {}

    /** {@code size} and {@code reader} are those of the first generation's structure. */
    static <T> List<T> second(int count, long array, int size, LongFunction<T> reader) {
        int stride = Math.ceilDiv(Chain.HEADER + size, Long.BYTES) * Long.BYTES;
        return Pointers.list(count, array, stride, at -> reader.apply(at + Chain.HEADER));
    }
}
