package dev.lanewise.driver.capture;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The memory that a command can reach, as it was before it ran. Ranges that overlap become one buffer, and so still alias. */
public final class MemorySnapshot {
    /** The most bytes in one capture. */
    public static final int MAX_BYTES = 256 << 20;

    /** A range that the command uses. Its place in the script is known once the snapshot is taken. */
    public static final class Slice {
        private final MemorySegment memory;
        private @Nullable Region region;

        private Slice(MemorySegment memory) {
            this.memory = memory;
        }

        Region region() {
            return Objects.requireNonNull(region);
        }

        /** Returns the name of the script's buffer that holds it. */
        public String buffer() {
            return region().name();
        }

        public long offset() {
            return memory.address() - region().address();
        }

        public long size() {
            return memory.byteSize();
        }
    }

    /** One buffer of the script. */
    record Region(String name, long address, byte[] before, List<Slice> slices) {
        byte[] now() {
            byte[] bytes = new byte[before.length];
            slices.forEach(slice ->
                    MemorySegment.ofArray(bytes).asSlice(slice.offset()).copyFrom(slice.memory));
            return bytes;
        }
    }

    private final List<Slice> slices = new ArrayList<>();
    private final List<Region> regions = new ArrayList<>();

    Slice add(MemorySegment memory) {
        slices.add(new Slice(memory));
        return slices.getLast();
    }

    /** Copies the memory, unless it is over the limit. */
    boolean take() {
        List<Slice> sorted = slices.stream()
                .sorted(Comparator.comparingLong(slice -> slice.memory.address()))
                .toList();
        long total = 0;
        for (int first = 0, next; first < sorted.size(); first = next) {
            long start = sorted.get(first).memory.address();
            long end = start;
            for (next = first;
                    next < sorted.size()
                            && (next == first || sorted.get(next).memory.address() < end);
                    next++) {
                end = Math.max(
                        end,
                        sorted.get(next).memory.address() + sorted.get(next).size());
            }
            total += end - start;
            if (total > MAX_BYTES) {
                return false;
            }
            List<Slice> members = sorted.subList(first, next);
            // Numbered in the order of use, since addresses differ from run to run.
            Region region = new Region(
                    "buffer" + members.stream().mapToInt(slices::indexOf).min().orElseThrow(),
                    start,
                    new byte[(int) (end - start)],
                    members);
            for (Slice slice : members) {
                slice.region = region;
                MemorySegment.ofArray(region.before()).asSlice(slice.offset()).copyFrom(slice.memory);
            }
            regions.add(region);
        }
        regions.sort(Comparator.comparingInt((Region region) -> region.name().length())
                .thenComparing(Region::name));
        return true;
    }

    List<Region> regions() {
        return regions;
    }
}
